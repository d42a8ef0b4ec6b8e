import type { StockChange } from '../../store/count-store.js';
import { paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

/** A payment in doubt keeps its units. So does a refunded one, whose goods may have left. */
function holdsUnits(checkout?: Checkout): boolean {
  const payment = checkout && paymentOf(checkout);
  return payment !== undefined && payment.status !== 'failed' && checkout?.status !== 'voided';
}

/** The units that a step of a checkout takes or gives back. */
export function stockChangesOf(before: Checkout | undefined, after: Checkout): StockChange[] {
  if (holdsUnits(before) === holdsUnits(after)) return [];
  if (holdsUnits(before))
    return (before?.units ?? []).map(({ sku, quantity }) => ({ sku, change: -quantity }));
  // Only a new payment can be refused. A capture that PayPal reports after a void has happened.
  const isNew = after.status === 'processing';
  return (after.units ?? []).map(({ sku, quantity, stock }) => ({
    sku,
    change: quantity,
    limit: isNew ? stock : undefined,
  }));
}
