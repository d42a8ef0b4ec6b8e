import {
  CURRENCY_SIGNS,
  currencySchema,
  decimalMarkIn,
  isCurrency,
  partsOfAmount,
  quote,
  readAmount,
  readWrittenAmount,
  type Currency,
  type DecimalMark,
} from '../../core/index.js';
import { textOf, type Header, type Layout, type Row } from './table.js';

/** The decimal mark of a file, if all the amounts in these fields that show one agree. */
export function decimalMarkOf(rows: Row[], fields: string[]): DecimalMark | undefined {
  const amounts = rows.flatMap(({ cells }) =>
    fields.map((field) => cells[field]).filter((cell) => typeof cell === 'string'),
  );
  const [mark, other] = new Set(
    amounts.flatMap((text) => decimalMarkIn(partsOfAmount(text).digits) ?? []),
  );
  return other ? undefined : mark;
}

/** The currency of an amount that spells out its code, as in `19.00 USD`. */
function currencyIn(cell: unknown): Currency | undefined {
  return partsOfAmount(textOf(cell))
    .signs.map((sign) => sign.toUpperCase())
    .find(isCurrency);
}

/** Reads a cell's amount into minor units. An empty cell is 0. A numeric cell ignores `fileMark`. */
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

/** Throws if a heading's currency sign, as in "Price (£)", does not fit the currency of a row. */
export function checkCurrencySign(
  { headings, fields }: Header<Layout>,
  field: string,
  entries: { currency: Currency }[],
): void {
  const heading = headings[fields.get(field) ?? -1] ?? '';
  const sign = /\p{Sc}/u.exec(heading.normalize('NFKC'))?.[0];
  const mismatch = sign && entries.find(({ currency }) => !CURRENCY_SIGNS[currency].includes(sign));
  if (mismatch)
    throw new Error(
      `the heading ${quote(heading)} has no sign of ${mismatch.currency}. Add a currency column, or mend PAYFLOW_CURRENCY`,
    );
}
