import {
  FieldError,
  PayflowCheckoutError,
  advice,
  quote,
  type CountedClaim,
  type Limiter,
} from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';

/** Databases hold these keys, so the prefix never changes. */
const PREFIX = 'sku:';

export const stockKeyOf = (sku: string): string => PREFIX + sku;

/** Makes an order claim its units of each item whose stock is counted. */
export function stockLimiter(sheets: Sheets): Limiter {
  return {
    claimsOf({ items }, earlier) {
      const claims = new Map<string, CountedClaim>();
      for (const { sku, quantity } of items) {
        if (sku === undefined) continue;
        const key = stockKeyOf(sku);
        const item = sheets.catalog.get(sku);
        // An item that has left the catalogue keeps its limit: a merchant deletes a row because it is sold.
        const limit = item ? item.stock : earlier.find((claim) => claim.key === key)?.limit;
        if (limit !== undefined)
          claims.set(key, { key, limit, quantity: quantity + (claims.get(key)?.quantity ?? 0) });
      }
      return [...claims.values()];
    },
    refusalOf({ key }, left) {
      const sku = key.slice(PREFIX.length);
      if (left <= 0) return new PayflowCheckoutError('sold_out', `SKU ${quote(sku)} is sold out`);
      return new FieldError(
        'sold_out',
        `SKU ${quote(sku)} has only ${left} left`,
        `quantity[${sku}]`,
        advice('onlyLeft', { name: sheets.catalog.get(sku)?.name ?? sku, count: String(left) }),
      );
    },
  };
}
