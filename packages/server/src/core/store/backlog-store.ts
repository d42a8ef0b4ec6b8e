import { sql } from 'kysely';
import type { Database, RecordTable, StoredRow } from './schema.js';
import type { Scope } from './scope.js';

/** A literal, because SQLite picks a partial index before it sees the parameters. */
const NEEDS_ATTENTION = sql<boolean>`needs_attention = 1`;

/** Reads this environment's unfinished business, by indexes that hold nothing finished. */
export class BacklogStore {
  readonly #database: Database;

  constructor(
    database: Database,
    private readonly scope: Scope,
  ) {
    this.#database = database;
  }

  async countNeedingAttention(table: RecordTable): Promise<number> {
    const { count } = await this.#database.queries
      .selectFrom(table)
      .select(sql<number | string>`count(*)`.as('count'))
      .where(NEEDS_ATTENTION)
      .where(this.scope.isOurs)
      .executeTakeFirstOrThrow();
    return Number(count);
  }

  /** The rows that need attention or are due by `time`, and whose JSON has one of `statuses` anywhere. */
  listUrgent(table: RecordTable, time: number, statuses: string[]): Promise<StoredRow[]> {
    const rows = this.#database.queries
      .selectFrom(table)
      .select(['id', 'version', 'data'])
      .where(this.scope.isOurs)
      .where((row) => row.or(statuses.map((name) => row('data', 'like', `%"status":"${name}"%`))));
    return rows
      .where(NEEDS_ATTENTION)
      .unionAll(rows.where('due_at', '<=', time).where('needs_attention', '=', 0))
      .execute();
  }

  /** The id of the oldest event whose delivery to `receiver` has this status. */
  async oldestUndelivered(
    receiver: string,
    status: 'pending' | 'failed',
  ): Promise<string | undefined> {
    const { queries } = this.#database;
    // As a value and not a join, so that no planner can choose to walk the events instead.
    const isOurs = queries
      .selectFrom('payflow_events')
      .select(this.scope.isOurs.as('is_ours'))
      .where('id', '=', sql.ref<string>('event_id'));
    const row = await queries
      .selectFrom('payflow_deliveries')
      .select('event_id')
      .where('status', '<>', sql.lit('delivered'))
      .where('status', '=', status)
      .where('receiver', '=', receiver)
      .where(sql<boolean>`${isOurs}`)
      .orderBy('event_id')
      .limit(1)
      .executeTakeFirst();
    return row?.event_id;
  }
}
