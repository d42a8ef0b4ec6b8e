import { fileURLToPath } from 'node:url';
import type { Log } from '../log.js';
import { migrate } from './migrations.js';
import { tlsCureFor } from './postgres-tls.js';
import type { Database } from './schema.js';

/** The file that a `file:` URL names. Other databases have none. */
export function sqlitePathOf(url: string): string | undefined {
  if (!url.startsWith('file:')) return undefined;
  return url.startsWith('file://') ? fileURLToPath(url) : url.slice('file:'.length);
}

async function connect(url: string, log: Log): Promise<Database> {
  const path = sqlitePathOf(url);
  if (path === undefined) return (await import('./postgres.js')).openPostgres(url, log, migrate);
  return (await import('./sqlite.js')).openSqlite(path, migrate);
}

/** Opens `file:PATH` or `postgres://…` and brings its tables up to date. */
export async function openDatabase(url: string, log: Log): Promise<Database> {
  try {
    return await connect(url, log);
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    const reason = failure.message || String(failure.code);
    const isFile = url.startsWith('file:');
    // A PostgreSQL address may hold a password, so it is not repeated.
    const name = isFile ? url : 'at DATABASE_URL';
    const cure = isFile ? undefined : tlsCureFor(failure);
    // Node follows some reasons with advice of its own, which would compete with the cure.
    const text = cure ? `${reason.replace(/; if the root CA.*/, '')}. ${cure}` : reason;
    throw new Error(`Cannot open the database ${name}: ${text}`, { cause: error });
  }
}
