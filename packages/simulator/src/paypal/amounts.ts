export const CURRENCIES = new Set(
  'AUD BRL CAD CHF CZK DKK EUR GBP HKD HUF ILS JPY MXN MYR NOK NZD PHP PLN SEK SGD THB TWD USD'.split(
    ' ',
  ),
);
export const WHOLE_CURRENCIES = new Set(['HUF', 'JPY', 'TWD']);

/** Amounts are held in hundredths, whatever the currency. */
export function writeAmount(hundredths: bigint, currency: string): string {
  if (hundredths < 0n) return `-${writeAmount(-hundredths, currency)}`;
  const digits = String(hundredths).padStart(3, '0');
  const units = digits.slice(0, -2);
  return WHOLE_CURRENCIES.has(currency) ? units : `${units}.${digits.slice(-2)}`;
}
