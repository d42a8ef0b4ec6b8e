import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';
import type { Log } from '../log.js';
import { SECOND } from '../time.js';

/**
 * After a failover a connection can stay open and carry nothing, and neither end is told. So each
 * end gives up on the other by itself. All in milliseconds.
 */
export interface Timeouts {
  /** How long we wait for an answer. */
  answer: number;
  /** How long the server keeps a transaction, and its locks, without hearing from us. */
  transaction: number;
  /** How long a statement waits for a lock, so that dead sessions do not take it in turn. */
  lock: number;
}

/**
 * In rising order, so that a dead session's locks are freed before a waiting statement times out,
 * and that before we do.
 */
export const SERVING: Timeouts = { transaction: 5 * SECOND, lock: 8 * SECOND, answer: 10 * SECOND };

/** A migration reads whole tables, and waits for another instance's. */
export const MIGRATING: Timeouts = {
  transaction: 20 * SECOND,
  lock: 40 * SECOND,
  answer: 45 * SECOND,
};

/** The pool closes a connection that is idle for this long, and the listener tests its own. */
export const IDLE = 10 * SECOND;

/** pg's own `end()` waits for the server to close its side, which a silent one never does. */
export class Connection extends pg.Client {
  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    const cut = setTimeout(() => this.connection.stream.destroy(), SECOND).unref();
    this.once('end', () => clearTimeout(cut));
    if (!callback) return super.end();
    super.end(callback);
  }
}

export function connectionConfig(connectionString: string, { answer }: Timeouts): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  // The only 64-bit columns are times in milliseconds, which a number holds exactly.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return {
    connectionString,
    types,
    keepAlive: true,
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: answer,
  };
}

/**
 * Has the server end this session once we fall silent. It is a statement because poolers refuse these
 * as start-up parameters. It passes over what the address sets, and what an older server lacks.
 */
export async function limitSession(client: pg.ClientBase, timeouts: Timeouts): Promise<void> {
  const limits = {
    idle_in_transaction_session_timeout: timeouts.transaction,
    lock_timeout: timeouts.lock,
    // The migrator's lock belongs to the session, and outlasts its transaction.
    idle_session_timeout: 3 * IDLE,
    // For a session that is cut off halfway through a message, and so is not idle. In seconds.
    tcp_keepalives_idle: 10,
    tcp_keepalives_interval: 5,
    tcp_keepalives_count: 3,
  };
  await client.query(
    `select set_config(name, value, false)
       from json_each_text($1) join pg_settings on name = key where source <> 'client'`,
    [JSON.stringify(limits)],
  );
}

/**
 * When a query times out, pg leaves it on the connection, and the pool would lend that again with
 * every later query stuck behind. So a failure that is not the server's own answer ends the connection.
 *
 * Nothing is sent again from here: a commit that got no answer may have happened.
 */
function dropOnFailure(client: pg.PoolClient): PostgresPoolClient {
  let lost: Error | undefined;
  async function query(text: string, values: unknown[]): Promise<Partial<pg.QueryResult>> {
    try {
      if (!lost) return await client.query(text, values);
    } catch (error) {
      if (error instanceof pg.DatabaseError && text !== 'rollback') throw error;
      lost = new Error(`Lost the connection to the database: ${(error as Error).message}`, {
        cause: error,
      });
    }
    // The server rolls back when the session ends, and a second error would hide the first.
    if (text === 'rollback') return { command: 'ROLLBACK' };
    throw lost;
  }
  return {
    // Kysely's other overload takes a cursor, which we never give it.
    query: query as unknown as PostgresPoolClient['query'],
    release: () => client.release(lost),
  };
}

export function openPool(connectionString: string, timeouts: Timeouts, log: Log): PostgresPool {
  const pool = new pg.Pool({
    ...connectionConfig(connectionString, timeouts),
    Client: Connection,
    idleTimeoutMillis: IDLE,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its types say
    onConnect: (client) => limitSession(client, timeouts),
  });
  // Without a listener, a connection that breaks would end the process. Its query fails anyway.
  pool.on('connect', (client) => client.on('error', () => undefined));
  pool.on('error', (err) => log.warn({ err }, 'lost an idle database connection'));
  return { connect: () => pool.connect().then(dropOnFailure), end: () => pool.end() };
}
