import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  Kysely,
  SqliteAdapter,
  SqliteDialect,
  SqliteDriver,
  type DialectAdapter,
  type Driver,
  type SqliteDatabase,
  type SqliteStatement,
} from 'kysely';
import Sqlite from 'libsql';
import { GroupCommit } from './group-commit.js';
import type { Database, Tables } from './schema.js';

/** Kysely's own adapter migrates with no transaction, which a crash would not survive. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

/**
 * libsql does not reset a prepared statement that gave up waiting for the lock or could not commit.
 * While that one lives, every write on the connection fails and every read sees an old snapshot.
 * So both steps go through `exec`, which cleans up after itself.
 */
class LockingDriver extends SqliteDriver {
  constructor(private readonly database: Sqlite.Database) {
    super({ database });
  }

  override beginTransaction(): Promise<void> {
    return this.#exec('begin immediate');
  }

  override commitTransaction(): Promise<void> {
    return this.#exec('commit');
  }

  override async rollbackTransaction(): Promise<void> {
    // After some errors SQLite has rolled back already, and a second error would hide the first.
    if (this.database.inTransaction) await this.#exec('rollback');
  }

  #exec(text: string): Promise<void> {
    this.database.exec(text);
    return Promise.resolve();
  }
}

class Dialect extends SqliteDialect {
  constructor(private readonly database: Sqlite.Database) {
    super({ database });
  }

  override createDriver(): Driver {
    return new LockingDriver(this.database);
  }

  override createAdapter(): DialectAdapter {
    return new TransactionalAdapter();
  }
}

/** Compiles each statement once. Values are always parameters, so the texts are few. */
function cacheStatements(database: SqliteDatabase): void {
  const statements = new Map<string, SqliteStatement>();
  const compile = database.prepare.bind(database);
  database.prepare = (text) => {
    const statement = statements.get(text) ?? compile(text);
    statements.set(text, statement);
    return statement;
  };
}

export function openSqlite(path: string): Database {
  const database = new Sqlite(path);
  database.exec(`
    pragma busy_timeout = 5000; -- A command may be writing to the file while the server runs.
    pragma journal_mode = wal;
    pragma synchronous = full; -- With less, a power cut can forget a request id that was sent.
    pragma fullfsync = on; -- What "full" takes on macOS.
  `);
  cacheStatements(database);
  const queries = new Kysely<Tables>({ dialect: new Dialect(database) });
  return {
    queries,
    write: new GroupCommit(queries).write,
    // By the next turn, the writes that are waiting have been committed.
    close: () => nextTurn().then(() => queries.destroy()),
  };
}
