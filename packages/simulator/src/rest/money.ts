import { z } from 'zod';
import { CURRENCIES, WHOLE_CURRENCIES, writeAmount } from '../paypal/amounts.js';
import { refusal } from './problem.js';

export const moneySchema = z.strictObject({
  currency_code: z.string().length(3),
  value: z
    .string()
    .max(32)
    .regex(/^-?(?:\d+|\d*\.\d+)$/),
});

export type Money = z.infer<typeof moneySchema>;

export function money(hundredths: bigint, currency: string): Money {
  return { currency_code: currency, value: writeAmount(hundredths, currency) };
}

/** In hundredths. Orders and Payments have different names for decimals in a currency with none. */
export function readMoney({ currency_code: currency, value }: Money, wholeIssue: string): bigint {
  if (!CURRENCIES.has(currency))
    throw refusal('INVALID_CURRENCY_CODE', `The account does not take ${currency}.`);
  const [units = '', decimals = ''] = value.replace('-', '').split('.');
  if (decimals && WHOLE_CURRENCIES.has(currency))
    throw refusal(wholeIssue, `${currency} has no decimals.`);
  if (decimals.length > 2) throw refusal('DECIMAL_PRECISION', `${value} has over two decimals.`);
  const hundredths = BigInt(units + decimals.padEnd(2, '0'));
  return value.startsWith('-') ? -hundredths : hundredths;
}
