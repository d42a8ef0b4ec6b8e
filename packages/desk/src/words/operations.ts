import type { Operation } from '../api/records.js';
import { capitalized, isZero, money, spaced } from './formats.js';
import type { Tone } from './statuses.js';

/** Each as a thing, and as a sentence once it is done. `#` stands for the amount. */
const WORDS: Record<Operation['type'], [thing: string, done: string]> = {
  sale: ['the payment of #', 'The buyer paid #'],
  authorization: ['the hold of #', 'PayPal put # on hold for you'],
  order: ['the order for #', 'The buyer approved an order for #'],
  agreement: ['the billing agreement', 'The buyer agreed to later charges'],
  reauthorization: ['the renewal of the hold', 'The hold of # was renewed'],
  capture: ['the capture of #', 'Captured #'],
  void: ['the release of #', 'Released # to the buyer'],
  refund: ['the refund of #', 'Refunded #'],
  reversal: ['the reversal of #', 'PayPal took back #'],
  create: ['the new profile', 'The profile was set up'],
  update: ['the change of terms', 'The terms were changed'],
  cancel: ['the cancellation', 'Canceled at PayPal'],
  reactivate: ['the restart', 'The payments were started again'],
  retry: ['the new try at a payment', 'A failed payment was tried again'],
};

export const TONES: Record<Operation['status'], Tone> = {
  succeeded: 'good',
  failed: 'bad',
  pending: 'warn',
  processing: 'warn',
  unknown: 'warn',
};

const filled = (words: string, { amount }: Operation, currency: string): string =>
  words.replace('#', () => money(amount, currency));

export const thingOf = (operation: Operation, currency: string): string =>
  filled(WORDS[operation.type][0], operation, currency);

/** What became of an operation, in one sentence with no full stop. */
export function sentenceOf(operation: Operation, currency: string): string {
  const { type, status, settledBy, pendingReason } = operation;
  const thing = thingOf(operation, currency);
  switch (status) {
    case 'succeeded':
      if (type === 'void' && settledBy === 'time') return 'The hold ran out';
      return filled(WORDS[type][1], operation, currency);
    case 'failed':
      if (type === 'reversal') return `PayPal undid ${thing}`;
      return `${capitalized(thing)} did not go through`;
    case 'pending':
      return `${capitalized(thing)} is pending at PayPal${pendingReason ? ` (${spaced(pendingReason)})` : ''}`;
    case 'processing':
    case 'unknown':
      return `It is not known yet whether ${thing} went through`;
  }
}

/** Whatever else is worth knowing about it, in short pieces. */
export function remarksOn(operation: Operation, currency: string): string[] {
  const { status, gateway, note, fee, settledBy, resolution, ppref, pnref } = operation;
  const feeWords = fee?.startsWith('-') ? 'Fee returned' : 'PayPal’s fee';
  return [
    status === 'failed' && gateway?.message && `PayPal said: ${gateway.message}`,
    note && `Note: ${note}`,
    settledBy === 'person' && `Resolved by hand${resolution ? `: ${resolution}` : ''}`,
    fee && !isZero(fee) && `${feeWords} ${money(fee.replace('-', ''), currency)}`,
    ppref && `PayPal ID ${ppref}`,
    pnref && `PNREF ${pnref}`,
  ].filter((remark): remark is string => Boolean(remark));
}
