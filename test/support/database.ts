import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

/** A PostgreSQL server on which the tests may make and drop schemas. */
export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

let pool;

export function onPostgres(statement) {
  pool ??= new pg.Pool({
    connectionString: POSTGRES_URL,
    idleTimeoutMillis: 0,
    allowExitOnIdle: true,
  });
  return pool.query(statement);
}

export async function createSchema(name) {
  await onPostgres(`create schema ${name}`);
  const url = new URL(POSTGRES_URL);
  url.searchParams.set('options', `-c search_path=${name}`);
  return {
    url: url.href,
    drop: async () => void (await onPostgres(`drop schema ${name} cascade`)),
  };
}

/** An empty database of its own. TEST_ENGINE picks the kind when the test does not. */
export async function createDatabase(engine = process.env.TEST_ENGINE ?? 'sqlite') {
  if (engine === 'sqlite') {
    const folder = await mkdtemp(join(tmpdir(), 'payflow-test-'));
    return {
      url: `file:${join(folder, 'test.db')}`,
      drop: () => rm(folder, { recursive: true, force: true }),
    };
  }
  return createSchema(`test_${randomBytes(6).toString('hex')}`);
}
