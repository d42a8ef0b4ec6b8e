import type { Journal } from '../journal/journal.js';
import { isSettled } from '../journal/operation.js';
import { paymentOf } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import type { CheckoutRepository } from './repository.js';

/** Asks the gateway about every operation that is unknown, pending or resolved by hand. */
export async function inquireCheckout(
  journal: Journal,
  checkouts: CheckoutRepository,
  id: string,
): Promise<Checkout> {
  let checkout = await checkouts.lookUp(id);
  const { operations } = checkout;
  // If all are settled, ask about the payment anyway: the reply may bring ids that it lacks.
  const payment = operations.every(isSettled) ? paymentOf(checkout) : undefined;
  for (const operation of operations) {
    if (isSettled(operation) && operation.settledBy !== 'person' && operation !== payment) continue;
    checkout = await journal.inquire(checkouts, checkout, operation.id);
  }
  return checkout;
}
