// Works out what a purchase costs by the prices that the page shows.

import type { CartItem, Purchase } from '../flow/purchase-source.js';

/** The backend's price for a purchase, or its refusal. */
export interface Quote {
  amount?: string;
  currency: string;
  items?: { unitPrice: string }[];
  charges?: unknown[];
  error?: { code: string; field?: string };
}

/** A text that is the same for purchases that cost the same. */
export function keyOf({ items, form, amount, currency, order, period }: Purchase): string {
  return JSON.stringify([items, form, amount, currency, order, period]);
}

/** The lines that the backend will read from a purchase. None, if only the backend can tell. */
function linesOf({ items, form, amount, order }: Purchase): CartItem[] {
  const cart = Array.isArray(items) ? (items as CartItem[]) : [];
  const fields = [...new URLSearchParams(form)];
  const given = new Map(fields.filter(([, value]) => value));
  if (amount || order || given.has('amount') || given.has('discount-code')) return [];
  const [sku, quantity] = [given.get('sku'), given.get('quantity')];
  const sheet = [...given].flatMap(([name, count]) => {
    const listed = /^quantity\[(.*)]$/.exec(name)?.[1];
    return listed && count !== '0' ? { sku: listed, quantity: Number(count) } : [];
  });
  if (fields.some(([name]) => name.startsWith('quantity['))) return sku ? [] : sheet;
  if (!sku && !quantity) return cart;
  const [first] = cart;
  if (cart.length > 1) return [];
  return [{ sku: sku ?? first?.sku ?? '', quantity: Number(quantity ?? first?.quantity ?? 1) }];
}

/** The total, if it follows exactly from the quotes for one of each SKU. */
export function totalOf(
  purchase: Purchase,
  quoteFor: (sku: string) => Quote | undefined,
): string | undefined {
  const lines = linesOf(purchase);
  let [minorUnits, decimals] = [0, 0];
  for (const { sku, quantity = 1 } of lines) {
    const { amount, charges } = quoteFor(sku) ?? {};
    if (!amount || !Number.isInteger(quantity) || quantity < 1) return undefined;
    if (lines.length === 1 && quantity === 1) return amount;
    // Shipping and tax do not multiply as prices do.
    if (charges?.length) return undefined;
    minorUnits += Number(amount.replace('.', '')) * quantity;
    decimals = amount.split('.')[1]?.length ?? 0;
  }
  return minorUnits ? (minorUnits / 10 ** decimals).toFixed(decimals) : undefined;
}
