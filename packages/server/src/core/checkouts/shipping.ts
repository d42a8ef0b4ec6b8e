import { PayflowCheckoutError } from '../errors.js';
import type { Log } from '../log.js';
import type { Address } from '../orders/address.js';
import { totalOf, type Order } from '../orders/order.js';
import type { PricedOrder } from '../orders/pricing.js';
import type { Settings } from '../settings.js';
import type { Callbacks } from './callbacks.js';
import type { Checkout, Failure } from './record/checkout.js';

type Priced = Pick<PricedOrder, 'order' | 'pricedBy'>;

/** What one order costs to ship. */
export interface Tariff {
  /** Set if the order can be shipped to no address at all. */
  whyUnshippable?: string;
  /** The order with its shipping and tax, if no address and no choice can change them. */
  flat(): Order | undefined;
  /** The order with its shipping options for an address, or nothing if it is not shipped there. */
  quote(address?: Partial<Address>): Order | undefined;
  /** The order as a typical buyer would pay it. */
  estimate(): Order | undefined;
  /** The part of an address that keeps the order from being shipped there, if any does. */
  unservedPart(address?: Partial<Address>): 'country' | 'state' | undefined;
}

/** Gives nothing for an order whose shipping it does not price. */
export type TariffSource = (priced: Priced) => Tariff | undefined;

/** Prices shipping to the buyer's address: by the merchant's `quoteShipping`, or else by a tariff. */
export class Shipping {
  constructor(
    private readonly addressMode: Settings['shipping'],
    private readonly callbacks: Callbacks,
    private readonly log: Log,
    private readonly tariffOf: TariffSource = () => undefined,
  ) {}

  /** The order as PayPal's page shows it, and whether a tariff can still change its total. */
  beforeAddress(priced: Priced): { order: Order; dependsOnAddress: boolean } {
    const { order } = priced;
    const tariff = this.tariffOf(priced);
    if (!tariff) return { order, dependsOnAddress: false };
    if (tariff.whyUnshippable && !this.isQuotedByCode(order))
      throw new PayflowCheckoutError('invalid_order', tariff.whyUnshippable);
    const flat = tariff.flat();
    return { order: flat ?? order, dependsOnAddress: !flat };
  }

  estimate(priced: Priced): Order | undefined {
    return this.tariffOf(priced)?.estimate();
  }

  unservedPart(priced: Priced, address: Partial<Address>): ReturnType<Tariff['unservedPart']> {
    return this.tariffOf(priced)?.unservedPart(address);
  }

  get hasCallback(): boolean {
    return this.callbacks.has('quoteShipping');
  }

  needsQuote(priced: Priced): boolean {
    return this.isQuotedByCode(priced.order) || this.tariffOf(priced) !== undefined;
  }

  /** The order, with the ways to ship it to the checkout's address. */
  async quote(checkout: Checkout): Promise<Order | Failure> {
    const { order, shippingAddress } = checkout;
    const own = this.isQuotedByCode(order) && (await this.callbacks.quoteShipping(checkout));
    if (own) return own;
    const tariff = this.tariffOf(checkout);
    if (!tariff) return order;
    try {
      return tariff.quote(shippingAddress) ?? { code: 'no_shipping' };
    } catch (err) {
      this.log.error({ checkoutId: checkout.id, err }, 'shipping and tax gave no payable total');
      return { code: 'unavailable' };
    }
  }

  isQuotedByCode(order: Order): boolean {
    const isShipped = order.shippingAddress !== undefined || this.addressMode !== 'hidden';
    return this.hasCallback && isShipped && !order.digital && totalOf(order) > 0;
  }
}
