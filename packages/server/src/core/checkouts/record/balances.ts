import type { Operation, OperationType } from '../../journal/operation.js';
import { totalOf } from '../../orders/order.js';
import { DAY } from '../../time.js';
import type { Checkout } from './checkout.js';

const HONOR_PERIOD = 3 * DAY;
const AUTHORIZATION_PERIOD = 29 * DAY;

export function sumOf(operations: Operation[]): number {
  return operations.reduce((sum, operation) => sum + operation.amount, 0);
}

export function succeeded(checkout: Checkout, ...types: OperationType[]): Operation[] {
  return checkout.operations.filter(
    ({ type, status }) => types.includes(type) && status === 'succeeded',
  );
}

/**
 * Returns the operations that have succeeded or still may. Their amounts count against the balance.
 */
export function notFailed(checkout: Checkout, ...types: OperationType[]): Operation[] {
  return checkout.operations.filter(
    ({ type, status }) => types.includes(type) && status !== 'failed',
  );
}

export function withPpref(checkout: Checkout, ppref?: string): Operation | undefined {
  return ppref ? checkout.operations.find((operation) => operation.ppref === ppref) : undefined;
}

/** The attempts at the payment itself. Only the last can have gone through. */
export function attemptsOf(checkout: Checkout): Operation[] {
  return checkout.operations.filter((operation) => operation.parentId === undefined);
}

export function paymentOf(checkout: Checkout): Operation | undefined {
  return attemptsOf(checkout).at(-1);
}

/** The voids of an authorization or an order that have happened or still may. */
export function voidsOf(checkout: Checkout, authorization = paymentOf(checkout)): Operation[] {
  return notFailed(checkout, 'void').filter(({ parentId }) => parentId === authorization?.id);
}

export function capturedOf(checkout: Checkout): number {
  return sumOf(succeeded(checkout, 'sale', 'capture'));
}

export function refundedOf(checkout: Checkout): number {
  return sumOf(succeeded(checkout, 'refund'));
}

/** The captures that PayPal has accepted, cleared or not. */
export function acceptedCaptures(checkout: Checkout): Operation[] {
  return notFailed(checkout, 'capture').filter(
    ({ status }) => status === 'succeeded' || status === 'pending',
  );
}

/** Whether an authorization or an order can still be drawn on. */
export function isAuthorizationOpen(checkout: Checkout): boolean {
  const captures = acceptedCaptures(checkout);
  return (
    checkout.intent !== 'sale' &&
    !voidsOf(checkout).some(({ status }) => status === 'succeeded') &&
    !captures.some((capture) => capture.final) &&
    sumOf(captures) < totalOf(checkout.order)
  );
}

/** The authorization that the next capture draws on. An order has none until it is authorized. */
export function openAuthorization(checkout: Checkout): Operation | undefined {
  const latest = succeeded(checkout, 'authorization').at(-1);
  if (!latest || !isAuthorizationOpen(checkout)) return undefined;
  if (voidsOf(checkout, latest).some(({ status }) => status === 'succeeded')) return undefined;
  const drawn = sumOf(
    acceptedCaptures(checkout).filter((capture) => capture.parentId === latest.id),
  );
  return drawn < latest.amount ? latest : undefined;
}

/** What is left of a sale or a capture, counting refunds whose outcome is not known yet. */
export function refundableOf(checkout: Checkout, payment: Operation): number {
  const returned = notFailed(checkout, 'refund', 'reversal').filter(
    ({ parentId }) => parentId === payment.id,
  );
  return Math.max(0, payment.amount - sumOf(returned));
}

/** What is left of the open authorization, counting captures whose outcome is not known yet. */
export function capturableOf(checkout: Checkout, limitPercent = 100): number {
  const authorization = openAuthorization(checkout);
  if (!authorization) return 0;
  const captures = notFailed(checkout, 'capture');
  if (captures.some(({ final }) => final) || voidsOf(checkout).length > 0) return 0;
  const drawn = sumOf(captures.filter(({ parentId }) => parentId === authorization.id));
  // The margin is a share of the authorization that the capture names, and a renewal may be smaller.
  const { amount } = currentAuthorization(checkout) ?? authorization;
  const margin = Math.floor((amount * (limitPercent - 100)) / 100);
  return Math.max(0, authorization.amount + margin - drawn);
}

/** The call that a capture names: the authorization, or its latest renewal. */
export function currentAuthorization(checkout: Checkout): Operation | undefined {
  const authorization = openAuthorization(checkout);
  return authorization && (succeeded(checkout, 'reauthorization').at(-1) ?? authorization);
}

/** Until when PayPal guarantees the funds, and until when they can be captured at all. */
export function authorizationPeriods(checkout: Checkout): {
  honorPeriodEndsAt?: number;
  authorizationEndsAt?: number;
} {
  const payment = paymentOf(checkout);
  if (payment?.status !== 'succeeded' || !isAuthorizationOpen(checkout)) return {};
  const current = currentAuthorization(checkout);
  return {
    honorPeriodEndsAt: current && current.createdAt + HONOR_PERIOD,
    authorizationEndsAt: payment.createdAt + AUTHORIZATION_PERIOD,
  };
}
