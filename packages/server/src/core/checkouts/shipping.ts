import { PayflowCheckoutError } from '../errors.js';
import { totalOf, type Order } from '../orders/order.js';
import type { PricedOrder } from '../orders/pricing.js';
import { flatRateFor, ratesTo, withRates, type Rate } from '../../shop/rates/rates.js';
import { askForShipping } from './callbacks.js';
import type { Context } from './context.js';
import type { Checkout, Failure } from './record/checkout.js';

type Priced = Pick<PricedOrder, 'order' | 'pricedBy'>;

/** The rates that concern this order, if the rates file does at all. */
function ratesFor({ shelf, settings }: Context, { order, pricedBy }: Priced): Rate[] | undefined {
  const hasGoods = !order.digital && totalOf(order) > 0;
  if (pricedBy !== 'catalog' || !hasGoods) return undefined;
  const rates = shelf.rates?.filter(({ currency }) => currency === order.currency);
  // PayPal will ask for no address, so only the rows for everywhere can match.
  return rates && settings.shipping === 'hidden' ? ratesTo(rates) : rates;
}

/** The order as PayPal's page shows it, and whether the buyer's address or choice can still change it. */
export function priceBeforeVisit(
  context: Context,
  priced: Priced,
): { order: Order; dependsOnAddress: boolean } {
  const { order } = priced;
  const rates = ratesFor(context, priced);
  if (!rates) return { order, dependsOnAddress: false };
  if (rates.length === 0 && !isQuotedByCode(context, order)) {
    const where = context.settings.shipping === 'hidden' ? ' for the country *' : '';
    throw new PayflowCheckoutError(
      'invalid_order',
      `The rates file has no row in ${order.currency}${where}, so this order cannot be shipped`,
    );
  }
  const flat = flatRateFor(order, rates);
  return { order: flat ? withRates(order, [flat]) : order, dependsOnAddress: !flat };
}

function isQuotedByCode({ callbacks, settings }: Context, order: Order): boolean {
  const isShipped = order.shippingAddress !== undefined || settings.shipping !== 'hidden';
  return callbacks.quoteShipping !== undefined && isShipped && !order.digital && totalOf(order) > 0;
}

export function needsQuote(context: Context, priced: Priced): boolean {
  return isQuotedByCode(context, priced.order) || ratesFor(context, priced) !== undefined;
}

/** The order, with the ways to ship it to the buyer's address. `quoteShipping` comes before the rates. */
export async function quoteFor(context: Context, checkout: Checkout): Promise<Order | Failure> {
  const { order, shippingAddress } = checkout;
  const own = isQuotedByCode(context, order) && (await askForShipping(context, checkout));
  if (own) return own;
  const rates = ratesFor(context, checkout);
  if (!rates) return order;
  const options = ratesTo(rates, shippingAddress);
  if (options.length === 0) return { code: 'no_shipping' };
  try {
    return withRates(order, options);
  } catch (err) {
    context.log.error({ checkoutId: checkout.id, err }, 'the rates gave no payable total');
    return { code: 'unavailable' };
  }
}
