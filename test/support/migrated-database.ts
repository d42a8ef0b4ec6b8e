// Migrating costs more than most tests do, so each worker migrates once and not for every backend.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase, sqlitePathOf } from '../../packages/server/src/core/store/database.js';
import { createDatabase, createSchema, onPostgres } from './database.js';

const log = createLog('silent');

/** SQLite stops the thread at each commit until the disk has it. A container's may be too small. */
const MEMORY = '/dev/shm';
const hasRoom = ({ bavail, bsize }) => bavail * bsize > 2 ** 30;
const FOLDER = existsSync(MEMORY) && hasRoom(statfsSync(MEMORY)) ? MEMORY : tmpdir();

let template;

async function makeTemplate() {
  const { url, drop } = await createDatabase('sqlite');
  const { queries, close } = await openDatabase(url, log);
  await sql`pragma wal_checkpoint(truncate)`.execute(queries);
  await close();
  const bytes = readFileSync(sqlitePathOf(url));
  await drop();
  return bytes;
}

async function copyOfTemplate() {
  const folder = mkdtempSync(join(FOLDER, 'payflow-test-'));
  const path = join(folder, 'test.db');
  writeFileSync(path, await (template ??= makeTemplate()));
  return { url: `file:${path}`, drop: () => rmSync(folder, { recursive: true, force: true }) };
}

const spareSchemas = [];

/** Differs once a table, an index or the list of migrations has been changed, even if changed back. */
async function shapeOf(name) {
  const { rows } = await onPostgres(`
    select array(select xmin::text from pg_class where relnamespace = '${name}'::regnamespace order by oid),
           array(select xmin::text from ${name}.payflow_migrations order by name) as migrations`);
  return JSON.stringify(rows);
}

async function migratedSchema() {
  const name = `${process.env.TEST_SCHEMA_PREFIX}_${randomBytes(6).toString('hex')}`;
  const schema = await createSchema(name);
  await (await openDatabase(schema.url, log)).close();
  const { rows } = await onPostgres(
    `select tablename from pg_tables where schemaname = '${name}' and tablename not like 'payflow_migration%'`,
  );
  const emptying = rows.map(({ tablename }) => `delete from ${name}.${tablename};`).join('');
  return { ...schema, name, emptying, shape: await shapeOf(name) };
}

/** PostgreSQL cannot copy a schema, so one is emptied and lent again. */
async function borrowSchema() {
  const schema = spareSchemas.pop() ?? (await migratedSchema());
  async function giveBack() {
    if ((await shapeOf(schema.name)) !== schema.shape) return schema.drop();
    await onPostgres(schema.emptying);
    spareSchemas.push(schema);
  }
  let givenBack;
  return { url: schema.url, drop: () => (givenBack ??= giveBack()) };
}

/** A database of its own, of the kind that TEST_ENGINE names, with every table and no record. */
export const createMigratedDatabase = () =>
  process.env.TEST_ENGINE === 'postgres' ? borrowSchema() : copyOfTemplate();
