import { quote } from '../errors.js';
import type { Currency } from '../money.js';
import { readAmount } from './amounts.js';

/** The signs that may stand for each currency besides its code, in lower case. */
export const CURRENCY_SIGNS: Record<Currency, string> = {
  AUD: '$ a$ au$',
  BRL: 'r$',
  CAD: '$ c$ ca$',
  CHF: 'fr fr. sfr sfr.',
  CZK: 'kč',
  DKK: 'kr kr.',
  EUR: '€',
  GBP: '£',
  HKD: '$ hk$',
  HUF: 'ft',
  ILS: '₪',
  JPY: '¥ jp¥ 円',
  MXN: '$ mx$',
  MYR: 'rm',
  NOK: 'kr kr.',
  NZD: '$ nz$',
  PHP: '₱',
  PLN: 'zł',
  SEK: 'kr kr.',
  SGD: '$ s$',
  THB: '฿',
  TWD: '$ nt$ 元',
  USD: '$ us$ $us',
};

export type DecimalMark = '.' | ',';

/** `1,234` and `1.234` are each a thousand in one country and about one in another. */
export const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

const GROUPED = { '.': /^[1-9]\d{0,2}([ ',]\d{3})+$/, ',': /^[1-9]\d{0,2}([ '.]\d{3})+$/ };

export function partsOfAmount(text: string): { digits: string; signs: string[] } {
  const plain = text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replaceAll('’', "'");
  // "12.-" is a way to write 12.00.
  const [, before = '', digits = '', after = ''] =
    /^(\D*?)((?<!\p{L})[.,]\d+|\d(?:[\d.,' ]*\d)?)(?:[.,][-–])?(\D*)$/u.exec(plain) ?? [];
  return {
    digits,
    signs: [before, after].map((sign) => sign.trim().toLowerCase()).filter(Boolean),
  };
}

/** The decimal mark that an amount shows by itself, if it does. */
export function decimalMarkIn(digits: string): DecimalMark | undefined {
  const marks = digits.replace(/[^.,]/g, '');
  const last = marks.at(-1) as DecimalMark | undefined;
  if (!last || AMBIGUOUS.test(digits)) return undefined;
  return marks.endsWith(last + last) ? (last === '.' ? ',' : '.') : last;
}

/** Reads an amount as a person or a spreadsheet writes it. It never guesses. */
export function readWrittenAmount(
  field: string,
  text: string,
  currency: Currency,
  fileMark?: DecimalMark,
): number {
  const refuse = (cause: string): never => {
    throw new Error(`${field} ${quote(text)} ${cause}`);
  };
  const { digits, signs } = partsOfAmount(text);
  // Raised cents and footnote marks would pass for plain digits: 12⁹⁹ for 1299.
  if (!digits || /\p{No}/u.test(text)) refuse('is not an amount: write it like "12.50"');
  const unknownSign = signs.find(
    (sign) =>
      sign !== currency.toLowerCase() && !CURRENCY_SIGNS[currency].split(' ').includes(sign),
  );
  if (unknownSign)
    refuse(
      /[-−(]/.test(unknownSign)
        ? 'must not be negative'
        : `has ${quote(unknownSign)}, which is no sign of ${currency}`,
    );

  // Japan and Taiwan group with commas, and their prices have no decimals that could show it.
  const groupsWithCommas = currency === 'JPY' || currency === 'TWD';
  const mark =
    decimalMarkIn(digits) ??
    fileMark ??
    (groupsWithCommas && digits.includes(',') ? '.' : undefined);
  if (!mark && AMBIGUOUS.test(digits)) {
    refuse(
      `could have a thousands separator or three decimals. Write ${digits.replace(/\D/, '')} if it is a whole number`,
    );
  }
  const [whole = '', fraction, more] = digits.split(mark ?? '.');
  if (more !== undefined || !(/^\d*$/.test(whole) || GROUPED[mark ?? '.'].test(whole)))
    refuse('is not an amount: write it like "12.50"');
  // Databases export four decimals, as in 12.5000. In Japan and Taiwan, 1,0000 is ten thousand.
  const mayBeMyriads = groupsWithCommas && mark === ',';
  const kept = mayBeMyriads ? fraction : fraction?.replace(/^(\d\d)0{2,}$/, '$1');
  const decimals = kept === undefined ? '' : `.${kept}`;
  return readAmount(field, (whole.replace(/\D/g, '') || '0') + decimals, currency);
}
