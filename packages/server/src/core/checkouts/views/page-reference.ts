import type { PriceSource } from '../../orders/pricing.js';

/** Whether the reference can only have come from the page, where a buyer can write any. */
export function isPagesReference({ pricedBy }: { pricedBy: PriceSource }): boolean {
  return pricedBy === 'page' || pricedBy === 'catalog';
}
