import { type Field, formOf } from '../page/form.js';
import { tagOf } from '../page/language.js';
import { pageUrl } from '../page/address.js';
import { parts } from '../parts.js';
import type { Purchase, PurchaseSource } from './purchase-source.js';

function cartOf({ sku, quantity, items }: PurchaseSource): unknown {
  if (sku) return [{ sku, quantity: Number(quantity ?? 1) }];
  try {
    return items && typeof items === 'string' ? JSON.parse(items) : items;
  } catch {
    throw new Error('items must be JSON.');
  }
}

function absolute(url?: string): string | undefined {
  return url && new URL(url, document.baseURI).href;
}

/** The properties that go to the backend as they are. */
const PLAIN = [
  'order',
  'amount',
  'currency',
  'description',
  'intent',
  'funding',
  'userAction',
  'reference',
  'email',
  'note',
  'period',
  'noShipping',
] as const;

/** The form's fields. Until the form's code has arrived they are unfiltered, and must not be sent. */
export function fieldsOf(element: Element, earlier?: Field[]): Field[] {
  return (
    parts.form?.fieldsOf(element, earlier) ??
    ([...new FormData(formOf(element) ?? undefined)] as Field[])
  );
}

/** A text that differs whenever the purchase does. */
export function describePurchase(element: PurchaseSource, earlier: Field[]): string {
  const names = [...PLAIN, 'sku', 'quantity', 'items', 'orderUrl'] as const;
  return JSON.stringify([
    names.map((name) => element[name]),
    // Sort by name, because `fieldsOf` moves a disabled field to the front.
    element.fromForm && fieldsOf(element, earlier).sort(([a], [b]) => a.localeCompare(b)),
  ]);
}

/** What the element asks the backend to sell. Throws, naming the cure, if it is misconfigured. */
export function readPurchase(element: PurchaseSource, fields: Field[]): Purchase {
  const { sku, items, order, orderUrl, amount, currency, fromForm } = element;
  const sources = [sku, items, order, orderUrl, amount].filter(Boolean).length;
  // The buyer has left the amount blank. Send it anyway, so that the backend says what to enter.
  const isBlank = !sources && !fromForm && amount === '';
  if (sources > 1 || !(sources || fromForm || isBlank)) {
    throw new Error('Set exactly one of sku, items, order and amount, or order-url.');
  }
  if (fromForm && !formOf(element)) throw new Error('from-form needs a form.');
  if (!fromForm && amount && !currency) throw new Error('Set currency with amount.');
  const purchase: Purchase = {
    pageUrl: pageUrl(),
    items: cartOf(element),
    form: fromForm ? String(new URLSearchParams(fields)) : '',
    locale: tagOf(element),
    successUrl: absolute(element.successUrl),
    cancelUrl: absolute(element.cancelUrl),
  };
  for (const name of PLAIN) purchase[name] = element[name];
  // Templates write an empty attribute for a missing value, and a removed attribute reads as null.
  for (const name of Object.keys(purchase)) purchase[name] ||= undefined;
  if (isBlank) purchase.amount = amount;
  else if (!amount && !fromForm) purchase.currency = undefined;
  return purchase;
}
