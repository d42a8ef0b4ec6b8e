import { PayflowCheckoutError, quote } from '../errors.js';
import type { Currency } from '../money.js';
import { FieldError, advice } from './advice.js';
import type { Options } from './buyer-words.js';
import { priceOpenAmount, type OpenAmounts } from './open-amounts.js';
import { periodRefusal, repeatOrder } from './open-periods.js';
import { parseOrder, totalOf, type Intent, type Order, type OrderInput } from './order.js';
import type { Period } from './schedule.js';
import { readSignedOrder } from './signed-order.js';

export const PRICE_SOURCES = ['catalog', 'signed_order', 'callback', 'page', 'merchant'] as const;
export type PriceSource = (typeof PRICE_SOURCES)[number];

export interface CartLine {
  sku: string;
  quantity: number;
  options?: Options;
}

/** Prices the carts that `priceOrder` leaves alone. */
export interface PriceList {
  has(sku: string): boolean;
  /** Throws `unknown_sku` for an item that it does not have. */
  price(cart: CartLine[], now: number): Order;
  /** The kinds of sale on it that a gateway may be unable to make. */
  offers(): NamedOffer[];
}

/** A kind of sale. */
export interface Offer {
  intent?: Intent;
  agreement?: object;
}

/** An offer with the name of the setting or item that it comes from, for error messages. */
export type NamedOffer = [where: string, Offer];

/** What a page asks to buy. The buyer can forge any of it. */
export interface PurchaseRequest {
  items?: CartLine[];
  /** A signed order, which `priceOrder` is not asked about. */
  order?: string;
  /** A decimal string if it can be read in `currency`, and otherwise as the buyer typed it. */
  amount?: string;
  currency?: Currency;
  /** A form's options, where it sells an amount. Those of a SKU are in `items`. */
  options?: Options;
  /** How often the buyer wants to pay. The order's schedule must have this period. */
  period?: Period;
  noShipping?: boolean;
  note?: string;
  description?: string;
  reference?: string;
  intent?: Intent;
  email?: string;
  locale?: string;
}

export interface PricedOrder {
  order: Order;
  intent: Intent;
  pricedBy: PriceSource;
}

interface PriceRules {
  priceList?: PriceList;
  openAmounts: OpenAmounts;
  openPeriods: Period[];
  intents: Intent[];
  ascii: boolean;
  locale?: string;
  orderSecret?: string;
  now: number;
  priceOrder?: (
    request: PurchaseRequest,
  ) => Promise<OrderInput | undefined> | OrderInput | undefined;
}

/** A `priceOrder` that knows nothing of options must not lose them. */
function keepOptions(order: Order, asked: CartLine[] = []): Order {
  const unmatched = [...asked];
  const items = order.items.map((line) => {
    const index = unmatched.findIndex(
      ({ sku, quantity }) => sku === line.sku && quantity === line.quantity,
    );
    const [match] = index < 0 ? [] : unmatched.splice(index, 1);
    return { ...line, options: line.options ?? match?.options };
  });
  return { ...order, items };
}

async function findOrder(
  request: PurchaseRequest,
  rules: PriceRules,
): Promise<[Order, PriceSource]> {
  const { items, amount, currency, period } = request;
  if (request.order !== undefined)
    return [await readSignedOrder(request.order, rules.orderSecret, rules.now), 'signed_order'];
  const own = await rules.priceOrder?.(request);
  if (own) return [keepOptions(parseOrder(own), items), 'callback'];
  if (items && rules.priceList) return [rules.priceList.price(items, rules.now), 'catalog'];
  if (items) {
    throw new PayflowCheckoutError(
      'unknown_sku',
      `SKU ${quote(items[0]?.sku ?? '')} has no price. Set PAYFLOW_CATALOG, or price it in priceOrder`,
    );
  }
  // A currency alone is what comes of an amount that the buyer left empty.
  if (amount === undefined && !(currency && rules.openAmounts[currency])) {
    throw new FieldError(
      'invalid_request',
      'Name what is bought: items, order, or amount and currency',
      'sku',
      advice('chooseItem'),
    );
  }
  if (!currency) throw new PayflowCheckoutError('invalid_request', 'An amount needs a currency');
  const order = priceOpenAmount(rules.openAmounts, currency, request);
  // Folding to ASCII would leave nothing of the terms in most scripts.
  const locale = rules.ascii ? 'en' : (request.locale ?? rules.locale);
  return [period ? repeatOrder(order, period, rules.openPeriods, locale) : order, 'page'];
}

/** Decides what a request costs. A page's own amount counts only where the merchant allows it. */
export async function pricePurchase(
  request: PurchaseRequest,
  rules: PriceRules,
): Promise<PricedOrder> {
  const [order, pricedBy] = await findOrder(request, rules);
  if (request.currency && request.currency !== order.currency) {
    throw new PayflowCheckoutError(
      'invalid_request',
      `This order is priced in ${order.currency}, not in ${request.currency}`,
    );
  }
  if (request.period && request.period !== order.agreement?.schedule?.period) {
    throw periodRefusal(
      'period_not_allowed',
      `This order does not repeat ${request.period}: a period repeats only an amount that the page chose`,
    );
  }
  const intent = order.intent ?? request.intent ?? 'sale';
  if (!order.intent && !rules.intents.includes(intent)) {
    throw new PayflowCheckoutError(
      'intent_not_allowed',
      `A page may not ask for the intent "${intent}". PAYFLOW_INTENTS allows: ${rules.intents.join(', ')}`,
    );
  }
  order.reference ??= request.reference;
  order.note = request.note;
  // The gateway takes an agreement with no purchase only as an authorization.
  return { order, intent: totalOf(order) === 0 ? 'authorization' : intent, pricedBy };
}
