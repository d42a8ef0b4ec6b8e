import { formatAmount, type Currency } from '../../money.js';
import type { Quote } from '../quote.js';
import { billOf, type Bill } from './review.js';

export interface QuoteView {
  /** The lines and `charges` together, which is what PayPal's page would show. */
  amount: string;
  currency: Currency;
  items: { sku?: string; name: string; quantity: number; unitPrice: string; amount: string }[];
  charges: Bill['charges'];
  dependsOnAddress?: true;
}

export function viewQuote({ order, dependsOnAddress }: Quote): QuoteView {
  const { currency } = order;
  const { total, charges } = billOf(order);
  return {
    amount: total,
    currency,
    items: order.items.map(({ sku, name, quantity, unitPrice }) => ({
      sku,
      name,
      quantity,
      unitPrice: formatAmount(unitPrice, currency),
      amount: formatAmount(unitPrice * quantity, currency),
    })),
    charges,
    dependsOnAddress: dependsOnAddress || undefined,
  };
}
