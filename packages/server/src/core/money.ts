/** The currencies of Express Checkout, each with the number of decimals that PayPal takes. */
const DECIMALS = {
  AUD: 2,
  BRL: 2,
  CAD: 2,
  CHF: 2,
  CZK: 2,
  DKK: 2,
  EUR: 2,
  GBP: 2,
  HKD: 2,
  HUF: 0,
  ILS: 2,
  JPY: 0,
  MXN: 2,
  MYR: 2,
  NOK: 2,
  NZD: 2,
  PHP: 2,
  PLN: 2,
  SEK: 2,
  SGD: 2,
  THB: 2,
  TWD: 0,
  USD: 2,
} as const;

export type Currency = keyof typeof DECIMALS;

export const CURRENCIES = Object.keys(DECIMALS) as [Currency, ...Currency[]];

/** In minor units. The gateway's amounts have at most nine digits. */
export const MAX_AMOUNT = 999_999_999;

/** The message starts with the offending text, so that a caller can put the field's name first. */
export class AmountError extends Error {
  override name = 'AmountError';
}

export function isCurrency(code: string): code is Currency {
  return Object.hasOwn(DECIMALS, code);
}

/** Turns a decimal string into minor units. Never rounds: `"8000.00"` is yen, `"8000.50"` is not. */
export function parseAmount(text: string, currency: Currency): number {
  const decimals = DECIMALS[currency];
  const quoted = JSON.stringify(text.slice(0, 40));
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined) {
    throw new AmountError(
      `${quoted} is not an amount: write it like "${formatAmount(1250, currency)}"`,
    );
  }
  // Three decimals are refused even as zeros, because "1.000" may mean a thousand.
  if (fraction.length > 2 || /[1-9]/.test(fraction.slice(decimals))) {
    const allowed = decimals === 0 ? 'whole amounts only' : `at most ${decimals}`;
    throw new AmountError(`${quoted} has more decimals than ${currency} allows (${allowed})`);
  }
  const minor = Number(whole + fraction.padEnd(decimals, '0').slice(0, decimals));
  if (minor > MAX_AMOUNT) {
    throw new AmountError(
      `${quoted} is above the gateway's limit of ${formatAmount(MAX_AMOUNT, currency)} ${currency}`,
    );
  }
  return minor;
}

/** Reads an amount of PayPal's, which may have a sign. One that cannot be read counts as absent. */
export function parseSignedAmount(
  text: string | undefined,
  currency: Currency,
): number | undefined {
  if (text === undefined) return undefined;
  try {
    return text.startsWith('-')
      ? -parseAmount(text.slice(1), currency)
      : parseAmount(text, currency);
  } catch {
    return undefined;
  }
}

/** Turns minor units into a decimal string: `"12.50"`, or `"8000"` for yen. */
export function formatAmount(minor: number, currency: Currency): string {
  if (!Number.isSafeInteger(minor)) throw new AmountError(`${minor} is not in whole minor units`);
  const decimals = DECIMALS[currency];
  const digits = String(Math.abs(minor)).padStart(decimals + 1, '0');
  const sign = minor < 0 ? '-' : '';
  return decimals === 0
    ? sign + digits
    : `${sign}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}
