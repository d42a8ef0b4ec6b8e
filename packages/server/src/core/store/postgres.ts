import { randomUUID } from 'node:crypto';
import {
  Kysely,
  PostgresDialect,
  PostgresIntrospector,
  sql,
  type DatabaseIntrospector,
  type TableMetadata,
} from 'kysely';
import type { Log } from '../log.js';
import { MIGRATING, SERVING, openPool, type Timeouts } from './postgres-connections.js';
import { CHANNEL, Listener } from './postgres-listener.js';
import { SharedCommits } from './postgres-shared-commits.js';
import type { Database, Queries, Tables } from './schema.js';

/**
 * The migrator asks which tables exist. Kysely's own answer covers every schema, so it takes another
 * shop's tables for ours, and fails if one is dropped meanwhile.
 */
class CurrentSchemaIntrospector extends PostgresIntrospector {
  constructor(private readonly db: Kysely<unknown>) {
    super(db);
  }

  override async getTables(): Promise<TableMetadata[]> {
    const { rows } = await sql<{ name: string }>`
      select tablename as name from pg_tables where schemaname = current_schema()
    `.execute(this.db);
    return rows.map(({ name }) => ({ name, isView: false, columns: [] }));
  }
}

class Dialect extends PostgresDialect {
  override createIntrospector(db: Kysely<unknown>): DatabaseIntrospector {
    return new CurrentSchemaIntrospector(db);
  }
}

/** Opens the database once `migrate` has run on it. */
export async function openPostgres(
  url: string,
  log: Log,
  migrate: (queries: Queries) => Promise<void>,
): Promise<Database> {
  const connect = (timeouts: Timeouts): Queries =>
    new Kysely<Tables>({ dialect: new Dialect({ pool: openPool(url, timeouts, log) }) });
  const migrating = connect(MIGRATING);
  await migrate(migrating).finally(() => migrating.destroy());

  const queries = connect(SERVING);
  let instance = randomUUID();
  let listener: Listener | undefined;
  let notifyChange: ((id: string) => void) | undefined;
  const announced = new WeakMap<Queries, string[]>();
  function inDoubt(ids: string[]): void {
    // A commit that got no answer may have happened, or may still. We ignore our own announcements,
    // so take a new instance id in order to receive this one.
    if (ids.length > 0) instance = randomUUID();
    for (const id of ids) notifyChange?.(id);
  }
  return {
    queries,
    share: new SharedCommits(queries, { name: () => instance, inDoubt }).add,
    async write(work) {
      const ids: string[] = [];
      try {
        return await queries.transaction().execute((transaction) => {
          announced.set(transaction, ids);
          return work(transaction);
        });
      } catch (error) {
        inDoubt(ids);
        throw error;
      }
    },
    async announce(transaction, id) {
      announced.get(transaction)?.push(id);
      await sql`select pg_notify(${CHANNEL}, ${`${instance} ${id}`})`.execute(transaction);
    },
    listen(onChange) {
      notifyChange = onChange;
      listener = new Listener(url, log, (payload) => {
        const [sender, id] = payload?.split(' ') ?? [];
        if (sender !== instance) onChange(id);
      });
      return listener.connect();
    },
    async close() {
      await Promise.all([listener?.close(), queries.destroy()]);
    },
  };
}
