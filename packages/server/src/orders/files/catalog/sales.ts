import { quote } from '../../../errors.js';
import type { Sale } from '../../catalog.js';
import { textOf, type Row } from '../table.js';
import { isNo } from './variants.js';

const MOMENT =
  /^(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:[T ]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([AP]M)? ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

const two = (number: number | string): string => String(number).padStart(2, '0');

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** Turns "31 Dec 2030" and "December 31, 2030" into "2030-12-31". */
function withMonthNumber(text: string): string {
  return text
    .replace(/^([a-z]{3,9})\.? (\d\d?),?/i, '$2 $1')
    .replace(/^(\d\d?)[ -]([a-z]{3,9})[ -](\d{4})/i, (_, day: string, name: string, year: string) =>
      [year, MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1, day].join('-'),
    );
}

/** A time with no zone is the server's. An end includes the day, minute or second that it names. */
function readMoment(field: string, text: string, isEnd: boolean): number | undefined {
  if (!text) return undefined;
  const refusal = (cause: string): Error =>
    new Error(`${field} ${quote(text)} ${cause}. Write it like 2030-12-31`);
  const [, first = '', gap, middle = '', last = '', hour, minute, second, half, zone = ''] =
    MOMENT.exec(withMonthNumber(text)) ?? [];
  let [year, month, day] = [first, middle, last];
  if (last.length === 4) {
    const isDayFirst = gap === '.' || Number(first) > 12;
    if (!isDayFirst && Number(middle) <= 12 && Number(first) !== Number(middle))
      throw refusal('could have the day or the month first');
    [year, month, day] = isDayFirst ? [last, middle, first] : [last, first, middle];
  }
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const rest = isEnd ? 59 : 0;
  const date = `${year}-${two(month)}-${two(day)}`;
  const clock = [hours ?? (isEnd ? 23 : 0), minute ?? rest, second ?? rest].map(two).join(':');
  const time = Date.parse(`${date}T${clock}${zone.replace(/^(utc|z)$/i, 'Z')}`);
  // The parser takes the 30th of February for a day in March.
  if (year.length !== 4 || Number.isNaN(time) || new Date(date).getUTCDate() !== Number(day))
    throw refusal('is not a date');
  return isEnd ? time + 1000 : time;
}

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

/** A row's sale, if it has one. Shops write 0, or the usual price, where there is none. */
export function readSale(
  cells: Row['cells'],
  usual: number,
  amount: (field: string) => number,
): Sale | undefined {
  if (isNo(cells.on_sale)) return undefined;
  const price = salePriceOf(cells, usual, amount);
  if (price <= 0 || price >= usual) return undefined;
  const range = textOf(cells.sale_dates);
  const [starts = '', ends, more] = range
    ? range.split('/').map(textOf)
    : [textOf(cells.sale_starts), textOf(cells.sale_ends)];
  if (ends === undefined || more !== undefined)
    throw new Error(`the sale's dates ${quote(range)} must be like 2030-12-01/2030-12-31`);
  const from = readMoment("the sale's start", starts, false);
  const until = readMoment("the sale's end", ends, true);
  if ((from ?? -Infinity) >= (until ?? Infinity)) throw new Error('the sale ends before it starts');
  return { price, from, until };
}
