import { z } from 'zod';
import { PayflowCheckoutError } from '../errors.js';
import { DAY, isoTime } from '../time.js';
import { amountSchema } from './amounts.js';

const PERIOD_LENGTHS = {
  daily: { days: 1 },
  weekly: { days: 7 },
  biweekly: { days: 14 },
  semimonthly: { days: 15 },
  four_weekly: { days: 28 },
  monthly: { months: 1 },
  quarterly: { months: 3 },
  semiannual: { months: 6 },
  yearly: { months: 12 },
} as const;

export type Period = keyof typeof PERIOD_LENGTHS;

export const PERIODS = Object.keys(PERIOD_LENGTHS) as [Period, ...Period[]];

export const scheduleSchema = z.strictObject({
  amount: amountSchema,
  period: z.enum(PERIODS, `must be one of: ${PERIODS.join(', ')}`),
  frequency: z.int().min(1).max(365).optional().describe('With `daily`: the days between payments'),
  start: z.iso
    .date()
    .optional()
    .describe('The day of the first payment. Tomorrow at the earliest, in UTC'),
  term: z
    .int()
    .min(0)
    .max(9999)
    .optional()
    .describe('The number of payments. 0, the default, is for no end'),
  maxFailedPayments: z.int().min(0).max(9999).optional(),
  retryDays: z.int().min(0).max(4).optional(),
});

export type Schedule = Omit<z.output<typeof scheduleSchema>, 'amount'> & { amount: number };

const dayOf = (time: number): string => isoTime(time).slice(0, 10);

export function checkStart({ start, period, frequency }: Partial<Schedule>, now: number): void {
  const refuse = (message: string): never => {
    throw new PayflowCheckoutError('invalid_order', message);
  };
  if (frequency !== undefined && period !== 'daily')
    refuse('frequency goes only with the period "daily"');
  if (start === undefined) return;
  if (start <= dayOf(now)) refuse(`The schedule must start after today, not on ${start}`);
  if (period === 'semimonthly' && Number(start.slice(8)) > 15)
    refuse('A semimonthly schedule starts on day 1 to 15');
}

function onePeriodAfter(now: number, { period, frequency = 1 }: Schedule): number {
  const length = PERIOD_LENGTHS[period];
  if ('days' in length) return now + length.days * frequency * DAY;
  const today = new Date(now);
  const [year, month] = [today.getUTCFullYear(), today.getUTCMonth() + length.months];
  // A month after 31 January is the last day of February.
  return Math.min(Date.UTC(year, month, today.getUTCDate()), Date.UTC(year, month + 1, 0));
}

/** The schedule's own start if it is still ahead. Otherwise the first day that is not paid for. */
export function firstPaymentDay(
  schedule: Schedule,
  now: number,
  firstPeriodIsPaid: boolean,
): string {
  if (schedule.start && schedule.start > dayOf(now)) return schedule.start;
  const day = new Date(
    firstPeriodIsPaid && !schedule.start ? onePeriodAfter(now, schedule) : now + DAY,
  );
  if (schedule.period === 'semimonthly' && day.getUTCDate() > 15)
    day.setUTCMonth(day.getUTCMonth() + 1, 1);
  return dayOf(day.getTime());
}
