import { isInDoubt, type Operation } from '../api/records.js';
import { capitalized, isZero, money, spaced } from './formats.js';
import type { Tone } from './statuses.js';
import { moment } from './times.js';

/** Each operation's name, and the sentence for its success. `#` stands for the amount. */
const WORDS: Record<Operation['type'], [name: string, success: string]> = {
  sale: ['the payment of #', 'The buyer paid #'],
  authorization: ['the authorization of #', 'PayPal authorized #'],
  order: ['the order for #', 'The buyer approved an order for #'],
  agreement: ['the billing agreement', 'The buyer agreed to later charges'],
  reauthorization: ['the reauthorization', 'The authorization was renewed'],
  capture: ['the capture of #', 'Captured #'],
  void: ['the void of #', 'Voided #'],
  refund: ['the refund of #', 'Refunded #'],
  reversal: ['the reversal of #', 'PayPal took back #'],
  create: ['the new profile', 'The profile was set up'],
  update: ['the change of terms', 'The terms were changed'],
  cancel: ['the cancellation', 'Canceled at PayPal'],
  reactivate: ['the reactivation', 'The payments were started again'],
  retry: ['the retry of #', 'A failed payment of # was tried again'],
};

const withAmount = (words: string, { amount }: Operation, currency: string): string =>
  words.replace('#', () => money(amount, currency));

export const operationName = (operation: Operation, currency: string): string =>
  withAmount(WORDS[operation.type][0], operation, currency);

/** Green is for what the merchant wanted, so money that PayPal took is never green. */
export function toneOf({ type, status, requestId }: Operation): Tone {
  if (status !== 'succeeded' && status !== 'failed') return 'warn';
  if (type === 'reversal') return status === 'failed' ? 'plain' : 'bad';
  if (status === 'failed') return 'bad';
  // Only our own calls have a request id.
  if (requestId) return 'good';
  return type === 'void' ? 'bad' : type === 'refund' ? 'plain' : 'good';
}

function successWords({ type, requestId, settledBy, final }: Operation): string {
  if (type === 'reversal' && final) return 'PayPal took back # for good';
  if (requestId) return WORDS[type][1];
  if (type === 'void')
    return settledBy === 'time' ? 'The authorization ran out' : 'The authorization ended at PayPal';
  if (type === 'refund') return '# was refunded at PayPal';
  return type === 'capture' ? '# was captured at PayPal' : WORDS[type][1];
}

function pendingWords(reason: string | undefined): string {
  if (reason === 'unconfirmed') return 'was accepted, but PayPal has not said that it cleared';
  if (reason === 'fraud_review') return 'waits for your review in PayPal Manager';
  return `is pending at PayPal${reason ? ` (${spaced(reason)})` : ''}`;
}

/** Says what became of an operation, in one sentence with no full stop. */
export function describeOperation(operation: Operation, currency: string): string {
  const { type, status, settledBy, ppref, pendingReason } = operation;
  const name = operationName(operation, currency);
  switch (status) {
    case 'succeeded':
      return withAmount(successWords(operation), operation, currency);
    case 'failed':
      if (type === 'reversal')
        return withAmount('PayPal held back #, and has since ended that hold', operation, currency);
      if (ppref && (settledBy === 'ipn' || settledBy === 'inquiry'))
        return `${capitalized(name)} failed later at PayPal`;
      return `${capitalized(name)} did not go through`;
    case 'pending':
      return `${capitalized(name)} ${pendingWords(pendingReason)}`;
    case 'processing':
    case 'unknown':
      return `It is not known yet whether ${name} went through`;
  }
}

/** Says what the server will do next about an unsettled operation, and when. */
export function nextStepOf(operation: Operation): string {
  const { resending, nextAttemptAt } = operation;
  if (!nextAttemptAt) return 'The server has stopped asking PayPal about it.';
  const step =
    resending && isInDoubt(operation) ? 'sends the same request again' : 'asks PayPal again';
  return `The server ${step} on ${moment(nextAttemptAt)}.`;
}

/** The gateway's words are a refusal's only if its answer settled the call. */
export function refusalOf({ status, settledBy, gateway }: Operation): string | undefined {
  const isRefused = status === 'failed' && settledBy === 'answer';
  return isRefused && gateway?.message ? `PayPal said: ${gateway.message}` : undefined;
}

export function remarksOn(operation: Operation, currency: string): string[] {
  const { status, note, fee, settledBy, resolution, ppref, pnref } = operation;
  const feeWords = fee?.startsWith('-') ? 'Fee returned' : 'PayPal’s fee';
  const hasFee = status === 'succeeded' && fee && !isZero(fee);
  return [
    refusalOf(operation),
    note && `Note: ${note}`,
    settledBy === 'person' && `Resolved by hand${resolution ? `: ${resolution}` : ''}`,
    hasFee && `${feeWords} ${money(fee.replace('-', ''), currency)}`,
    ppref && `PayPal ID ${ppref}`,
    pnref && `PNREF ${pnref}`,
  ].filter((remark): remark is string => Boolean(remark));
}
