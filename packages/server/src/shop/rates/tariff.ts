import { totalOf, type PricedOrder, type Settings, type Tariff } from '../../core/index.js';
import { flatRateFor, ratesTo, withRates, type Rate } from './rates.js';

/** Returns an order's shipping and tax rates. They apply only to physical goods from the catalogue. */
export function tariffFrom(
  allRates: readonly Rate[],
  { order, pricedBy }: Pick<PricedOrder, 'order' | 'pricedBy'>,
  addressMode: Settings['shipping'],
): Tariff | undefined {
  if (pricedBy !== 'catalog' || order.digital || totalOf(order) <= 0) return undefined;
  const inCurrency = allRates.filter(({ currency }) => currency === order.currency);
  // Where PayPal asks for no address, only the rows for everywhere can match.
  const rates = addressMode === 'hidden' ? ratesTo(inCurrency) : inCurrency;
  const where = addressMode === 'hidden' ? ' for the country *' : '';
  return {
    whyUnshippable:
      rates.length === 0
        ? `The rates file has no row in ${order.currency}${where}, so this order cannot be shipped`
        : undefined,
    flat() {
      const rate = flatRateFor(order, rates);
      return rate && withRates(order, [rate]);
    },
    quote(address) {
      const options = ratesTo(rates, address);
      return options.length > 0 ? withRates(order, options) : undefined;
    },
    estimate() {
      const [first] = rates;
      return first && withRates(order, [first]);
    },
    unservedPart(address = {}) {
      if (ratesTo(rates, address).length > 0) return undefined;
      const servesCountry = rates.some(
        ({ state }) => ratesTo(rates, { country: address.country, state }).length > 0,
      );
      return servesCountry ? 'state' : 'country';
    },
  };
}
