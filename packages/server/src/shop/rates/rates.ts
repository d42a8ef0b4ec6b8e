import {
  formatAmount,
  itemTotalOf,
  withShippingOptions,
  type Address,
  type Currency,
  type Order,
} from '../../core/index.js';
import { isState } from './places.js';

/** One row of the rates file. Amounts are in minor units. */
export interface Rate {
  /** Two capitals, or `*` for every country that has no row of its own. */
  country: string;
  /** In capitals, as PayPal writes it. */
  state?: string;
  label: string;
  currency: Currency;
  /** For the whole order. */
  shipping: number;
  /** Shipping is free once the items come to this. */
  freeOver?: number;
  /** In millionths, so 7.25% is 72,500. */
  taxRate: number;
  taxesShipping: boolean;
}

type Place = Pick<Partial<Address>, 'country' | 'state'>;

const MILLION = 1_000_000n;

/** Rounded half up. The product of a large amount and a rate is more than a float holds exactly. */
function taxOn(amount: number, { taxRate }: Rate): number {
  return Number((BigInt(amount) * BigInt(taxRate) + MILLION / 2n) / MILLION);
}

/** What the order costs to ship at this rate, and its whole tax. Both add to the catalogue's. */
export function chargesAt(order: Order, rate: Rate): { shipping: number; tax: number } {
  const items = itemTotalOf(order);
  const isFree = rate.freeOver !== undefined && items >= rate.freeOver;
  const shipping = order.shipping + (isFree ? 0 : rate.shipping);
  return { shipping, tax: order.tax + taxOn(items + (rate.taxesShipping ? shipping : 0), rate) };
}

/** The rows of the closest match: the state, then the country, then `*`. */
export function ratesTo(rates: readonly Rate[], place: Place = {}): Rate[] {
  // PayPal has a second code for China, for cross-border payments.
  const country = place.country?.toUpperCase().replace('C2', 'CN');
  const state = place.state?.trim() ?? '';
  const matches = [
    rates.filter(
      (rate) => rate.country === country && rate.state && isState(state, rate.state, country),
    ),
    rates.filter((rate) => rate.country === country && !rate.state),
    rates.filter((rate) => rate.country === '*'),
  ];
  return matches.find((rows) => rows.length > 0) ?? [];
}

/** The order with these rates as its shipping options, of which the first applies. */
export function withRates(order: Order, rates: Rate[]): Order {
  const options = rates.map((rate, index) => {
    const { shipping, tax } = chargesAt(order, rate);
    return {
      id: `rate-${index + 1}`,
      label: rate.label,
      amount: formatAmount(shipping, order.currency),
      tax: formatAmount(tax, order.currency),
    };
  });
  return withShippingOptions(order, options);
}

/** Returns one rate if the order costs the same at every address and there is no option to choose. */
export function flatRateFor(order: Order, rates: readonly Rate[]): Rate | undefined {
  const places = new Set(rates.map(({ country, state = '' }) => `${country} ${state}`));
  const prices = new Set(rates.map((rate) => JSON.stringify(chargesAt(order, rate))));
  return places.size === rates.length && prices.size === 1 ? rates[0] : undefined;
}
