import { z } from 'zod';
import { PayflowCheckoutError, quote, type ErrorCode } from '../errors.js';
import { AmountError, CURRENCIES, parseAmount, type Currency } from '../money.js';

export const currencySchema = z.enum(CURRENCIES, {
  error: ({ input }) =>
    `${typeof input === 'string' ? `${quote(input)} ` : ''}must be one of ${CURRENCIES.join(', ')}`,
});
export const amountSchema = z.string('must be a decimal string, like "12.50"');

/** Reads one amount of a request or an order into minor units. */
export function readAmount(
  field: string,
  text: string,
  currency: Currency,
  code: ErrorCode = 'invalid_amount',
): number {
  try {
    return parseAmount(text, currency);
  } catch (error) {
    if (!(error instanceof AmountError)) throw error;
    throw new PayflowCheckoutError(code, `${field} ${error.message}`);
  }
}

/** Other systems write a coupon as a negative line, so the refusal says where it goes here. */
export function readOrderAmount(field: string, text: string, currency: Currency): number {
  if (!/^[-−]\s*\d/.test(text)) return readAmount(field, text, currency, 'invalid_order');
  throw new PayflowCheckoutError(
    'invalid_order',
    `${field} ${quote(text)} is negative: put what is taken off in the order's discount, with no minus sign`,
  );
}

export function readPositiveAmount(field: string, text: string, currency: Currency): number {
  const amount = readAmount(field, text, currency);
  if (amount === 0)
    throw new PayflowCheckoutError('invalid_amount', `${field} must be more than zero`);
  return amount;
}
