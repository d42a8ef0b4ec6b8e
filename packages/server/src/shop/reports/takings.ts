import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import {
  DAY,
  MINUTE,
  currencySchema,
  formatAmount,
  isoTime,
  money,
  type Clock,
  type Currency,
  type DayTotal,
  type MovementStore,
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
  data: z.array(
    sums.extend({
      currency: currencySchema,
      days: z.array(sums.extend({ date: z.iso.date() })).describe('In UTC, ending with today'),
    }),
  ),
});

export type Takings = z.infer<typeof takingsSchema>;

function sum(totals: DayTotal[], currency: Currency): z.infer<typeof sums> {
  let [payments, taken, returned] = [0, 0, 0];
  for (const { type, gross, count } of totals) {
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

/** The last 30 days' takings. Past movements never change their gross, so each is added up only once. */
export function takingsReader(store: MovementStore, now: Clock): () => Promise<Takings> {
  let settled = { until: 0, totals: new Map<string, DayTotal>() };

  async function totalsSince(firstDay: number, time: number): Promise<DayTotal[]> {
    const totals = new Map([...settled.totals].filter(([, { day }]) => day >= firstDay));
    let until = Math.max(settled.until, firstDay * DAY);
    // A day at a time, because a query on SQLite holds up the buyers.
    while (until < time - SETTLES_IN) {
      const end = Math.min(until + DAY, time - SETTLES_IN);
      for (const total of await store.totalsByDay(until, end)) {
        const key = `${total.day} ${total.currency} ${total.type}`;
        const { gross = 0, count = 0 } = totals.get(key) ?? {};
        totals.set(key, { ...total, gross: gross + total.gross, count: count + total.count });
      }
      until = end;
      await nextTurn();
    }
    settled = { until, totals };
    return [...totals.values(), ...(await store.totalsByDay(until, (firstDay + DAYS) * DAY))];
  }

  return async () => {
    const time = now();
    const firstDay = Math.floor(time / DAY) - DAYS + 1;
    const totals = await totalsSince(firstDay, time);
    const data = [...new Set(totals.map(({ currency }) => currency))].map((currency) => {
      const own = totals.filter((total) => total.currency === currency);
      const days = Array.from({ length: DAYS }, (_, index) => ({
        date: isoTime((firstDay + index) * DAY).slice(0, 10),
        ...sum(
          own.filter(({ day }) => day === firstDay + index),
          currency,
        ),
      }));
      return { currency, ...sum(own, currency), days };
    });
    return { data: data.sort((a, b) => b.payments - a.payments) };
  };
}
