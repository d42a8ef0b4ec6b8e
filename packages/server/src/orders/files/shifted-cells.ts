import { quote } from '../../errors.js';
import { isCurrency } from '../../money.js';

export const AMOUNT_COLUMNS = ['price', 'tax', 'shipping', 'recurring_price'] as const;

const isAmount = (column?: string): boolean => AMOUNT_COLUMNS.some((name) => name === column);

/** A delimiter in unquoted text moves every later cell along. Up to the currency, that would show there. */
function hasSurplus(columns: string[], cells: string[]): boolean {
  const currency = columns.indexOf('currency');
  const unguarded = columns.findIndex((column, index) => index > currency && isAmount(column));
  return (
    cells.length > columns.length &&
    cells.slice(unguarded < 0 ? columns.length : unguarded).some(Boolean)
  );
}

/** Two cells that look like the halves of an unquoted `12,50` or `1,250.00`, in a row that gives cause for doubt. */
function splitAmount(columns: string[], cells: string[]): string | undefined {
  for (const [index, column] of columns.entries()) {
    const [left = '', right = ''] = cells.slice(index);
    const next = columns[index + 1];
    const fits = /^[^.,]*\d(\.\d{3})*$/.test(left) && /^(\d\d|\d{3}(\.\d+)?)$/.test(right);
    const isDoubtful =
      cells.length !== columns.length || !next || next === 'description' || right.startsWith('0');
    if (isAmount(column) && fits && isDoubtful) return `${left},${right}`;
  }
  return undefined;
}

/** An unclosed quote runs on to the next one, and the item gets the price of a later row. */
function hasSwallowedRow(cell: string, delimiter: string): boolean {
  if (!cell.includes('\n') || !cell.includes(delimiter)) return false;
  return cell
    .split(delimiter)
    .flatMap((part) => part.split('\n'))
    .some((part) => isCurrency(part.trim().toUpperCase()));
}

/** Why a row's amounts may not be under their own headings, as happens in files typed by hand. */
export function shiftIn(columns: string[], cells: string[], delimiter: string): string | undefined {
  if (cells.some((cell) => hasSwallowedRow(cell, delimiter)))
    return 'a double quote is not closed, so the next row became part of this one';
  if (hasSurplus(columns, cells))
    return `it has more cells than the header. Put a value that holds ${JSON.stringify(delimiter)} in double quotes`;
  const amount = delimiter === ',' ? splitAmount(columns, cells) : undefined;
  return (
    amount &&
    `${quote(amount)} could be one amount or two cells. Put it in double quotes, or add ".00" to the first`
  );
}
