import { z } from 'zod';
import { DAY } from '../time.js';
import { moment } from './paging.js';

/** A date names a whole day, in UTC. */
export const endOf = (time: string): number => Date.parse(time) + (time.includes('T') ? 1 : DAY);

/** A period for which the movements of money are listed. */
export const periodQuery = z
  .strictObject({
    from: moment.optional().describe('The first day, in UTC, or an ISO time'),
    to: moment.optional().describe('The last day, in UTC, or an ISO time. It is included'),
  })
  .refine(({ from, to }) => !from || !to || Date.parse(from) < endOf(to), {
    path: ['to'],
    error: 'must not come before the first day',
  });
