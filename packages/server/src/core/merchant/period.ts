import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { timeZoneSchema } from '../settings-schema.js';
import { Calendar } from '../time-zone.js';
import { moment } from './paging.js';

export const timeZoneQuery = z.strictObject({
  timeZone: timeZoneSchema
    .optional()
    .describe('Whose days are meant, like America/Los_Angeles. Default: PAYFLOW_TIME_ZONE, or UTC'),
});

/** A period for which the movements of money are listed. */
export const periodQuery = z.strictObject({
  from: moment.optional().describe('The first day, or an ISO time'),
  to: moment.optional().describe('The last day, or an ISO time. It is included'),
  ...timeZoneQuery.shape,
});

export interface ReportPeriod {
  calendar: Calendar;
  start?: number;
  /** The first moment after the period. */
  end?: number;
}

/** Throws if `query` is no `periodQuery`. */
export function readReportPeriod(query: unknown, defaultTimeZone?: string): ReportPeriod {
  const { from, to, timeZone = defaultTimeZone } = parseInput(periodQuery, query);
  const calendar = new Calendar(timeZone);
  const start = from ? calendar.startOf(from) : undefined;
  const end = to ? calendar.endOf(to) : undefined;
  if ((start ?? -Infinity) >= (end ?? Infinity))
    throw new PayflowCheckoutError('invalid_request', 'to: must not come before the first day');
  return { calendar, start, end };
}
