import { resolve } from 'node:path';
import { Kysely, SqliteAdapter, SqliteDialect, sql, type DialectAdapter } from 'kysely';
import Sqlite from 'libsql';
import type { Database, Tables } from './schema.js';

/** Kysely's own adapter migrates with no transaction and no lock, which a crash would not survive. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }

  override async acquireMigrationLock(
    db: Kysely<unknown>,
    options: { lockTable: string },
  ): Promise<void> {
    await sql`update ${sql.table(options.lockTable)} set is_locked = 0`.execute(db);
  }
}

class Dialect extends SqliteDialect {
  override createAdapter(): DialectAdapter {
    return new TransactionalAdapter();
  }
}

/**
 * The latest write to each file. The driver blocks the thread while it waits for a lock, so two
 * connections in one process must take turns here: the holder could never finish.
 */
const lastWrites = new Map<string, Promise<unknown>>();

function inTurn<T>(file: string, write: () => Promise<T>): Promise<T> {
  const result = (lastWrites.get(file) ?? Promise.resolve()).then(write);
  lastWrites.set(file, Promise.allSettled([result]));
  return result;
}

export function openSqlite(path: string): Database {
  const database = new Sqlite(path);
  database.exec(`
    pragma busy_timeout = 5000; -- A command may be writing to the file while the server runs.
    pragma journal_mode = wal;
    pragma synchronous = full; -- With less, a power cut can forget a request id that was sent.
    pragma fullfsync = on; -- What "full" takes on macOS.
  `);
  const queries = new Kysely<Tables>({ dialect: new Dialect({ database }) });
  return {
    queries,
    write: (work) => inTurn(resolve(path), () => queries.transaction().execute(work)),
    close: () => queries.destroy(),
  };
}
