import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import {
  DAY,
  MINUTE,
  QUARTER_HOUR,
  currencySchema,
  formatAmount,
  isoTime,
  money,
  type Calendar,
  type Clock,
  type Currency,
  type MovementStore,
  type QuarterHourTotal,
} from '../../core/index.js';

const DAYS = 30;

/** No commit that is still to come is dated this far back, even on a server with another clock. */
const SETTLES_IN = 5 * MINUTE;

const sums = z.object({
  payments: z.int().describe('How many payments and captures there were'),
  taken: money,
  returned: money.describe('By refunds and reversals, less the holds that were released'),
  kept: money.describe("What was taken less what was returned, before PayPal's fees"),
});

export const takingsSchema = z.object({
  timeZone: z.string().describe('The time zone of the days'),
  data: z.array(
    sums.extend({
      currency: currencySchema,
      days: z.array(sums.extend({ date: z.iso.date() })).describe('Ending with today'),
    }),
  ),
});

export type Takings = z.infer<typeof takingsSchema>;

function sum(totals: QuarterHourTotal[], currency: Currency): z.infer<typeof sums> {
  let [payments, taken, returned] = [0, 0, 0];
  for (const { type, gross, count, currency: its } of totals) {
    if (its !== currency) continue;
    if (type === 'refund' || type === 'reversal') returned -= gross;
    else [payments, taken] = [payments + count, taken + gross];
  }
  const format = (minor: number): string => formatAmount(minor, currency);
  return {
    payments,
    taken: format(taken),
    returned: format(returned),
    kept: format(taken - returned),
  };
}

/**
 * The last 30 days' takings. Past movements never change their gross, so each is added up only once.
 * The sums are kept by the quarter of an hour, so that one set of them serves every time zone.
 */
export function takingsReader(
  store: MovementStore,
  now: Clock,
): (calendar: Calendar) => Promise<Takings> {
  let settled = { until: 0, totals: [] as QuarterHourTotal[] };

  async function recentTotals(time: number, before: number): Promise<QuarterHourTotal[]> {
    const settledEnd = Math.floor((time - SETTLES_IN) / QUARTER_HOUR) * QUARTER_HOUR;
    // With a day to spare, since the end of summer time makes 30 days longer.
    const oldest = settledEnd - (DAYS + 1) * DAY;
    let totals = settled.totals.filter(({ start }) => start >= oldest);
    let until = Math.max(settled.until, oldest);
    // A day at a time, because a query on SQLite holds up the buyers.
    while (until < settledEnd) {
      const end = Math.min(until + DAY, settledEnd);
      totals = totals.concat(await store.totalsByQuarterHour(until, end));
      until = end;
      await nextTurn();
    }
    settled = { until, totals };
    return totals.concat(await store.totalsByQuarterHour(until, before));
  }

  return async (calendar) => {
    const time = now();
    const today = calendar.date(time);
    const days = Array.from({ length: DAYS }, (_, index) => {
      const date = isoTime(Date.parse(today) - (DAYS - 1 - index) * DAY).slice(0, 10);
      return { date, start: calendar.startOf(date), totals: [] as QuarterHourTotal[] };
    });
    for (const total of await recentTotals(time, calendar.endOf(today)))
      days.findLast(({ start }) => start <= total.start)?.totals.push(total);

    const all = days.flatMap(({ totals }) => totals);
    const data = [...new Set(all.map(({ currency }) => currency))].map((currency) => ({
      currency,
      ...sum(all, currency),
      days: days.map(({ date, totals }) => ({ date, ...sum(totals, currency) })),
    }));
    return { timeZone: calendar.timeZone, data: data.sort((a, b) => b.payments - a.payments) };
  };
}
