import { CURRENCIES, WHOLE_CURRENCIES } from '../paypal/amounts.js';
import { Refusal } from './refusal.js';

/** Nine digits at most, with two decimals or none. */
const AMOUNT = /^(-?)(?:(\d{1,7})\.(\d\d)|(\d{1,9}))$/;

export function readCurrency(code = 'USD'): string {
  if (!CURRENCIES.has(code)) throw new Refusal('currency', code);
  return code;
}

/** Gives hundredths whatever the currency, since `1000` and `1000.00` yen both pass. */
export function readAmount(name: string, text: string, currency: string): bigint {
  const match = AMOUNT.exec(text);
  if (!match) throw new Refusal('amount', `${name} must look like 12.50, in nine digits at most`);
  const [, sign = '', units, decimals = '00', wholeUnits] = match;
  if (decimals !== '00' && WHOLE_CURRENCIES.has(currency)) {
    throw new Refusal('amount', `${name} has a fraction, and ${currency} has none`);
  }
  return BigInt(`${sign}${units ?? wholeUnits ?? ''}${decimals}`);
}
