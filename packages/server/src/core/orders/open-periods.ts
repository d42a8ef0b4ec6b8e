import { quote } from '../errors.js';
import { languageFor } from '../languages.js';
import { formatAmount } from '../money.js';
import { FieldError, advice } from './advice.js';
import { agreementDescription } from './agreement-terms.js';
import { totalOf, type Order } from './order.js';
import { PERIODS, type Period } from './schedule.js';

/** Each period's length, as a count and a unit. A semimonthly one has two payments in that time. */
const INTERVALS: Record<Period, [number, 'day' | 'week' | 'month' | 'year']> = {
  daily: [1, 'day'],
  weekly: [1, 'week'],
  biweekly: [2, 'week'],
  semimonthly: [1, 'month'],
  four_weekly: [4, 'week'],
  monthly: [1, 'month'],
  quarterly: [3, 'month'],
  semiannual: [6, 'month'],
  yearly: [1, 'year'],
};

export const periodRefusal = (
  code: 'invalid_period' | 'period_not_allowed',
  message: string,
): FieldError => new FieldError(code, message, 'period', advice('choosePeriod'));

/** Returns undefined for a single payment, which is an empty text or `once`. */
export function readPeriod(text = ''): Period | undefined {
  if (text === '' || text === 'once') return undefined;
  const period = PERIODS.find((each) => each === text);
  if (period) return period;
  throw periodRefusal(
    'invalid_period',
    `period ${quote(text)} must be one of: once, ${PERIODS.join(', ')}`,
  );
}

/** Returns `10.00 USD every month`, or `10.00 EUR / 3 Monate`: a slash needs no translation. */
function termsOf(order: Order, period: Period, locale?: string): string {
  const { lang } = languageFor(locale, {});
  const [count, unit] = INTERVALS[period];
  const interval =
    count === 1
      ? new Intl.DisplayNames(lang, { type: 'dateTimeField' }).of(
          unit === 'week' ? 'weekOfYear' : unit,
        )
      : count.toLocaleString(lang, { style: 'unit', unit, unitDisplay: 'long' });
  const times = period === 'semimonthly' ? '2 x ' : '';
  const amount = `${formatAmount(totalOf(order), order.currency)} ${order.currency}`;
  return `${times}${amount} ${lang === 'en' ? 'every' : '/'} ${interval ?? unit}`;
}

/**
 * Makes a page-chosen amount recur. The server writes the terms, and adds the page's description if
 * it fits.
 */
export function repeatOrder(
  order: Order,
  period: Period,
  allowed: Period[],
  locale?: string,
): Order {
  if (!allowed.includes(period)) {
    throw periodRefusal(
      'period_not_allowed',
      `A page may not ask for the period "${period}". Add it to PAYFLOW_OPEN_PERIODS`,
    );
  }
  const terms = termsOf(order, period, locale);
  const purpose = order.description?.replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ').trim();
  const description = agreementDescription.safeParse(purpose && `${terms}: ${purpose}`).data;
  return {
    ...order,
    agreement: {
      type: 'RecurringBilling',
      description: description ?? terms,
      schedule: { amount: totalOf(order), period },
    },
  };
}
