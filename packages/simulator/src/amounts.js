import { Refusal } from './refusal.js';
const CURRENCIES = new Set('AUD BRL CAD CHF CZK DKK EUR GBP HKD HUF ILS JPY MXN MYR NOK NZD PHP PLN SEK SGD THB TWD USD'.split(' '));
const WHOLE_CURRENCIES = new Set(['HUF', 'JPY', 'TWD']);
/** Nine digits at most, with two decimals or none. */
const AMOUNT = /^(-?)(?:(\d{1,7})\.(\d\d)|(\d{1,9}))$/;
export function readCurrency(code = 'USD') {
    if (!CURRENCIES.has(code))
        throw new Refusal('currency', code);
    return code;
}
/** Amounts are held in hundredths whatever the currency, since `1000` and `1000.00` yen both pass. */
export function readAmount(name, text, currency) {
    const match = AMOUNT.exec(text);
    if (!match)
        throw new Refusal('amount', `${name} must look like 12.50, in nine digits at most`);
    const [, sign = '', units, decimals = '00', wholeUnits] = match;
    if (decimals !== '00' && WHOLE_CURRENCIES.has(currency)) {
        throw new Refusal('amount', `${name} has a fraction, and ${currency} has none`);
    }
    return BigInt(`${sign}${units ?? wholeUnits ?? ''}${decimals}`);
}
export function writeAmount(hundredths, currency) {
    if (hundredths < 0n)
        return `-${writeAmount(-hundredths, currency)}`;
    const digits = String(hundredths).padStart(3, '0');
    const units = digits.slice(0, -2);
    return WHOLE_CURRENCIES.has(currency) ? units : `${units}.${digits.slice(-2)}`;
}
