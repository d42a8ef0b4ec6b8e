import { applyEvidence } from '../../journal/evidence.js';
import {
  isInDoubt,
  reportedOperation,
  type Operation,
  type Source,
} from '../../journal/operation.js';
import type { Change } from '../../journal/record.js';
import { authorizationPeriods, notFailed, paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

/** Notes that an authorization or an order has ended, with no void of ours. */
export function endAuthorization(
  draft: Checkout,
  authorization: Operation,
  source: Source,
  now: number,
): void {
  const ending = reportedOperation({ type: 'void', amount: 0, parentId: authorization.id }, now);
  applyEvidence(ending, source, { reported: { outcome: 'done' } });
  draft.operations.push(ending);
}

/**
 * Returns when the authorization expires. It waits while a call on it is in doubt, since that call
 * may have used it.
 */
export function authorizationDeadline(checkout: Checkout): number {
  const isInUse = notFailed(checkout, 'authorization', 'capture').some(isInDoubt);
  return isInUse ? Infinity : (authorizationPeriods(checkout).authorizationEndsAt ?? Infinity);
}

/** Ends an expired authorization by the clock, since PayPal may never report the expiry. */
export function nextAuthorizationChange(
  checkout: Checkout,
  now: number,
): Change<Checkout> | undefined {
  const payment = paymentOf(checkout);
  if (!payment || now < authorizationDeadline(checkout)) return undefined;
  return (draft) => endAuthorization(draft, payment, 'time', now);
}
