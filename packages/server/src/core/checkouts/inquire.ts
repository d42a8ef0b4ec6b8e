import type { Journal } from '../journal/journal.js';
import { isSettled } from '../journal/operation.js';
import { paymentOf } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import type { CheckoutRepository } from './repository.js';

/** Asks the gateway about whatever is unknown or pending, or was settled on a person's word alone. */
export async function inquireCheckout(
  journal: Journal,
  checkouts: CheckoutRepository,
  id: string,
): Promise<Checkout> {
  let checkout = await checkouts.lookUp(id);
  const { operations } = checkout;
  // With nothing unsettled, the payment is asked about, which can bring ids that it lacks.
  const payment = operations.every(isSettled) ? paymentOf(checkout) : undefined;
  for (const operation of operations) {
    if (isSettled(operation) && operation.settledBy !== 'person' && operation !== payment) continue;
    checkout = await journal.inquire(checkouts, checkout, operation.id);
  }
  return checkout;
}
