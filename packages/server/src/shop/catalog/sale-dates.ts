import { quote } from '../../core/index.js';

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

/**
 * Returns every date that three numbers can mean, as `2030-12-31`. With dots, the day comes first,
 * unless the first number is a four-digit year.
 */
function daysOf(first: string, middle: string, last: string, gap: string): string[] {
  const [dayFirst, monthFirst, yearFirst] = [
    [last, middle, first],
    [last, first, middle],
    [first, middle, last],
  ];
  const orders = gap === '.' && first.length < 4 ? [dayFirst] : [dayFirst, monthFirst, yearFirst];
  return orders.flatMap(([year = '', month = '', day = '']) => {
    const date = `${year.length === 2 ? '20' : ''}${year}-${two(month)}-${two(day)}`;
    // The parser takes the 30th of February for a day in March.
    return date.length === 10 && new Date(date).getUTCDate() === Number(day) ? date : [];
  });
}

/** Returns every time that a text can mean. With no time zone, it uses the server's. */
function timesOf(text: string, isEnd: boolean): number[] {
  const [, first = '', gap = '', middle = '', last = '', hour, minute, second, half, zone = ''] =
    MOMENT.exec(withMonthNumber(text)) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const rest = isEnd ? 59 : 0;
  const clock = [hours ?? (isEnd ? 23 : 0), minute ?? rest, second ?? rest].map(two).join(':');
  return daysOf(first, middle, last, gap)
    .map((date) => Date.parse(`${date}T${clock}${zone.replace(/^(utc|z)$/i, 'Z')}`))
    .filter(Number.isFinite)
    .map((time) => (isEnd ? time + 1000 : time));
}

/** The earliest and latest time that a cell can mean. If they differ, `cause` says why. */
export interface Moment {
  earliest: number;
  latest: number;
  cause?: string;
}

/** An end includes the day, minute or second that it names. An empty cell sets no bound. */
export function readMoment(edge: 'start' | 'end', text: string): Moment {
  const never = edge === 'end' ? Infinity : -Infinity;
  const times = text ? timesOf(text, edge === 'end') : [never];
  const cause = (fault: string): string =>
    `the sale's ${edge} ${quote(text)} ${fault}. Write it like 2030-12-31`;
  if (times.length === 0)
    return { earliest: -Infinity, latest: Infinity, cause: cause('is not a date') };
  const [earliest, latest] = [Math.min(...times), Math.max(...times)];
  if (earliest === latest) return { earliest, latest };
  return { earliest, latest, cause: cause('could be more than one day') };
}
