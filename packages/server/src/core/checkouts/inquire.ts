import type { Journal } from '../journal/journal.js';
import { isSettled } from '../journal/operation.js';
import type { Log } from '../log.js';
import { paymentOf } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import { syncIfAnswered, type SyncParts } from './sync.js';

/** Asks the gateway about every operation that is unknown, pending or resolved by hand. */
export async function inquireCheckout(
  parts: SyncParts & { journal: Journal; log: Log },
  id: string,
): Promise<Checkout> {
  const { journal, checkouts } = parts;
  let checkout = await checkouts.lookUp(id);
  const { operations } = checkout;
  // If all are settled, ask about the payment anyway: the reply may bring ids that it lacks.
  const isReadable = parts.gateways.find(checkout.origin)?.readPayment !== undefined;
  const payment = !isReadable && operations.every(isSettled) ? paymentOf(checkout) : undefined;
  for (const operation of operations) {
    if (isSettled(operation) && operation.settledBy !== 'person' && operation !== payment) continue;
    checkout = await journal.inquire(checkouts, checkout, operation.id);
  }
  return syncIfAnswered(parts, checkout);
}
