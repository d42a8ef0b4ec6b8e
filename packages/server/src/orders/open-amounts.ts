import { PayflowCheckoutError, quote } from '../errors.js';
import { formatAmount, isCurrency, parseAmount, type Currency } from '../money.js';
import { readAmount } from './amounts.js';
import { orderOf, type Order } from './order.js';

/** The range, in minor units, within which a page may name the amount in each currency. */
export type OpenAmounts = Partial<Record<Currency, { least: number; most: number }>>;

/** Reads `USD 1.00-500.00, EUR 1.00-500.00`. */
export function parseOpenAmounts(setting: string): OpenAmounts {
  const ranges: OpenAmounts = {};
  for (const entry of setting.split(',').map((text) => text.trim())) {
    if (entry === '') continue;
    const [, currency, from, to] = /^(\w+)\s+([\d.]+)\s*-\s*([\d.]+)$/.exec(entry) ?? [];
    if (!currency || !from || !to)
      throw new Error(`${quote(entry)} should look like "USD 1.00-500.00"`);
    if (!isCurrency(currency))
      throw new Error(`${quote(currency)} is not a currency that PayPal takes`);
    const [least, most] = [parseAmount(from, currency), parseAmount(to, currency)];
    if (least === 0 || least > most)
      throw new Error(`${quote(entry)} must start above zero and rise`);
    ranges[currency] = { least, most };
  }
  return ranges;
}

export function priceOpenAmount(
  ranges: OpenAmounts,
  { amount, currency, description }: { amount: string; currency: Currency; description?: string },
): Order {
  const range = ranges[currency];
  if (!range) {
    throw new PayflowCheckoutError(
      'amount_not_allowed',
      `This server does not let a page choose an amount in ${currency}. Sell by SKU, or add ${currency} to PAYFLOW_OPEN_AMOUNTS`,
    );
  }
  const unitPrice = readAmount('amount', amount, currency);
  if (unitPrice < range.least || unitPrice > range.most) {
    const [least, most] = [formatAmount(range.least, currency), formatAmount(range.most, currency)];
    throw new PayflowCheckoutError(
      'invalid_amount',
      `The amount must be from ${least} to ${most} ${currency}`,
    );
  }
  return orderOf(currency, [{ name: description?.trim() || 'Payment', unitPrice, quantity: 1 }]);
}
