import { quote } from '../../core/index.js';
import { textOf, type Row } from '../sheets/table.js';
import type { CatalogItem } from './catalog.js';
import { readMoment, type Moment } from './sale-dates.js';
import { isNo, isYes } from './variants.js';

function salePriceOf(
  cells: Row['cells'],
  price: number,
  amount: (field: string) => number,
): number {
  if (textOf(cells.amount_off)) return price - amount('amount_off');
  const percent = textOf(cells.percent_off);
  if (percent) {
    if (!/^\d\d?(\.\d\d?)?$/.test(percent))
      throw new Error(`the discount ${quote(percent)} is not a percentage`);
    return Math.round((price * (10_000 - Math.round(Number(percent) * 100))) / 10_000);
  }
  return /^([-–—]|n\/?a|no(ne)?|null|false)$/i.test(textOf(cells.sale_price))
    ? 0
    : amount('sale_price');
}

function datesOf(cells: Row['cells']): [start: Moment, end: Moment] {
  const range = textOf(cells.sale_dates);
  const [starts = '', ends, more] = range
    ? range.split('/').map(textOf)
    : [textOf(cells.sale_starts), textOf(cells.sale_ends)];
  let cause = `the sale's dates ${quote(range)} must be like 2030-12-01/2030-12-31`;
  if (ends !== undefined && more === undefined) {
    const [start, end] = [readMoment('start', starts), readMoment('end', ends)];
    if (start.earliest < end.latest) return [start, end];
    cause = 'the sale ends before it starts';
  }
  const anyTime = { earliest: -Infinity, latest: Infinity, cause };
  return [anyTime, anyTime];
}

const bound = (time: number): number | undefined => (Number.isFinite(time) ? time : undefined);

/**
 * Returns a row's sale, if it has one. Shops write 0, or the usual price, for no sale. An unclear
 * price or date is returned as `doubt`, not thrown, so that it blocks one item and not the whole
 * shop.
 */
export function readSale(
  cells: Row['cells'],
  usual: number,
  amount: (field: string) => number,
): Pick<CatalogItem, 'sale' | 'doubt'> {
  const mark = cells.on_sale === undefined ? 'yes' : textOf(cells.on_sale);
  if (!mark || isNo(mark)) return {};
  let price: number | undefined;
  let fault: string | undefined;
  try {
    price = salePriceOf(cells, usual, amount);
    if (price <= 0 || price >= usual) return {};
  } catch (error) {
    fault = (error as Error).message;
  }
  if (!isYes(mark) && !/^[x✓✔]$/i.test(mark)) fault ??= `on_sale ${quote(mark)} must be yes or no`;
  const [start, end] = datesOf(cells);
  const cause = fault ?? start.cause ?? end.cause;
  return {
    sale:
      price && !fault && start.latest < end.earliest
        ? { price, from: bound(start.latest), until: bound(end.earliest) }
        : undefined,
    doubt: cause ? { cause, from: bound(start.earliest), until: bound(end.latest) } : undefined,
  };
}
