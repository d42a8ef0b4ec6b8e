import { PayflowCheckoutError, quote } from '../errors.js';
import { formatAmount, isCurrency, parseAmount, type Currency } from '../money.js';
import { FieldError, advice } from './advice.js';
import type { Options } from './buyer-words.js';
import { orderOf, type Order } from './order.js';
import { plainDigits, readTypedAmount } from './typed-numbers.js';
import { AMBIGUOUS, partsOfAmount } from './written-amounts.js';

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

/** A typed amount as a decimal string. One that is so already, or cannot be read, stays as it is. */
export function decimalAmount(text: string, currency?: Currency): string {
  if (!currency || /^\d+(\.\d+)?$/.test(text)) return text;
  try {
    return formatAmount(readTypedAmount(text, currency), currency);
  } catch {
    return text;
  }
}

interface OpenAmount {
  amount?: string;
  description?: string;
  options?: Options;
  noShipping?: boolean;
}

export function priceOpenAmount(
  ranges: OpenAmounts,
  currency: Currency,
  { amount = '', description, options, noShipping }: OpenAmount,
): Order {
  const range = ranges[currency];
  if (!range) {
    throw new PayflowCheckoutError(
      'amount_not_allowed',
      `This server does not let a page choose an amount in ${currency}. Sell by SKU, or add ${currency} to PAYFLOW_OPEN_AMOUNTS`,
    );
  }
  const [least, most] = [formatAmount(range.least, currency), formatAmount(range.most, currency)];
  const refusal = (message: string, key: string): FieldError =>
    new FieldError('invalid_amount', message, 'amount', ({ text, money, number }) =>
      text(key, {
        least: money(least, currency),
        most: money(most, currency),
        example: number(most),
      }),
    );

  let unitPrice: number;
  try {
    unitPrice = readTypedAmount(amount, currency);
  } catch (error) {
    const { message } = error as Error;
    const { digits } = partsOfAmount(plainDigits(amount.slice(0, 100)));
    if (!AMBIGUOUS.test(digits))
      throw refusal(message, amount.trim() ? 'rewriteAmount' : 'enterAmount');
    const key = digits.includes(',') ? 'dropComma' : 'dropPoint';
    const example = digits.replace(/\D/, '');
    throw new FieldError('invalid_amount', message, 'amount', advice(key, { example }));
  }
  if (unitPrice < range.least || unitPrice > range.most)
    throw refusal(`The amount must be from ${least} to ${most} ${currency}`, 'enterAmount');
  const name = description?.trim() || 'Payment';
  return {
    ...orderOf(currency, [{ name, unitPrice, quantity: 1, options }]),
    // Only an open amount takes the page's description. Otherwise a buyer could pay for a mug, and
    // have PayPal tell the merchant that it was a teapot.
    description,
    digital: noShipping,
  };
}
