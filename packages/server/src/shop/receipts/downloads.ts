import type { Context } from '../../core/checkouts/context.js';
import type { Checkout } from '../../core/checkouts/record/checkout.js';

interface Download {
  sku: string;
  name: string;
  /** A path inside the folder of files. */
  file: string;
}

/** What a checkout's buyer may fetch now. The catalogue of today names the files, so they can be revised. */
export function downloadsOf(
  { settings, shelf }: Context,
  { status, pricedBy, order }: Checkout,
): Download[] {
  if (!settings.files || status !== 'paid' || pricedBy === 'page') return [];
  const downloads = new Map<string, Download>();
  for (const { sku, name } of order.items) {
    const file = sku && shelf.catalog.get(sku)?.file;
    if (file) downloads.set(sku, { sku, name, file });
  }
  return [...downloads.values()];
}
