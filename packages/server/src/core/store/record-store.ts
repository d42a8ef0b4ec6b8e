import { sql } from 'kysely';
import { changeCounts, type CountChange } from './count-store.js';
import { insertEvents } from './event-store.js';
import { insertMovements, rowOfMovement, type Movement } from './movement-store.js';
import { flagOldAlerts, indexOldRows, type Indexed } from './old-rows.js';
import { listByPrefix } from './prefix-search.js';
import { selectRows, type RecordQuery } from './record-query.js';
import type {
  Database,
  EventRow,
  KeyRow,
  Queries,
  RecordRow,
  RecordTable,
  StoredRow,
  Tables,
} from './schema.js';
import type { Scope } from './scope.js';
import { Watchers } from './watchers.js';

/** Everything that one change writes. It is stored whole or not at all. */
export interface Commit {
  /** `replaces` is the version that the change was made to. A new row has none. */
  rows: { table: RecordTable; row: RecordRow; replaces?: number; statusChanged: boolean }[];
  /** The commit fails if another record holds one of these. */
  claims: KeyRow[];
  /** Where another record holds one of these, it keeps it. */
  aliases: KeyRow[];
  releases: string[];
  counts: CountChange[];
  movements: Movement[];
  events: EventRow[];
}

/** Another writer changed the record first. */
export class StaleVersionError extends Error {}

export class KeyTakenError extends Error {
  constructor(readonly key: string) {
    super('Another record holds this key');
  }
}

async function saveRow(
  transaction: Queries,
  { table, row, replaces }: Commit['rows'][number],
): Promise<void> {
  if (replaces === undefined) {
    await transaction.insertInto(table).values(row).execute();
    return;
  }
  // SQLite rewrites the index entry of each column that is set, and this one never changes.
  const { id, invoice_number, ...columns }: Tables['payflow_checkouts'] = row;
  const { numUpdatedRows } = await transaction
    .updateTable(table)
    .set(columns)
    .where('id', '=', id)
    .where('version', '=', replaces)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) throw new StaleVersionError();
}

async function insertKey(transaction: Queries, key: KeyRow): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('payflow_keys')
    .values(key)
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows !== 0n;
}

export class RecordStore {
  readonly #database: Database;
  readonly watchers = new Watchers();
  /** Called after a commit that wrote events. */
  onEvents?: () => void;

  constructor(
    database: Database,
    readonly scope: Scope,
  ) {
    this.#database = database;
  }

  async commit(commit: Commit): Promise<void> {
    const changed = commit.rows.filter((entry) => entry.statusChanged).map((entry) => entry.row.id);
    if (!(await this.#share(commit))) await this.#commitAlone(commit, changed);
    for (const id of changed) this.watchers.wake(id);
    if (commit.events.length > 0) this.onEvents?.();
  }

  readonly #scoped = (row: KeyRow): KeyRow => ({ ...row, key: this.scope.keyOf(row.key) });

  #share({
    rows,
    claims,
    aliases,
    releases,
    counts,
    movements,
    events,
  }: Commit): Promise<boolean> | undefined {
    const [first] = rows;
    const onlyAdds = releases.length + counts.length === 0 && movements.every(({ gross }) => gross);
    if (!onlyAdds || rows.length > 1 || first?.table !== 'payflow_checkouts') return undefined;
    return this.#database.share?.({
      ...first,
      claims: claims.map(this.#scoped),
      aliases: aliases.map(this.#scoped),
      movements: movements.map(rowOfMovement),
      events,
    });
  }

  #commitAlone(
    { rows, claims, aliases, releases, counts, movements, events }: Commit,
    changed: string[],
  ): Promise<void> {
    const scoped = this.#scoped;
    return this.#database.write(async (transaction) => {
      for (const row of rows) await saveRow(transaction, row);
      for (const claim of claims) {
        if (!(await insertKey(transaction, scoped(claim)))) throw new KeyTakenError(claim.key);
      }
      for (const alias of aliases) await insertKey(transaction, scoped(alias));
      if (releases.length > 0) {
        const keys = releases.map((key) => this.scope.keyOf(key));
        await transaction.deleteFrom('payflow_keys').where('key', 'in', keys).execute();
      }
      await changeCounts(transaction, this.scope, counts);
      await insertMovements(transaction, movements);
      await insertEvents(transaction, events);
      for (const id of changed) await this.#database.announce?.(transaction, id);
    });
  }

  async read(table: RecordTable, id: string): Promise<string | undefined> {
    const row = await this.#database.queries
      .selectFrom(table)
      .select('data')
      .where('id', '=', id)
      .executeTakeFirst();
    return row?.data;
  }

  readKey(key: string): Promise<KeyRow | undefined> {
    return this.#database.queries
      .selectFrom('payflow_keys')
      .selectAll()
      .where('key', '=', this.scope.keyOf(key))
      .executeTakeFirst();
  }

  /** Keeps `answer` unless the key has one already, and resolves with the one that it has. */
  async keepAnswer(key: string, answer: string): Promise<string> {
    const row = await this.#database.write((transaction) =>
      transaction
        .updateTable('payflow_keys')
        .set({ answer: sql`coalesce(answer, ${answer})` })
        .where('key', '=', this.scope.keyOf(key))
        .returning('answer')
        .executeTakeFirst(),
    );
    return row?.answer ?? answer;
  }

  /** Newest first. */
  list(table: RecordTable, filter: RecordQuery): Promise<StoredRow[]> {
    const { queries } = this.#database;
    return filter.pnref || filter.nameStarts || filter.emailStart
      ? listByPrefix(queries, this.scope, filter)
      : selectRows(queries, this.scope, table, filter).execute();
  }

  listDue(table: RecordTable, now: number, limit: number): Promise<StoredRow[]> {
    return this.#database.queries
      .selectFrom(table)
      .select(['id', 'version', 'data'])
      .where('due_at', '<=', now)
      .where(this.scope.isOurs)
      .orderBy('due_at')
      .limit(limit)
      .execute();
  }

  /** Moves the sweep's next look at a row, unless the row has changed since it was read. */
  async reschedule(
    table: RecordTable,
    { id, version }: Omit<StoredRow, 'data'>,
    dueAt: number | null,
  ): Promise<void> {
    await this.#database.write((transaction) =>
      transaction
        .updateTable(table)
        .set({ due_at: dueAt })
        .where('id', '=', id)
        .where('version', '=', version)
        .execute(),
    );
  }

  /**
   * Deletes up to `limit` checkouts in `status` with ids before `before`, and their events. It spares
   * those with work due, a call for attention or an event still to deliver to one of `receivers`.
   */
  async purge(status: string, before: string, receivers: string[], limit: number): Promise<number> {
    const { queries } = this.#database;
    const undelivered = queries
      .selectFrom('payflow_events')
      .innerJoin('payflow_deliveries', 'event_id', 'payflow_events.id')
      .select('event_id')
      .where('record_id', '=', sql.ref<string>('payflow_checkouts.id'))
      .where('payflow_deliveries.status', '=', 'pending')
      .where((row) => row.or(receivers.map((name) => row('receiver', '=', name))));
    const idle = sql<boolean>`due_at is null and needs_attention = 0`;
    const found = await queries
      .selectFrom('payflow_checkouts')
      .select('id')
      .where('status', '=', status)
      .where('id', '<', before)
      .where(idle)
      .where(this.scope.isOurs)
      .where((row) => row.not(row.exists(undelivered)))
      .limit(limit)
      .execute();
    if (found.length === 0) return 0;
    return this.#database.write(async (transaction) => {
      const deleted = await transaction
        .deleteFrom('payflow_checkouts')
        .where(
          'id',
          'in',
          found.map((row) => row.id),
        )
        .where(idle)
        .returning('id')
        .execute();
      if (deleted.length === 0) return 0;
      const ids = deleted.map((row) => row.id);
      const events = transaction
        .selectFrom('payflow_events')
        .select('id')
        .where('record_id', 'in', ids);
      await transaction.deleteFrom('payflow_deliveries').where('event_id', 'in', events).execute();
      await transaction.deleteFrom('payflow_events').where('record_id', 'in', ids).execute();
      return ids.length;
    });
  }

  indexOldRows(table: RecordTable, read: (row: StoredRow) => Indexed): Promise<void> {
    return indexOldRows(this.#database, table, read);
  }

  flagOldAlerts(table: RecordTable, flagOf: (row: StoredRow) => 1 | null): Promise<void> {
    return flagOldAlerts(this.#database, table, flagOf);
  }

  /** Rejects when the database cannot be read. */
  async ping(): Promise<void> {
    await this.#database.queries.selectFrom('payflow_checkouts').select('id').limit(1).execute();
  }
}
