import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

/** A PostgreSQL server on which the tests may make and drop schemas. */
export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

async function onPostgres(statement) {
  const client = new pg.Client(POSTGRES_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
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
  const schema = `test_${randomBytes(6).toString('hex')}`;
  await onPostgres(`create schema ${schema}`);
  const url = new URL(POSTGRES_URL);
  url.searchParams.set('options', `-c search_path=${schema}`);
  return { url: url.href, drop: () => onPostgres(`drop schema ${schema} cascade`) };
}
