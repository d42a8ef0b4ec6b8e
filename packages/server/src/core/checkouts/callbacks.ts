import { z } from 'zod';
import { parseInput } from '../errors.js';
import type { Log } from '../log.js';
import { withShippingOptions, type Order } from '../orders/order.js';
import { shippingOptionsSchema, type ShippingOptionInput } from '../orders/shipping-options.js';
import { SECOND, within } from '../time.js';
import type { Checkout, Failure } from './record/checkout.js';
import { viewCheckout, type CheckoutRecord } from './views/merchant.js';

export interface Refusal {
  /** Shown to the buyer. */
  refuse: string;
}

export interface PaymentCallbacks {
  /**
   * Offers ways to ship to `checkout.shippingAddress`, once the buyer has given it to PayPal. An
   * empty list refuses the address. Returning nothing leaves it to `PAYFLOW_RATES`, if that is set.
   */
  quoteShipping?: (
    checkout: CheckoutRecord,
  ) => Promise<ShippingOptionInput[] | undefined> | ShippingOptionInput[] | undefined;
  /** Runs after the buyer's approval and before any money moves. If it throws, none does. */
  beforePayment?: (checkout: CheckoutRecord) => Promise<Refusal | undefined> | Refusal | undefined;
}

/** Long enough to ask another service, and short enough that the buyer is still there. */
const CALLBACK_TIMEOUT = 20 * SECOND;

const refusalSchema = z
  .object(
    { refuse: z.string() },
    'it must return nothing, or { refuse: "a message for the buyer" }',
  )
  .nullish();

/** Calls the merchant's code. If that throws, hangs or gives a bad answer, the checkout fails. */
export class Callbacks {
  constructor(
    private readonly given: PaymentCallbacks,
    private readonly log: Log,
  ) {}

  has(name: keyof PaymentCallbacks): boolean {
    return this.given[name] !== undefined;
  }

  /** Returns undefined if the payment may go on. */
  beforePayment(checkout: Checkout): Promise<Failure | undefined> {
    return this.#call('beforePayment', checkout, (answer): Failure | undefined => {
      const refusal = parseInput(refusalSchema, answer);
      return refusal ? { code: 'refused', message: refusal.refuse || undefined } : undefined;
    });
  }

  /** The order, with the merchant's ways to ship it to the buyer's address, if they name any. */
  quoteShipping(checkout: Checkout): Promise<Order | Failure | undefined> {
    return this.#call('quoteShipping', checkout, (answer): Order | Failure | undefined => {
      const options = parseInput(shippingOptionsSchema.nullish(), answer);
      if (options?.length === 0) return { code: 'no_shipping' };
      return options ? withShippingOptions(checkout.order, options) : undefined;
    });
  }

  async #call<T>(
    name: keyof PaymentCallbacks,
    checkout: Checkout,
    read: (answer: unknown) => T,
  ): Promise<T | Failure> {
    const callback = this.given[name];
    if (!callback) return read(undefined);
    try {
      const ask = async (): Promise<{ answer: unknown }> => ({
        answer: await callback(viewCheckout(checkout)),
      });
      const reply = await within(CALLBACK_TIMEOUT, ask());
      if (!reply) throw new Error(`it took over ${CALLBACK_TIMEOUT / SECOND} seconds`);
      return read(reply.answer);
    } catch (err) {
      this.log.error({ checkoutId: checkout.id, err }, `${name} failed, so nothing was charged`);
      return { code: 'unavailable' };
    }
  }
}
