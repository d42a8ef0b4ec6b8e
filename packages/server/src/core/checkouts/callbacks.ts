import { z } from 'zod';
import { parseInput } from '../errors.js';
import { withShippingOptions, type Order } from '../orders/order.js';
import { shippingOptionsSchema } from '../orders/shipping-options.js';
import { SECOND, within } from '../time.js';
import type { Context, PaymentCallbacks } from './context.js';
import type { Checkout, Failure } from './record/checkout.js';
import { viewCheckout } from './views/merchant.js';

/** Long enough for a stock check, and short enough that the buyer is still there. */
const CALLBACK_TIMEOUT = 20 * SECOND;

const verdictSchema = z
  .object(
    { refuse: z.string() },
    'it must return nothing, or { refuse: "a message for the buyer" }',
  )
  .nullish();

/** Calls the merchant's code, and reads its answer. If either fails, so does the checkout. */
async function consult<T>(
  { callbacks, log }: Context,
  name: keyof PaymentCallbacks,
  checkout: Checkout,
  read: (answer: unknown) => T,
): Promise<T | Failure> {
  const callback = callbacks[name];
  if (!callback) return read(undefined);
  try {
    const ask = async (): Promise<{ answer: unknown }> => ({
      answer: await callback(viewCheckout(checkout)),
    });
    const reply = await within(CALLBACK_TIMEOUT, ask());
    if (!reply) throw new Error(`it took over ${CALLBACK_TIMEOUT / SECOND} seconds`);
    return read(reply.answer);
  } catch (err) {
    log.error({ checkoutId: checkout.id, err }, `${name} failed, so nothing was charged`);
    return { code: 'unavailable' };
  }
}

/** Anything but a clear "go on" stops the payment. */
export function askBeforePayment(
  context: Context,
  checkout: Checkout,
): Promise<Failure | undefined> {
  return consult(context, 'beforePayment', checkout, (answer): Failure | undefined => {
    const verdict = parseInput(verdictSchema, answer);
    return verdict ? { code: 'refused', message: verdict.refuse || undefined } : undefined;
  });
}

/** The order, with the merchant's ways to ship it to the buyer's address, if they name any. */
export function askForShipping(
  context: Context,
  checkout: Checkout,
): Promise<Order | Failure | undefined> {
  return consult(context, 'quoteShipping', checkout, (answer): Order | Failure | undefined => {
    const options = parseInput(shippingOptionsSchema.nullish(), answer);
    if (options?.length === 0) return { code: 'no_shipping' };
    return options ? withShippingOptions(checkout.order, options) : undefined;
  });
}
