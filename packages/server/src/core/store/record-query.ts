import { sql, type SelectQueryBuilder } from 'kysely';
import type { Queries, RecordTable, StoredRow, Tables } from './schema.js';
import type { Scope } from './scope.js';

export interface RecordQuery {
  id?: string;
  status?: string;
  env?: string;
  reference?: string;
  needsAttention?: boolean;
  hasAlerts?: boolean;
  /** Bounds on the id, which sorts by the time of creation. */
  from?: string;
  before?: string;
  limit: number;

  // For checkouts only.
  invoiceNumber?: string;
  email?: string;
  /** These three are for `listByPrefix`, which takes one of them. */
  pnref?: string;
  nameStarts?: string[];
  emailStart?: string;
  disputed?: boolean;
  toShip?: boolean;
  holdEndsBefore?: number;
  /** Whether the buyer has left it unpaid, so far or for good. */
  abandoned?: boolean;
}

const ABANDONED = ['open', 'review', 'canceled', 'expired'];

/** Newest first. Each filter that picks few rows has an index. */
export function selectRows(
  queries: Queries,
  scope: Scope,
  table: RecordTable,
  filter: RecordQuery,
): SelectQueryBuilder<Tables, RecordTable, StoredRow> {
  const { id, status, reference, invoiceNumber, email, disputed, toShip, holdEndsBefore } = filter;
  let query = queries.selectFrom(table).select(['id', 'version', 'data']);
  const equal = { id, status, reference, invoice_number: invoiceNumber, email };
  for (const [column, value] of Object.entries(equal))
    if (value !== undefined) query = query.where(sql.ref(column), '=', value);
  const flags = { disputed, to_ship: toShip, has_alerts: filter.hasAlerts };
  for (const [column, isSet] of Object.entries(flags))
    if (isSet !== undefined) query = query.where(sql.ref(column), isSet ? 'is not' : 'is', null);
  if (filter.needsAttention !== undefined) {
    // A literal, because SQLite picks a partial index before it sees the parameters.
    query = query.where('needs_attention', '=', sql.lit(filter.needsAttention ? 1 : 0));
  }
  if (holdEndsBefore !== undefined) query = query.where('hold_ends_at', '<', holdEndsBefore);
  if (filter.abandoned !== undefined)
    query = query.where('status', filter.abandoned ? 'in' : 'not in', ABANDONED);
  if (filter.env) query = query.where(scope.isOf(filter.env));
  if (filter.from) query = query.where('id', '>=', filter.from);
  if (filter.before) query = query.where('id', '<', filter.before);
  return query.orderBy('id', 'desc').limit(filter.limit);
}
