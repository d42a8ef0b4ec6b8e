import type { Order } from '../api/records.js';

/** The desk speaks English, and writes dates and numbers as the reader's kind of English does. */
export const locale =
  (typeof navigator === 'undefined' ? [] : navigator.languages).find((tag) =>
    /^en(-[A-Z]{2})?$/.test(tag),
  ) ?? 'en-GB';

/** Formats the decimal string itself, so that nothing is rounded on the way. */
export function money(amount: string, currency: string): string {
  return new Intl.NumberFormat(locale, {
    style: 'currency',
    currency,
    minimumFractionDigits: amount.includes('.') ? 2 : 0,
    maximumFractionDigits: 2,
  }).format(amount as `${number}`);
}

export const isZero = (amount: string): boolean => !/[1-9]/.test(amount);

export const count = (number: number): string => number.toLocaleString(locale);

export const counted = (number: number, noun: string): string =>
  `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** For codes such as `non_receipt`. */
export const spaced = (code: string): string => code.replace(/[_.-]/g, ' ');

export function nameOf(buyer: Order['buyer']): string | undefined {
  const name = [buyer?.firstName, buyer?.lastName].filter(Boolean).join(' ');
  return name || buyer?.business || buyer?.email;
}

export const numberOf = (order: Pick<Order, 'orderNumber' | 'invoiceNumber'>): string =>
  order.orderNumber ?? order.invoiceNumber;

export function goodsOf({ items, description, agreement }: Order): string {
  const lines = items.map(({ name, quantity }) => (quantity > 1 ? `${quantity} × ${name}` : name));
  return lines.join(', ') || (description ?? agreement?.description ?? '');
}
