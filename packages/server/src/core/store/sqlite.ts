import {
  Kysely,
  SqliteDialect,
  SqliteDriver,
  type Driver,
  type SqliteDatabase,
  type SqliteStatement,
} from 'kysely';
import Sqlite from 'libsql';
import { GroupCommit } from './group-commit.js';
import type { Database, Queries, Tables } from './schema.js';
import { hasCode, whenUnlocked } from './sqlite-lock.js';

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

/** Takes the write lock only if there is something to migrate. */
async function upgrade(database: Sqlite.Database, migrate: () => Promise<void>): Promise<void> {
  database.exec('pragma query_only = on');
  try {
    await migrate();
    return;
  } catch (error) {
    if (!hasCode(error, 'SQLITE_READONLY')) throw error;
  } finally {
    database.exec('pragma query_only = off');
  }
  // Kysely migrates SQLite with no transaction, which a crash would not survive.
  await whenUnlocked(() => database.exec('begin immediate'));
  try {
    await migrate();
    database.exec('commit');
  } finally {
    if (database.inTransaction) database.exec('rollback');
  }
}

/** Opens the file once `migrate` has run on it. */
export async function openSqlite(
  path: string,
  migrate: (queries: Queries) => Promise<void>,
): Promise<Database> {
  const database = new Sqlite(path);
  cacheStatements(database);
  const queries = new Kysely<Tables>({ dialect: new Dialect(database) });
  try {
    await whenUnlocked(() =>
      database.exec(`
        pragma busy_timeout = 0; -- Waiting here would stop the event loop.
        pragma journal_mode = wal;
        pragma synchronous = full; -- With less, a power cut can forget a request id that was sent.
        pragma fullfsync = on; -- What "full" takes on macOS.
      `),
    );
    await upgrade(database, () => migrate(queries));
  } catch (error) {
    database.close();
    throw error;
  }
  const commits = new GroupCommit(queries);
  return {
    queries,
    write: commits.write,
    close: () => commits.idle().then(() => queries.destroy()),
  };
}
