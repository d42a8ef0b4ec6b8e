import { isCurrency, quote } from '../../../core/index.js';
import type { Layout } from '../table.js';

const AMOUNT_COLUMNS = ['price', 'tax', 'shipping', 'recurring_price', 'free_over', 'tax_rate'];

const isAmount = (column: string): boolean => AMOUNT_COLUMNS.includes(column);

const looksLikeAmount = (text = ''): boolean => /^\D{0,4}\d[\d.,' ]*\D{0,4}$/.test(text);

/**
 * True if extra cells may have shifted an amount: an unquoted delimiter moves every later cell
 * along. A shift before the currency column needs no check here, because it makes the currency
 * invalid.
 */
function hasSurplus(columns: string[], cells: string[]): boolean {
  const currency = columns.indexOf('currency');
  const unguarded = columns.findIndex((column, index) => index > currency && isAmount(column));
  return (
    cells.length > columns.length &&
    cells.slice(unguarded < 0 ? columns.length : unguarded).some(Boolean)
  );
}

/**
 * Finds an unquoted `12,50` or `1,250.00` split over two cells, if the row also looks wrong
 * otherwise.
 */
function splitAmount(columns: string[], cells: string[]): string | undefined {
  for (const [index, column] of columns.entries()) {
    const [left = '', right = ''] = cells.slice(index);
    const next = columns[index + 1];
    const fits = /^[^.,]*\d(\.\d{3})*$/.test(left) && /^(\d\d|\d{3}(\.\d+)?)$/.test(right);
    const isDoubtful =
      cells.length !== columns.length || !next || next === 'description' || right.startsWith('0');
    const isSplitRate = column === 'tax_rate' && /^\d+,\d+ ?%$/.test(`${left},${right}`);
    if (isSplitRate || (isAmount(column) && fits && isDoubtful)) return `${left},${right}`;
  }
  return undefined;
}

/**
 * An unclosed quote runs on to the next one, and the item gets the price of a later row. Such a
 * cell holds a price where a row would have it, which prose of several lines does not.
 */
function hasSwallowedRow(columns: string[], cells: string[], delimiter: string): boolean {
  const price = columns.indexOf(columns.includes('price') ? 'price' : 'shipping');
  const currency = columns.indexOf('currency');
  const isPriced = (parts: string[], line: number, column: number): boolean => {
    if (currency >= 0)
      return parts.some(
        (part, at) =>
          isCurrency(part.toUpperCase()) && looksLikeAmount(parts[at + price - currency]),
      );
    if (line === 0) return column < price && parts.slice(1).some(looksLikeAmount);
    return looksLikeAmount(parts[price]) && !parts.slice(1).every(looksLikeAmount);
  };
  return cells.some(
    (cell, column) =>
      cell.includes('\n') &&
      cell.split('\n').some((text, line) =>
        isPriced(
          text.split(delimiter).map((part) => part.trim()),
          line,
          column,
        ),
      ),
  );
}

/** Returns why a row's amounts may be in the wrong columns, as happens in files typed by hand. */
export function whyShifted(
  columns: string[],
  cells: string[],
  delimiter: string,
  { source, isOftenTyped }: Layout,
): string | undefined {
  if (!source && hasSwallowedRow(columns, cells, delimiter))
    return 'a double quote is not closed, so the next row became part of this one';
  if (hasSurplus(columns, cells))
    return `it has more cells than the header. Put a value that holds ${JSON.stringify(delimiter)} in double quotes`;
  const maySplit = delimiter === ',' && (!source || isOftenTyped);
  const amount = maySplit ? splitAmount(columns, cells) : undefined;
  return (
    amount &&
    `${quote(amount)} could be one amount or two cells. Put it in double quotes, or add ".00" to the first`
  );
}
