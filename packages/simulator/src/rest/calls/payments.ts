import { z } from 'zod';
import { present } from '../../fields.js';
import {
  capturesOf,
  DAY_MS,
  endHold,
  hasLapsed,
  HONOR_PERIOD_MS,
  isOverCeiling,
  latestRenewal,
  originalHold,
  total,
  uncapturedOf,
  unrefundedOf,
  updateHolds,
} from '../../paypal/balances.js';
import { isDisputeHold } from '../../paypal/disputes.js';
import { hundredthsOf, type Transaction } from '../../paypal/ledger.js';
import type { PaymentKind, RestAccount } from '../account.js';
import { moneySchema, readMoney, type Money } from '../money.js';
import { text } from '../order-request.js';
import { paymentView } from '../payment-views.js';
import { parseBody, refusal } from '../problem.js';
import type { Input, Result, Run } from './call.js';

const REFUNDABLE_MS = 180 * DAY_MS;

const amountSchema = z.strictObject({ amount: moneySchema.optional() });
const labelledSchema = amountSchema.extend({
  invoice_id: text(1, 127).optional(),
  note_to_payer: text(1, 255).optional(),
});
const captureSchema = labelledSchema.extend({
  final_capture: z.boolean().default(false),
  soft_descriptor: text(0, 22).optional(),
});
const refundSchema = labelledSchema.extend({ custom_id: text(1, 127).optional() });

export function getPayment(kind: PaymentKind): Run {
  return (account, { id }) => {
    const transaction = account.payment(kind, id);
    return { status: 200, view: () => paymentView(account, transaction) };
  };
}

export function capture(
  account: RestAccount,
  { id, body = {}, requestId, outcome }: Input,
): Result {
  const request = parseBody(captureSchema, body);
  const named = account.payment('authorization', id);
  const hold = originalHold(named);
  if (hold.entry.status === 'failed')
    throw refusal('AUTHORIZATION_DENIED', 'The authorization was denied.');
  checkOpen(account, hold, 'AUTHORIZATION_EXPIRED');
  const amount =
    amountOf(request.amount, named, 'AUTH_CAPTURE_CURRENCY_MISMATCH') ?? hundredthsOf(named.entry);
  if (isOverCeiling(total(capturesOf(hold)) + amount, hundredthsOf(hold.entry)))
    throw refusal(
      'MAX_CAPTURE_AMOUNT_EXCEEDED',
      'The captures are too far above the authorization.',
    );
  if (outcome === 'decline') throw refusal('TRANSACTION_REFUSED', 'The capture was refused.');
  takeInvoice(account, 'capture', request.invoice_id);

  const own = {
    type: 'capture',
    status: outcome ? 'pending' : 'completed',
    ...present({ requestId }),
  } as const;
  const taken = account.ledger.recordUnder(named, own, amount, {
    complete: request.final_capture,
    paymentType: outcome ?? 'instant',
    labels: { invoice: request.invoice_id },
  });
  updateHolds(taken);
  // As at PayPal, a replay echoes the amount that it was sent, which was never captured.
  const echo = (repeated: unknown): object =>
    z.object({ amount: moneySchema }).safeParse(repeated).data ?? {};
  return {
    status: 201,
    replayStatus: 200,
    view: (repeated) => ({ ...paymentView(account, taken), ...echo(repeated) }),
  };
}

export function reauthorize(
  account: RestAccount,
  { id, body = {}, requestId, outcome }: Input,
): Result {
  const request = parseBody(amountSchema, body);
  const hold = account.payment('authorization', id);
  if (hold.parent)
    throw refusal('REAUTHORIZATION_NOT_SUPPORTED', 'Reauthorize the original authorization.');
  checkOpen(account, hold, 'AUTHORIZATION_VOIDED');
  if (account.ledger.now() < latestRenewal(hold).at + HONOR_PERIOD_MS)
    throw refusal('REAUTHORIZATION_TOO_SOON', 'The honor period has not ended.');
  const authorized = hundredthsOf(hold.entry);
  const amount = amountOf(request.amount, hold, 'AUTH_CURRENCY_MISMATCH') ?? authorized;
  if (isOverCeiling(amount, authorized))
    throw refusal('AUTHORIZATION_AMOUNT_EXCEEDED', 'The amount is too far above the original.');
  if (outcome === 'decline')
    throw refusal('TRANSACTION_REFUSED', 'The reauthorization was refused.');
  const own = { type: 'reauthorization', status: 'open', ...present({ requestId }) } as const;
  const renewal = account.ledger.recordUnder(hold, own, amount);
  return { status: 201, replayStatus: 200, view: () => paymentView(account, renewal) };
}

export function voidHold(account: RestAccount, { id, body = {}, requestId }: Input): Result {
  parseBody(z.strictObject({}), body);
  const { ledger } = account;
  const hold = account.payment('authorization', id);
  if (hold.parent) throw refusal('CANNOT_BE_VOIDED', 'Void the original authorization.');
  const { status } = paymentView(account, hold);
  if (status === 'CAPTURED') throw refusal('PREVIOUSLY_CAPTURED', 'Nothing is left to void.');
  if (status === 'VOIDED') throw refusal('PREVIOUSLY_VOIDED', 'The authorization has ended.');
  if (hold.entry.status !== 'open')
    throw refusal('CANNOT_BE_VOIDED', `The authorization is ${status}.`);
  ledger.recordUnder(
    hold,
    { type: 'void', status: 'completed', ...present({ requestId }) },
    uncapturedOf(hold),
  );
  endHold(ledger, hold, 'voided');
  return { status: 200, view: () => paymentView(account, hold) };
}

/** With no amount, it returns all that is left. */
export function refund(account: RestAccount, { id, body = {}, requestId, outcome }: Input): Result {
  const request = parseBody(refundSchema, body);
  const payment = account.payment('capture', id);
  const left = unrefundedOf(payment);
  const amount = amountOf(request.amount, payment, 'REFUND_CAPTURE_CURRENCY_MISMATCH') ?? left;
  checkRefundable(payment, account.ledger.now());
  if (left === 0n) throw refusal('CAPTURE_FULLY_REFUNDED', 'Nothing is left to refund.');
  if (amount > left) throw refusal('REFUND_AMOUNT_EXCEEDED', 'Less than that is left to refund.');
  if (outcome === 'decline')
    throw refusal('REFUND_FAILED_INSUFFICIENT_FUNDS', 'The account cannot cover the refund.');
  takeInvoice(account, 'refund', request.invoice_id);

  const own = {
    type: 'refund',
    status: outcome ? 'pending' : 'completed',
    ...present({ requestId }),
  } as const;
  const labels = {
    invoice: request.invoice_id,
    custom: request.custom_id,
    note: request.note_to_payer,
  };
  const given = account.ledger.recordUnder(payment, own, amount, { labels });
  return { status: 201, replayStatus: 200, view: () => paymentView(account, given) };
}

function checkRefundable({ entry, children, at }: Transaction, now: number): void {
  if (entry.status === 'pending') throw refusal('PENDING_CAPTURE', 'The capture has not cleared.');
  if (entry.status === 'failed') throw refusal('REFUND_NOT_ALLOWED', 'The capture was declined.');
  const reversal = children.find(
    (child) => child.entry.type === 'reversal' && child.entry.status === 'completed',
  );
  if (reversal && isDisputeHold(reversal))
    throw refusal('TRANSACTION_DISPUTED', 'The money is held for a dispute.');
  if (reversal)
    throw refusal('REFUND_NOT_PERMITTED_DUE_TO_CHARGEBACK', 'The money was taken back.');
  if (now >= at + REFUNDABLE_MS)
    throw refusal('REFUND_TIME_LIMIT_EXCEEDED', 'The capture is over 180 days old.');
}

function checkOpen({ ledger }: RestAccount, hold: Transaction, expiredIssue: string): void {
  const { status } = hold.entry;
  if (status === 'voided') throw refusal('AUTHORIZATION_VOIDED', 'The authorization was voided.');
  if (status === 'captured')
    throw refusal('AUTHORIZATION_ALREADY_CAPTURED', 'The authorization is used up.');
  if (status === 'expired' || hasLapsed(hold, ledger.now()))
    throw refusal(expiredIssue, 'The authorization has expired.');
  if (status !== 'open') throw refusal('TRANSACTION_REFUSED', `The authorization is ${status}.`);
}

function amountOf(
  given: Money | undefined,
  { entry }: Transaction,
  mismatch: string,
): bigint | undefined {
  if (!given) return undefined;
  const amount = readMoney(given, 'DECIMALS_NOT_SUPPORTED');
  if (given.currency_code !== entry.currency)
    throw refusal(mismatch, `The payment is in ${entry.currency}.`);
  if (amount <= 0n) throw refusal('CANNOT_BE_ZERO_OR_NEGATIVE', 'The amount must be above zero.');
  return amount;
}

function takeInvoice({ invoices }: RestAccount, kind: PaymentKind, invoice?: string): void {
  if (!invoice) return;
  const key = `${kind} ${invoice}`;
  if (invoices.has(key))
    throw refusal('DUPLICATE_INVOICE_ID', `An earlier ${kind} has this invoice_id.`);
  invoices.add(key);
}
