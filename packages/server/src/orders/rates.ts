import type { Currency } from '../money.js';

/** One row of the rates file. Amounts are in minor units. */
export interface Rate {
  /** Two capitals, or `*` for every country that has no row of its own. */
  country: string;
  /** In capitals, as PayPal writes it. */
  state?: string;
  label: string;
  currency: Currency;
  /** For the whole order. */
  shipping: number;
  /** Shipping is free once the items come to this. */
  freeOver?: number;
  /** In millionths, so 7.25% is 72,500. */
  taxRate: number;
  taxesShipping: boolean;
}
