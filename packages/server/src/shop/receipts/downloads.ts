import { escape, type Checkout, type Language, type Settings } from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';

interface Download {
  sku: string;
  name: string;
  /** A path inside the folder of files. */
  file: string;
}

/** Returns the buyer's downloads. They come from the current catalogue, so files can be revised. */
export function downloadsOf(
  settings: Settings,
  sheets: Sheets | undefined,
  { status, pricedBy, order }: Checkout,
): Download[] {
  if (!settings.files || status !== 'paid' || pricedBy === 'page') return [];
  const downloads = new Map<string, Download>();
  for (const { sku, name } of order.items) {
    const file = sku && sheets?.catalog.get(sku)?.file;
    if (file) downloads.set(sku, { sku, name, file });
  }
  return [...downloads.values()];
}

/** A button for each file that the buyer may fetch now. */
export function downloadLinks(
  settings: Settings,
  sheets: Sheets | undefined,
  checkout: Checkout,
  { text }: Language,
): string {
  const base = `${settings.publicUrl}/checkouts/${checkout.id}/files`;
  return downloadsOf(settings, sheets, checkout)
    .map(
      ({ sku, name }) =>
        `<a class="download" href="${escape(`${base}/${encodeURIComponent(sku)}`)}">${escape(text('downloadAction'))} <bdi class="option">${escape(name)}</bdi></a>`,
    )
    .join('');
}
