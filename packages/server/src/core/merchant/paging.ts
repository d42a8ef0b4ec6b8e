import { z } from 'zod';
import { ID_PATTERN, firstIdAt } from '../ids.js';
import type { StoredRecord } from '../journal/record.js';
import type { Repository } from '../journal/repository.js';
import { ENVIRONMENTS } from '../merchant-account.js';
import { referenceSchema } from '../orders/order.js';
import type { RecordQuery } from '../store/record-query.js';
import type { Calendar } from '../time-zone.js';

export interface Page<T> {
  /** Newest first. */
  data: T[];
  /** Pass it as `cursor` for the next page. Null on the last. */
  nextCursor: string | null;
}

const limitRule = 'must be a whole number from 1 to 200';

export const pageQuery = z.strictObject({
  limit: z.coerce
    .number<number | string>(limitRule)
    .int(limitRule)
    .min(1, limitRule)
    .max(200, limitRule)
    .default(50),
  cursor: z.string().regex(ID_PATTERN, 'must be the nextCursor of a page').optional(),
});

export const moment = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true })],
  'must be a date or an ISO time',
);

export const flag = z.union([z.boolean(), z.stringbool()]);

export const recordQuery = pageQuery.extend({
  env: z.enum(ENVIRONMENTS).optional(),
  reference: referenceSchema.optional(),
  needsAttention: flag.optional(),
  createdFrom: moment.optional(),
  createdBefore: moment.optional(),
});

/** `rows` was read with one more than the limit, which tells whether another page follows. */
export function pageOf<Row extends { id: string }, T>(
  rows: Row[],
  limit: number,
  view: (row: Row) => T,
): Page<T> {
  return {
    data: rows.slice(0, limit).map(view),
    nextCursor: rows.length > limit ? (rows[limit - 1]?.id ?? null) : null,
  };
}

export async function listRecords<R extends StoredRecord, View>(
  records: Pick<Repository<R>, 'kind' | 'list'>,
  view: (record: R) => View,
  calendar: Calendar,
  {
    limit,
    cursor,
    createdFrom,
    createdBefore,
    ...filter
  }: z.output<typeof recordQuery> & Partial<RecordQuery>,
): Promise<Page<View>> {
  const idAt = (time?: string): string | undefined =>
    time && firstIdAt(records.kind.prefix, calendar.startOf(time));
  const [before] = [cursor, idAt(createdBefore)].sort();
  return pageOf(
    await records.list({ ...filter, from: idAt(createdFrom), before, limit: limit + 1 }),
    limit,
    view,
  );
}
