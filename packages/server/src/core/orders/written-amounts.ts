import { quote } from '../errors.js';
import { isCurrency, type Currency } from '../money.js';
import { currencySchema, readAmount } from './amounts.js';
import { textOf, type Header, type Layout, type Row } from '../../shop/sheets/table.js';

/** Besides its own code, in lower case. */
const SIGNS: Record<Currency, string> = {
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
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;

const GROUPED = { '.': /^[1-9]\d{0,2}([ ',]\d{3})+$/, ',': /^[1-9]\d{0,2}([ '.]\d{3})+$/ };

function partsOf(text: string): { digits: string; signs: string[] } {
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
function markOf(digits: string): DecimalMark | undefined {
  const marks = digits.replace(/[^.,]/g, '');
  const last = marks.at(-1) as DecimalMark | undefined;
  if (!last || AMBIGUOUS.test(digits)) return undefined;
  return marks.endsWith(last + last) ? (last === '.' ? ',' : '.') : last;
}

/** The decimal mark of a file, if all the amounts in these fields that show one agree. */
export function decimalMarkOf(rows: Row[], fields: string[]): DecimalMark | undefined {
  const amounts = rows.flatMap(({ cells }) =>
    fields.map((field) => cells[field]).filter((cell) => typeof cell === 'string'),
  );
  const [mark, other] = new Set(amounts.flatMap((text) => markOf(partsOf(text).digits) ?? []));
  return other ? undefined : mark;
}

/** The currency of an amount that spells out its code, as in `19.00 USD`. */
function currencyIn(cell: unknown): Currency | undefined {
  return partsOf(textOf(cell))
    .signs.map((sign) => sign.toUpperCase())
    .find(isCurrency);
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
  const { digits, signs } = partsOf(text);
  // Raised cents and footnote marks would pass for plain digits: 12⁹⁹ for 1299.
  if (!digits || /\p{No}/u.test(text)) refuse('is not an amount: write it like "12.50"');
  const stranger = signs.find(
    (sign) => sign !== currency.toLowerCase() && !SIGNS[currency].split(' ').includes(sign),
  );
  if (stranger)
    refuse(
      /[-−(]/.test(stranger)
        ? 'must not be negative'
        : `has ${quote(stranger)}, which is no sign of ${currency}`,
    );

  // Japan and Taiwan group with commas, and their prices have no decimals that could show it.
  const groupsWithCommas = currency === 'JPY' || currency === 'TWD';
  const mark =
    markOf(digits) ?? fileMark ?? (groupsWithCommas && digits.includes(',') ? '.' : undefined);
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

/** Reads a cell's amount into minor units. An empty cell is 0, and a number has only one reading. */
export function readAmountCell(
  field: string,
  cell: unknown,
  currency: Currency,
  fileMark?: DecimalMark,
): number {
  const text = textOf(cell);
  if (!text) return 0;
  return typeof cell === 'number'
    ? readAmount(field, text, currency)
    : readWrittenAmount(field, text, currency, fileMark);
}

/** A row's currency: from its own cell, or else from its amount, or else the fallback. */
export function readCurrency(cell: unknown, amount: unknown, fallback?: Currency): Currency {
  const code = textOf(cell).toUpperCase() || (currencyIn(amount) ?? fallback);
  if (!code)
    throw new Error('it names no currency. Fill a currency column, or set PAYFLOW_CURRENCY');
  const { data, error } = currencySchema.safeParse(code);
  if (error) throw new Error(`currency: ${String(error.issues[0]?.message)}`);
  return data;
}

/** A heading such as "Price (£)" must not stand over amounts that are read as dollars. */
export function checkSignIn(
  { headings, fields }: Header<Layout>,
  field: string,
  entries: { currency: Currency }[],
): void {
  const heading = headings[fields.get(field) ?? -1] ?? '';
  const sign = /\p{Sc}/u.exec(heading.normalize('NFKC'))?.[0];
  const stranger = sign && entries.find(({ currency }) => !SIGNS[currency].includes(sign));
  if (stranger)
    throw new Error(
      `the heading ${quote(heading)} has no sign of ${stranger.currency}. Add a currency column, or mend PAYFLOW_CURRENCY`,
    );
}
