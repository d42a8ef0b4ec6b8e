import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openDatabase } from './database.js';
import { openSqlite } from './sqlite.js';

/** Two connections to one new file. */
async function openPair() {
  const folder = await mkdtemp(join(tmpdir(), 'payflow-group-'));
  const open = () => openSqlite(join(folder, 'test.db'), () => Promise.resolve());
  const [database, other] = [await open(), await open()];
  onTestFinished(async () => {
    await Promise.all([database.close(), other.close()]);
    await rm(folder, { recursive: true });
  });
  await sql`create table names (name text unique)`.execute(database.queries);
  const stored = async () =>
    (await other.queries.selectFrom('names').selectAll().execute()).map(({ name }) => name).sort();
  return { database, other, stored };
}

const add =
  (...names) =>
  async (transaction) => {
    for (const name of names) await transaction.insertInto('names').values({ name }).execute();
  };

const statusesOf = async (writes) => (await Promise.allSettled(writes)).map(({ status }) => status);

it('undoes the whole of a write that fails, and keeps its neighbours', async () => {
  const { database, stored } = await openPair();
  const writes = [add('a'), add('b', 'a'), add('c')].map(database.write);
  expect(await statusesOf(writes)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(await stored()).toEqual(['a', 'c']);
});

it('reports a write only once its whole group is committed', async () => {
  const { database, stored } = await openPair();
  const [seen] = await Promise.all([
    database.write(add('a')).then(stored),
    database.write(add('b', 'c', 'd')),
  ]);
  expect(seen).toEqual(['a', 'b', 'c', 'd']);
});

it('fails every write of a group that fills the disk, and works again afterwards', async () => {
  const { database, stored } = await openPair();
  await sql`pragma max_page_count = 10`.execute(database.queries);
  const writes = [add('a'), add('x'.repeat(100_000)), add('c')].map(database.write);
  expect(await statusesOf(writes)).toEqual(['rejected', 'rejected', 'rejected']);
  await expect(writes[0]).rejects.toThrow('full');
  await database.write(add('d'));
  expect(await stored()).toEqual(['d']);
});

it('lets two connections of one process write at once', async () => {
  const { database, other, stored } = await openPair();
  await Promise.all([database.write(add('a', 'b')), other.write(add('c', 'd'))]);
  expect(await stored()).toEqual(['a', 'b', 'c', 'd']);
});

it('reads and writes again after it gave up waiting for the lock', async () => {
  const { database, other, stored } = await openPair();
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  await other.write(async (transaction) => {
    await add('a')(transaction);
    const write = database.write(add('b'));
    vi.advanceTimersByTime(5000);
    await expect(write).rejects.toThrow('database is locked');
    await database.queries.selectFrom('names').selectAll().execute();
  });
  expect(await database.queries.selectFrom('names').selectAll().execute()).toEqual([{ name: 'a' }]);
  await database.write(add('c'));
  expect(await stored()).toEqual(['a', 'c']);
});

it('fails every write of a group whose commit fails, and lets go of the lock', async () => {
  const { database, other, stored } = await openPair();
  await sql`create table late (name references names (name) deferrable initially deferred)`.execute(
    database.queries,
  );
  const failAtCommit = (transaction) => sql`insert into late values ('x')`.execute(transaction);
  const writes = [add('a'), failAtCommit].map(database.write);
  expect(await statusesOf(writes)).toEqual(['rejected', 'rejected']);
  await other.write(add('b'));
  await database.write(add('c'));
  expect(await stored()).toEqual(['b', 'c']);
});

it('lets two connections of one process migrate at once, and close with writes waiting', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'payflow-group-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const pair = await Promise.all([1, 2].map(() => openDatabase(`file:${join(folder, 'test.db')}`)));
  const writes = pair.map(({ write }, name) =>
    write((transaction) => transaction.insertInto('payflow_receivers').values({ name }).execute()),
  );
  const statuses = statusesOf(writes);
  await Promise.all(pair.map((database) => database.close()));
  expect(await statuses).toEqual(['fulfilled', 'fulfilled']);
});
