import type { CountChange } from '../../store/count-store.js';
import { paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

/** A payment in doubt keeps its claims. So does a refunded one, whose goods may have left. */
function holdsClaims(checkout?: Checkout): boolean {
  const payment = checkout && paymentOf(checkout);
  return payment !== undefined && payment.status !== 'failed' && checkout?.status !== 'voided';
}

/** What a change to a checkout takes of its counted claims, or gives back. */
export function countChangesOf(before: Checkout | undefined, after: Checkout): CountChange[] {
  if (holdsClaims(before) === holdsClaims(after)) return [];
  if (holdsClaims(before))
    return (before?.countedClaims ?? []).map(({ key, quantity }) => ({ key, change: -quantity }));
  // Only a new payment is checked against the limit. A capture that PayPal reports after a void has
  // already happened.
  const isNew = after.status === 'processing';
  return (after.countedClaims ?? []).map(({ key, quantity, limit }) => ({
    key,
    change: quantity,
    limit: isNew ? limit : undefined,
  }));
}
