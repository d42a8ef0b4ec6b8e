import { z } from 'zod';
import { PayflowCheckoutError, quote, type ErrorCode } from '../errors.js';
import type { Target } from '../gateway/calls.js';
import { isInDoubt, isSettled, newOperation, type Operation } from '../journal/operation.js';
import { formatAmount } from '../money.js';
import { amountSchema, currencySchema, readPositiveAmount } from '../orders/amounts.js';
import { totalOf } from '../orders/order.js';
import { isoTime } from '../time.js';
import {
  acceptedCaptures,
  authorizationPeriods,
  capturableOf,
  currentAuthorization,
  isAuthorizationOpen,
  notFailed,
  openAuthorization,
  paymentOf,
  refundableOf,
  succeeded,
  sumOf,
} from './record/balances.js';
import type { Checkout } from './record/checkout.js';

// Each `plan` function checks a request against one version of the checkout, and returns the
// operation to store. Storing is by compare-and-set, so two requests can never both spend the same
// balance.

const note = z.string().max(255).optional();

export const amountRequest = z.strictObject({
  amount: amountSchema.optional().describe('Defaults to all that remains'),
  currency: currencySchema.optional().describe("If given, it must be the checkout's"),
});
export const captureRequest = amountRequest.extend({
  final: z.boolean().optional().describe('Releases the rest. Defaults to whether nothing remains'),
  note,
});
export const refundRequest = amountRequest.extend({
  captureId: z
    .string()
    .optional()
    .describe('The id of a capture operation. Needed when there are several'),
  note,
});
export const voidRequest = z.strictObject({ note });

function refuse(checkout: Checkout, code: ErrorCode, reason: string, remaining: number): never {
  const amount = formatAmount(remaining, checkout.order.currency);
  throw new PayflowCheckoutError(
    code,
    `${reason}. What remains is ${amount} ${checkout.order.currency}`,
    amount,
  );
}

function refuseState(checkout: Checkout, action: string): never {
  refuse(checkout, 'invalid_state', `A checkout that is ${checkout.status} cannot be ${action}`, 0);
}

function amountOf(
  checkout: Checkout,
  request: z.infer<typeof amountRequest>,
  remaining: number,
  ceiling = remaining,
): number {
  const { currency } = checkout.order;
  if (request.currency && request.currency !== currency) {
    refuse(
      checkout,
      'currency_mismatch',
      `This checkout is in ${currency}, not in ${request.currency}`,
      remaining,
    );
  }
  const amount =
    request.amount === undefined
      ? remaining
      : readPositiveAmount('amount', request.amount, currency);
  const caveat = checkout.operations.some(isInDoubt)
    ? ', counting calls whose outcome is not known yet'
    : '';
  if (amount === 0) refuse(checkout, 'amount_too_high', `Nothing is left${caveat}`, 0);
  if (amount > ceiling)
    refuse(
      checkout,
      'amount_too_high',
      `${formatAmount(amount, currency)} ${currency} is more than is left${caveat}`,
      ceiling,
    );
  return amount;
}

/**
 * Throws if any of `others` is unsettled. Ending or replacing the authorization now could cut that
 * call off or miscount it.
 */
function requireSettled(checkout: Checkout, others: Operation[]): void {
  const [other] = others;
  if (other)
    refuse(
      checkout,
      'invalid_state',
      `The ${other.type} ${other.id} must be settled first`,
      capturableOf(checkout),
    );
}

function authorizationCallsInDoubt(checkout: Checkout): Operation[] {
  return notFailed(checkout, 'authorization', 'reauthorization', 'capture', 'void').filter(
    isInDoubt,
  );
}

function checkNotExpired(checkout: Checkout, now: number): void {
  const { authorizationEndsAt = Infinity } = authorizationPeriods(checkout);
  if (now >= authorizationEndsAt)
    refuse(
      checkout,
      'invalid_state',
      `The ${checkout.intent} ended at ${isoTime(authorizationEndsAt)}`,
      0,
    );
}

function targetOf({ id, type, pnref, ppref }: Operation): Target {
  return { name: `${type} ${id}`, pnref, ppref };
}

export function planCapture(
  now: number,
  checkout: Checkout,
  request: z.infer<typeof captureRequest>,
  limitPercent: number,
): Operation {
  const [authorization, current] = [openAuthorization(checkout), currentAuthorization(checkout)];
  if (checkout.status === 'ordered')
    refuse(checkout, 'invalid_state', 'An order must be authorized before it is captured', 0);
  if (checkout.status !== 'authorized' || !authorization || !current)
    refuseState(checkout, 'captured');
  checkNotExpired(checkout, now);
  const amount = amountOf(
    checkout,
    request,
    capturableOf(checkout),
    capturableOf(checkout, limitPercent),
  );
  // Captures in doubt do not count here: were one to fail, its share must still be there to take.
  const final =
    request.final ?? sumOf(acceptedCaptures(checkout)) + amount >= totalOf(checkout.order);
  requireSettled(
    checkout,
    authorizationCallsInDoubt(checkout).filter(({ type }) => final || type !== 'capture'),
  );
  return newOperation(
    { type: 'capture', amount, parentId: authorization.id, final, note: request.note },
    {
      kind: 'capture',
      target: targetOf(current),
      amount,
      currency: checkout.order.currency,
      final,
      note: request.note,
    },
    now,
  );
}

function paymentToRefund(checkout: Checkout, captureId: string | undefined): Operation {
  const payments = succeeded(checkout, 'sale', 'capture');
  const [only, second] = payments;
  if (!only) refuseState(checkout, 'refunded');
  const payment =
    captureId === undefined
      ? second
        ? undefined
        : only
      : payments.find(({ id }) => id === captureId);
  if (payment) return payment;
  const choices = payments.map(
    (each) =>
      `${each.id} (${formatAmount(refundableOf(checkout, each), checkout.order.currency)} left)`,
  );
  const cause =
    captureId === undefined
      ? 'There are several captures'
      : `There is no completed capture ${quote(captureId)}`;
  throw new PayflowCheckoutError(
    'invalid_request',
    `${cause}. Give one as captureId: ${choices.join(', ')}`,
  );
}

export function planRefund(
  now: number,
  checkout: Checkout,
  request: z.infer<typeof refundRequest>,
): Operation {
  const payment = paymentToRefund(checkout, request.captureId);
  const amount = amountOf(checkout, request, refundableOf(checkout, payment));
  return newOperation(
    { type: 'refund', amount, parentId: payment.id, note: request.note },
    {
      kind: 'refund',
      target: targetOf(payment),
      amount,
      currency: checkout.order.currency,
      note: request.note,
    },
    now,
  );
}

export function planVoid(
  now: number,
  checkout: Checkout,
  request: z.infer<typeof voidRequest>,
): Operation {
  const payment = paymentOf(checkout);
  if (payment?.status !== 'succeeded' || !isAuthorizationOpen(checkout))
    refuseState(checkout, 'voided');
  requireSettled(checkout, authorizationCallsInDoubt(checkout));
  // A void names the first authorization or the order, never a renewal.
  return newOperation(
    {
      type: 'void',
      amount: payment.amount - sumOf(acceptedCaptures(checkout)),
      parentId: payment.id,
      note: request.note,
    },
    { kind: 'void', target: targetOf(payment), note: request.note },
    now,
  );
}

export function planAuthorization(
  now: number,
  checkout: Checkout,
  request: z.infer<typeof amountRequest>,
): Operation {
  const order = paymentOf(checkout);
  if (checkout.status !== 'ordered' || !order) refuseState(checkout, 'authorized');
  checkNotExpired(checkout, now);
  requireSettled(
    checkout,
    notFailed(checkout, 'authorization', 'capture', 'void').filter((other) => !isSettled(other)),
  );
  const amount = amountOf(
    checkout,
    request,
    totalOf(checkout.order) - sumOf(notFailed(checkout, 'capture')),
  );
  return newOperation(
    { type: 'authorization', amount, parentId: order.id },
    { kind: 'authorize', target: targetOf(order), amount, currency: checkout.order.currency },
    now,
  );
}

export function planReauthorization(now: number, checkout: Checkout): Operation {
  const authorization = openAuthorization(checkout);
  if (checkout.status !== 'authorized' || !authorization) refuseState(checkout, 'reauthorized');
  if (checkout.intent === 'order') {
    refuse(
      checkout,
      'invalid_state',
      'An authorization under an order cannot be reauthorized',
      capturableOf(checkout),
    );
  }
  checkNotExpired(checkout, now);
  requireSettled(checkout, authorizationCallsInDoubt(checkout));
  const amount = capturableOf(checkout);
  return newOperation(
    { type: 'reauthorization', amount, parentId: authorization.id },
    {
      kind: 'reauthorize',
      target: targetOf(authorization),
      amount,
      isPartial: amount < authorization.amount,
      currency: checkout.order.currency,
    },
    now,
  );
}
