import { DAY_MS } from '../../paypal/balances.js';
import { Refusal } from '../refusal.js';

const DAYS: Record<string, number | undefined> = { WEEK: 7, BIWK: 14, FRWK: 28 };
const MONTHS: Record<string, number | undefined> = { MONT: 1, QTER: 3, SMYR: 6, YEAR: 12 };

export const PAY_PERIODS = ['DAYS', 'SMMO', ...Object.keys(DAYS), ...Object.keys(MONTHS)];

/** Reads MMDDYYYY as the start of that day in UTC. */
export function readDate(text: string): number {
  const time = Date.parse(text.replace(/^(..)(..)(....)$/, '$3-$1-$2T00:00:00Z'));
  if (Number.isNaN(time) || writeDate(time) !== text)
    throw new Refusal('field', 'START must be a day as MMDDYYYY');
  return time;
}

export function writeDate(time: number): string {
  return new Date(time).toISOString().replace(/^(....)-(..)-(..).*/, '$2$3$1');
}

/** Like `21-May-04 04:47PM`. Scheduled payments run at midnight. */
export function writePaymentTime(time: number): string {
  const [, day, month, year = ''] = new Date(time).toUTCString().split(' ');
  return `${[day, month, year.slice(2)].join('-')} 12:00AM`;
}

function monthsAfter(start: number, months: number): number {
  const date = new Date(start);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  return Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
}

/** When the payment falls due that comes `count` periods after the start. */
export function dueDate(start: number, count: number, period: string, frequency = '1'): number {
  if (period === 'SMMO')
    return monthsAfter(start, Math.floor(count / 2)) + (count % 2) * 15 * DAY_MS;
  const months = MONTHS[period];
  return months
    ? monthsAfter(start, months * count)
    : start + count * (DAYS[period] ?? Number(frequency)) * DAY_MS;
}
