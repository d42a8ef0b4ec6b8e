import { randomUUID } from 'node:crypto';
import {
  Kysely,
  PostgresDialect,
  PostgresIntrospector,
  sql,
  type DatabaseIntrospector,
  type TableMetadata,
} from 'kysely';
import pg from 'pg';
import type { Log } from '../log.js';
import { SECOND } from '../time.js';
import type { Database, Tables } from './schema.js';

const CHANNEL = 'payflow_changes';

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

/** Keeps one connection listening on the channel, through restarts of the database. */
class Listener {
  #client?: pg.Client;
  #retry?: NodeJS.Timeout;
  #closed = false;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly log: Log,
    private readonly onPayload: (payload?: string) => void,
  ) {}

  async connect(): Promise<void> {
    const client = (this.#client = new pg.Client(this.config));
    client.on('notification', ({ payload }) => this.onPayload(payload));
    client.on('error', (err) =>
      this.log.warn({ err }, 'lost the connection that listens for changes'),
    );
    client.once('end', () => {
      if (!this.#closed) this.#retry = setTimeout(() => void this.connect(), SECOND).unref();
    });
    try {
      await client.connect();
      await client.query(`listen ${CHANNEL}`);
      this.onPayload();
    } catch (err) {
      this.log.warn({ err }, 'cannot listen for changes; trying again');
      await client.end();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#retry);
    await this.#client?.end();
  }
}

export function openPostgres(connectionString: string, log: Log): Database {
  const types = new pg.TypeOverrides();
  // The only 64-bit columns are times in milliseconds, which a number holds exactly.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  // A database that hangs must fail the health check rather than hang it.
  const config = {
    connectionString,
    types,
    keepAlive: true,
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: 30 * SECOND,
  };
  const pool = new pg.Pool(config);
  // Without a listener, a connection that breaks would end the process. Its query fails anyway.
  pool.on('connect', (client) => client.on('error', () => undefined));
  pool.on('error', (err) => log.warn({ err }, 'lost an idle database connection'));

  const queries = new Kysely<Tables>({ dialect: new Dialect({ pool }) });
  const instance = randomUUID();
  let listener: Listener | undefined;
  return {
    queries,
    write: (work) => queries.transaction().execute(work),
    async announce(transaction, id) {
      await sql`select pg_notify(${CHANNEL}, ${`${instance} ${id}`})`.execute(transaction);
    },
    listen(onChange) {
      listener = new Listener(config, log, (payload) => {
        const [sender, id] = payload?.split(' ') ?? [];
        if (sender !== instance) onChange(id);
      });
      return listener.connect();
    },
    async close() {
      await listener?.close();
      await queries.destroy();
    },
  };
}
