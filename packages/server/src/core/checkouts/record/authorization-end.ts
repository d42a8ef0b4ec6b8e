import { applyEvidence } from '../../journal/evidence.js';
import {
  isInDoubt,
  reportedOperation,
  type Operation,
  type Source,
} from '../../journal/operation.js';
import type { Change } from '../../journal/record.js';
import { DAY } from '../../time.js';
import { authorizationPeriods, notFailed, paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

/** A week's warning still reaches a merchant who looks once a week. */
const EXPIRY_WARNING = 7 * DAY;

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
function expiryOf(checkout: Checkout): number {
  const isInUse = notFailed(checkout, 'authorization', 'capture').some(isInDoubt);
  return isInUse ? Infinity : (authorizationPeriods(checkout).authorizationEndsAt ?? Infinity);
}

/** Returns when the merchant is next warned, or else when the authorization expires. */
export function authorizationDeadline(checkout: Checkout): number {
  return expiryOf(checkout) - (checkout.expiryWarnedAt === undefined ? EXPIRY_WARNING : 0);
}

/** Ends an expired authorization by the clock, since PayPal may never report the expiry. */
export function nextAuthorizationChange(
  checkout: Checkout,
  now: number,
): Change<Checkout> | undefined {
  const payment = paymentOf(checkout);
  if (!payment || now < authorizationDeadline(checkout)) return undefined;
  if (now < expiryOf(checkout)) return (draft) => (draft.expiryWarnedAt = now);
  return (draft) => endAuthorization(draft, payment, 'time', now);
}
