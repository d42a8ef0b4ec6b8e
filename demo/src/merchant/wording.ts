import type { Answer, CheckoutRecord, OperationRecord } from './api.js';

export interface Message {
  tone: 'good' | 'bad' | 'plain';
  text: string;
}

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });
const times = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'short' });

const deeds: Partial<Record<OperationRecord['type'], string>> = {
  sale: 'Charged',
  authorization: 'Authorized',
  capture: 'Captured',
  void: 'Released',
  refund: 'Refunded',
};

/** The shop sells in dollars only. */
export const money = (amount: string): string => dollars.format(Number(amount));

export const moment = (isoTime: string): string => times.format(new Date(isoTime));

export function nameOf(buyer: CheckoutRecord['buyer']): string {
  const name = [buyer?.firstName, buyer?.lastName].filter(Boolean).join(' ');
  return [name, buyer?.email].filter(Boolean).join(' · ') || 'No buyer yet';
}

export function titleOf({ items }: CheckoutRecord): string {
  return items
    .map(({ name, quantity }) => (quantity > 1 ? `${quantity} × ${name}` : name))
    .join(', ');
}

export function messageOf({ operation, error }: Answer): Message {
  if (error)
    return { tone: 'bad', text: `Refused${operation ? ' by PayPal' : ''}: ${error.message}` };
  if (!operation) return { tone: 'plain', text: 'There was nothing left to do.' };
  const { type, status, amount } = operation;
  if (status === 'succeeded')
    return { tone: 'good', text: `${deeds[type] ?? 'Moved'} ${money(amount)}.` };
  return { tone: 'plain', text: `PayPal has not settled this ${type} of ${money(amount)} yet.` };
}
