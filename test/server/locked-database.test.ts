import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase, sqlitePathOf } from '../../packages/server/src/core/store/database.js';
import { openSqlite } from '../../packages/server/src/core/store/sqlite.js';
import { SECOND } from '../../packages/server/src/core/time.js';
import { createDatabase } from '../support/database.js';
import { stage } from '../support/stage.js';

const HOLDER = `
  const database = new (require('libsql'))(process.argv[1]);
  database.exec(process.argv[2]);
  process.on('disconnect', () => database.exec('rollback')).send('locked');
`;

/** Has another process take the write lock. Resolves with the function that lets it go. */
async function holdLock(url, statements = 'begin immediate') {
  const holder = spawn(process.execPath, ['-e', HOLDER, sqlitePathOf(url), statements], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  onTestFinished(() => void holder.kill());
  await once(holder, 'message');
  return () => holder.disconnect();
}

async function newFile() {
  const { url, drop } = await createDatabase();
  onTestFinished(drop);
  return url;
}

async function open(url) {
  const database = await openDatabase(url, createLog('silent'));
  onTestFinished(database.close);
  return database;
}

function stopClock() {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

const add = (name) => (transaction) =>
  transaction.insertInto('payflow_receivers').values({ name }).execute();
const stored = async ({ queries }) =>
  (await sql`select name from payflow_receivers order by rowid`.execute(queries)).rows.map(
    ({ name }) => name,
  );

describe.runIf(process.env.TEST_ENGINE === 'sqlite')('while another process has the lock', () => {
  it('all but writes are answered, and those go through once it lets go', async () => {
    const { url, databaseUrl, buyer, payflow, simulator } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const release = await holdLock(databaseUrl);
    stopClock();
    const commit = vi.spyOn(payflow.core.store, 'commit');
    const returning = buyer.visit(returnUrl);
    await expect.poll(() => commit.mock.calls.length).toBeGreaterThan(0);

    for (const path of ['/widget.js', '/page.css', '/health', `/checkouts/${id}`]) {
      expect([path, (await fetch(url + path)).status]).toEqual([path, 200]);
    }
    expect((await payflow.checkouts.get(id)).status).toBe('open');
    expect(commit.mock.settledResults[0].type).toBe('incomplete');

    release();
    await returning;
    expect((await buyer.view(id)).status).toBe('paid');
    expect(simulator.ledger()).toHaveLength(1);
  });

  it('each write fails after a wait of its own, and the rest keep their order', async () => {
    const url = await newFile();
    const database = await open(url);
    const release = await holdLock(url);
    stopClock();
    const early = database.write(add('early'));
    vi.advanceTimersByTime(4 * SECOND);
    const late = [database.write(add('b'))];
    await nextTurn();
    late.push(database.write(add('a')));
    vi.advanceTimersByTime(SECOND);
    await expect(early).rejects.toThrow('another process has held its write lock for 5 seconds');
    release();
    await Promise.all(late);
    expect(await stored(database)).toEqual(['b', 'a']);
  });

  it('closing waits for the writes', async () => {
    const url = await newFile();
    const database = await openDatabase(url, createLog('silent'));
    const release = await holdLock(url);
    stopClock();
    const ending = Promise.all([database.write(add('a')), database.close()]);
    await nextTurn().then(release);
    await ending;
    expect(await stored(await open(url))).toEqual(['a']);
  });

  it('a database that is up to date opens, with its durability settings', async () => {
    const url = await newFile();
    await (await open(url)).write(add('a'));
    await holdLock(url);
    const database = await open(url);
    expect(await stored(database)).toEqual(['a']);
    const settings = sql`select * from pragma_journal_mode, pragma_synchronous, pragma_busy_timeout`;
    expect((await settings.execute(database.queries)).rows).toEqual([
      { journal_mode: 'wal', synchronous: 2, timeout: 0 },
    ]);
  });

  describe.each([
    ['a new file', 'begin exclusive'],
    ['a file with tables to make', 'pragma journal_mode = wal; begin immediate'],
  ])('opening %s', (_file, statements) => {
    /** Resolves once the opening has been refused the lock, which is when it reads the clock again. */
    async function startOpening() {
      const url = await newFile();
      const release = await holdLock(url, statements);
      stopClock();
      const clock = vi.spyOn(performance, 'now');
      const opening = open(url);
      await expect.poll(() => clock.mock.calls.length).toBeGreaterThan(5);
      return { url, release, opening };
    }

    it('waits, and leaves the event loop running', async () => {
      const { release, opening } = await startOpening();
      release();
      const database = await opening;
      await database.write(add('a'));
      expect(await stored(database)).toEqual(['a']);
    });

    it('gives up in the end, and works at the next try', async () => {
      const { url, release, opening } = await startOpening();
      vi.advanceTimersByTime(5 * SECOND);
      await expect(opening).rejects.toThrow(`${url}: The database is locked`);
      release();
      expect(await stored(await open(url))).toEqual([]);
    });
  });
});

it.runIf(process.env.TEST_ENGINE === 'sqlite')(
  'undoes a migration that fails halfway, and lets go of the lock',
  async () => {
    const url = await newFile();
    const halfway = async (queries) => {
      await sql`create table payflow_keys (half)`.execute(queries);
      throw new Error('failed halfway');
    };
    await expect(openSqlite(sqlitePathOf(url), halfway)).rejects.toThrow('failed halfway');
    expect(await stored(await open(url))).toEqual([]);
  },
);
