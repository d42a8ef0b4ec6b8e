import { PayflowCheckoutError } from '../errors.js';
import type { Currency } from '../money.js';
import { priceCart, type CartLine, type Catalog } from './catalog.js';
import { priceOpenAmount, type OpenAmounts } from './open-amounts.js';
import { parseOrder, totalOf, type Intent, type Order, type OrderInput } from './order.js';

import { readSignedOrder } from './signed-order.js';

export const PRICE_SOURCES = ['catalog', 'signed_order', 'callback', 'page', 'merchant'] as const;
export type PriceSource = (typeof PRICE_SOURCES)[number];

/** What a page asks to buy. All of it is the buyer's word. */
export interface PurchaseRequest {
  items?: CartLine[];
  /** A signed order, which `priceOrder` is not asked about. */
  order?: string;
  amount?: string;
  currency?: Currency;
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
  catalog: Catalog;
  openAmounts: OpenAmounts;
  intents: Intent[];
  orderSecret?: string;
  now: number;
  priceOrder?: (
    request: PurchaseRequest,
  ) => Promise<OrderInput | undefined> | OrderInput | undefined;
}

async function findOrder(
  request: PurchaseRequest,
  rules: PriceRules,
): Promise<[Order, PriceSource]> {
  const { items, amount, currency, description } = request;
  if (request.order !== undefined)
    return [await readSignedOrder(request.order, rules.orderSecret, rules.now), 'signed_order'];
  const own = await rules.priceOrder?.(request);
  if (own) return [parseOrder(own), 'callback'];
  if (items) return [priceCart(rules.catalog, items), 'catalog'];
  if (amount === undefined) {
    throw new PayflowCheckoutError(
      'invalid_request',
      'Name what is bought: items, order, or amount and currency',
    );
  }
  if (!currency) throw new PayflowCheckoutError('invalid_request', 'An amount needs a currency');
  return [priceOpenAmount(rules.openAmounts, { amount, currency, description }), 'page'];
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
  const intent = order.intent ?? request.intent ?? 'sale';
  if (!order.intent && !rules.intents.includes(intent)) {
    throw new PayflowCheckoutError(
      'intent_not_allowed',
      `A page may not ask for the intent "${intent}". PAYFLOW_INTENTS allows: ${rules.intents.join(', ')}`,
    );
  }
  order.reference ??= request.reference;
  // Otherwise a buyer could pay for a mug, and have PayPal tell the merchant that it was a teapot.
  if (pricedBy === 'page') order.description = request.description;
  // The gateway takes an agreement with no purchase only as an authorization.
  return { order, intent: totalOf(order) === 0 ? 'authorization' : intent, pricedBy };
}
