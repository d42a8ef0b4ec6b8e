import type { Clock } from '../time.js';
import type { Checkout } from './record/checkout.js';
import { ifUnchanged } from './record/if-unchanged.js';
import { abandonReading, startReading } from './record/reading.js';
import type { CheckoutRepository } from './repository.js';

/**
 * Runs `read` while no shipping callback can change PayPal's order, and opens the checkout again if
 * that decides nothing. Of two returns at once, only one gets to run it.
 */
export async function withoutCallbacks(
  { checkouts, now }: { checkouts: CheckoutRepository; now: Clock },
  checkout: Checkout,
  read: (checkout: Checkout) => Promise<Checkout>,
): Promise<Checkout> {
  if (checkout.status !== 'open' || !checkout.visit?.callbackSecret) return read(checkout);
  const { record, changed } = await checkouts.attempt(
    checkout,
    ifUnchanged(checkout, (draft) => startReading(draft, now())),
  );
  if (!changed) return record;
  const reopen = (): Promise<Checkout> =>
    checkouts.update(record.id, ifUnchanged(record, abandonReading));
  try {
    const result = await read(record);
    return result.visit?.readingUntil ? await reopen() : result;
  } catch (error) {
    await reopen();
    throw error;
  }
}
