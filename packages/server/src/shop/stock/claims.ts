import { PayflowCheckoutError, quote } from '../../core/errors.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Order } from '../../core/orders/order.js';
import type { Units } from '../../core/store/count-store.js';
import type { Context } from '../../core/checkouts/context.js';

/**
 * The units that an order needs of each item whose stock is counted. An item that has left the
 * catalogue keeps its `earlier` stock: a merchant deletes the row of a vase because it is sold.
 */
export function unitsFor(catalog: Catalog, { items }: Order, earlier: Units[] = []): Units[] {
  const wanted = new Map<string, Units>();
  const stockOf = (sku: string): number | undefined =>
    (catalog.get(sku) ?? earlier.find((units) => units.sku === sku))?.stock;
  for (const { sku, quantity } of items) {
    const stock = sku === undefined ? undefined : stockOf(sku);
    if (sku === undefined || stock === undefined) continue;
    wanted.set(sku, { sku, stock, quantity: quantity + (wanted.get(sku)?.quantity ?? 0) });
  }
  return [...wanted.values()];
}

/** This only spares the buyer a visit to PayPal. Units are taken when the payment call is stored. */
export async function assertInStock({ shelf, stock: store }: Context, order: Order): Promise<void> {
  for (const { sku, stock, quantity } of unitsFor(shelf.catalog, order)) {
    const left = stock - (await store.soldOf(sku));
    if (quantity <= left) continue;
    const state = left > 0 ? `has only ${left} left` : 'is sold out';
    throw new PayflowCheckoutError('sold_out', `SKU ${quote(sku)} ${state}`);
  }
}
