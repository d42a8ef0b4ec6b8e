import {
  Kysely,
  SqliteAdapter,
  SqliteDialect,
  sql,
  type DialectAdapter,
  type SqliteDatabase,
  type SqliteStatement,
} from 'kysely';
import Sqlite from 'libsql';
import { GroupCommit } from './group-commit.js';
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

/** Compiles each statement once. Values are always parameters, so the texts are few. */
function withStatementCache(database: SqliteDatabase): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  const compile = database.prepare.bind(database);
  database.prepare = (text) => {
    const statement = statements.get(text) ?? compile(text);
    statements.set(text, statement);
    return statement;
  };
  return database;
}

export function openSqlite(path: string): Database {
  const database = new Sqlite(path);
  database.exec(`
    pragma busy_timeout = 5000; -- A command may be writing to the file while the server runs.
    pragma journal_mode = wal;
    pragma synchronous = full; -- With less, a power cut can forget a request id that was sent.
    pragma fullfsync = on; -- What "full" takes on macOS.
  `);
  const dialect = new Dialect({ database: withStatementCache(database) });
  const queries = new Kysely<Tables>({ dialect });
  const commits = new GroupCommit(queries);
  return {
    queries,
    write: commits.write,
    close: () => commits.flush().then(() => queries.destroy()),
  };
}
