import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Log } from '../log.js';
import { migrate } from './migrations.js';
import type { Database } from './schema.js';

/** The file that a `file:` URL names. Other databases have none. */
export function sqlitePathOf(url: string): string | undefined {
  if (!url.startsWith('file:')) return undefined;
  return url.startsWith('file://') ? fileURLToPath(url) : url.slice('file:'.length);
}

async function connect(url: string, log: Log): Promise<Database> {
  const path = sqlitePathOf(url);
  if (path === undefined) return (await import('./postgres.js')).openPostgres(url, log, migrate);
  const { openSqlite } = await import('./sqlite.js');
  // In a turn of its own, a migration runs to its end before another connection wants the lock.
  await nextTurn();
  const database = openSqlite(path);
  try {
    await migrate(database.queries);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** Opens `file:PATH` or `postgres://…` and brings its tables up to date. */
export async function openDatabase(url: string, log: Log): Promise<Database> {
  try {
    return await connect(url, log);
  } catch (error) {
    // A PostgreSQL address may hold a password, so it is not repeated.
    const name = url.startsWith('file:') ? url : 'at DATABASE_URL';
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot open the database ${name}: ${message || String(code)}`, {
      cause: error,
    });
  }
}
