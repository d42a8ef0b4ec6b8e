import { tagOf } from '../page/language.js';
import { pageUrl } from '../page/address.js';

export interface CartItem {
  sku: string;
  quantity?: number;
}

/** An element with the attributes that say what is bought. */
export interface PurchaseSource extends HTMLElement {
  sku?: string;
  quantity?: number | string;
  items?: CartItem[] | string;
  order?: string;
  amount?: string;
  currency?: string;
  description?: string;
  intent?: string;
  userAction?: string;
  reference?: string;
  email?: string;
  successUrl?: string;
  cancelUrl?: string;
}

function cartOf({ sku, quantity, items }: PurchaseSource): unknown {
  if (sku) return [{ sku, quantity: Number(quantity ?? 1) }];
  try {
    return items && typeof items === 'string' ? JSON.parse(items) : items;
  } catch {
    throw new Error('items must be JSON, such as [{"sku":"mug","quantity":2}].');
  }
}

function absolute(url?: string): string | undefined {
  return url && new URL(url, document.baseURI).href;
}

/** What the element asks the backend to sell. Throws, naming the cure, if it is misconfigured. */
export function readPurchase(element: PurchaseSource): object {
  const { sku, items, order, amount, currency } = element;
  if ([sku, items, order, amount].filter(Boolean).length !== 1) {
    throw new Error('Set exactly one of sku, items, order and amount.');
  }
  if (amount && !currency) throw new Error('Set currency with amount, such as currency="USD".');
  const fields = {
    pageUrl: pageUrl(),
    items: cartOf(element),
    order,
    amount,
    currency: amount && currency,
    description: element.description,
    intent: element.intent,
    userAction: element.userAction,
    reference: element.reference,
    email: element.email,
    locale: tagOf(element),
    successUrl: absolute(element.successUrl),
    cancelUrl: absolute(element.cancelUrl),
  };
  // Templates write an empty attribute for a missing value, and a removed attribute reads as null.
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}
