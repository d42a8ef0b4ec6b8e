import type { Extensions, Log, Settings } from '../core/index.js';
import { offersIn, priceCart } from './catalog/catalog.js';
import { tariffFrom } from './rates/tariff.js';
import { downloadLinks } from './receipts/downloads.js';
import { openSheets, type LiveSheets } from './sheets/live-sheets.js';
import { stockLimiter } from './stock/claims.js';

/** Reads the merchant's sheets, and gives the core its prices, shipping, stock and downloads from them. */
export async function openShop(
  settings: Settings,
  log: Log,
): Promise<{ sheets: LiveSheets; extensions: Extensions }> {
  const sheets = await openSheets(settings, log);
  return {
    sheets,
    extensions: {
      priceList: {
        has: (sku) => sheets.catalog.has(sku),
        price: (cart, now) => priceCart(sheets.catalog, cart, now),
        offers: () => offersIn(sheets.catalog),
      },
      tariffOf: (priced) => sheets.rates && tariffFrom(sheets.rates, priced, settings.shipping),
      limiter: stockLimiter(sheets),
      resultLinks: (checkout, language) => downloadLinks(settings, sheets, checkout, language),
    },
  };
}
