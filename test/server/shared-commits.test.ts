import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { RecordStore } from '../../packages/server/src/core/store/record-store.js';
import { openScope } from '../../packages/server/src/core/store/scope.js';
import { startDatabaseProxy } from '../support/database-proxy.js';
import { createDatabase } from '../support/database.js';

const env = 'simulator';

/** Takes checkout `id` to `version`, with one row of each kind that can go with it. */
function change(id, version, { mark = `${id}${version}`, claim = `claim:${mark}`, ...row } = {}) {
  const owner = { record_id: id };
  const money = { currency: 'USD', gross: 100, fee: 0 };
  return {
    rows: [
      {
        table: 'payflow_checkouts',
        row: {
          id,
          version,
          status: 'paid',
          env,
          needs_attention: 0,
          data: mark,
          reference: null,
          ...row,
        },
        replaces: version > 1 ? version - 1 : undefined,
        statusChanged: true,
      },
    ],
    claims: [{ ...owner, key: claim }],
    aliases: [{ ...owner, key: `alias:${mark}` }],
    releases: [],
    counts: [],
    movements: [{ ...owner, ...money, env, at: 1, source: mark, type: 'sale' }],
    events: [{ ...owner, env, id: mark, type: 'checkout.paid', body: '{}' }],
  };
}

async function openServer(url) {
  const database = await openDatabase(url, createLog('silent'));
  onTestFinished(() => database.close());
  const store = new RecordStore(database, await openScope(database, env, []));
  const statements = vi.spyOn(database.queries, 'executeQuery');
  const transactions = vi.spyOn(database, 'write');
  return {
    database,
    transactions,
    /** How each shared statement ended: `stored`, or PostgreSQL's code for the error. */
    statements: () =>
      statements.mock.settledResults.map(({ type, value }) =>
        type === 'fulfilled' ? 'stored' : value.code,
      ),
    /** Commits in one turn of the event loop, and tells how each commit ended. */
    commit: (...changes) =>
      Promise.all(
        changes.map((each) =>
          store.commit(each).then(
            () => 'stored',
            (error) => error.code ?? error.constructor.name,
          ),
        ),
      ),
  };
}

/** A database with a webhook, a server on it, and a session of the test's own. */
async function start() {
  const { url, drop } = await createDatabase();
  onTestFinished(drop);
  const server = await openServer(url);
  const session = new pg.Client(url);
  await session.connect();
  onTestFinished(() => session.end());
  await session.query("insert into payflow_receivers values ('webhook')");
  const column = async (query) =>
    (await sql.raw(query).execute(server.database.queries)).rows.flatMap(Object.values).sort();
  return {
    ...server,
    url,
    session,
    column,
    records: () => column('select data from payflow_checkouts'),
    /** Fails unless every table has the rows of just these changes. */
    async expectWhole(...marks) {
      const tables = await Promise.all(
        [
          "select substr(key, 7) from payflow_keys where key like 'alias:%'",
          'select source from payflow_movements',
          'select id from payflow_events',
          'select event_id from payflow_deliveries',
        ].map(column),
      );
      expect(tables).toEqual(tables.map(() => marks));
      const claims = await column("select key from payflow_keys where key like 'claim:%'");
      expect(claims).toHaveLength(marks.length);
    },
    /** How many sessions wait for the test's own, directly or behind one that does. */
    waiting: async () =>
      (
        await column(`
          with recursive queue as (
            select ${session.processID} as pid
            union select behind.pid from pg_stat_activity behind, queue
            where queue.pid = any(pg_blocking_pids(behind.pid))
          ) select pid from queue`)
      ).length - 1,
  };
}

describe.runIf(process.env.TEST_ENGINE === 'postgres')('changes that share a commit', () => {
  it('go in one statement, and are announced to other servers', async () => {
    const { url, commit, statements, transactions, records, expectWhole } = await start();
    const heard = [];
    await (await openServer(url)).database.listen((id) => heard.push(id));
    await commit(change('a', 1));
    expect(await commit(change('a', 2), change('shared', 1))).toEqual(['stored', 'stored']);
    expect(statements()).toEqual(['stored', 'stored']);
    expect(transactions).not.toHaveBeenCalled();
    expect(await records()).toEqual(['a2', 'shared1']);
    await expectWhole('a1', 'a2', 'shared1');
    // Other tests announce on the same channel.
    await expect.poll(() => heard).toContain('shared');
  });

  it.for([
    ['a stale version', change('b', 3), 'StaleVersionError'],
    ['a key that is taken', change('b', 2, { claim: 'claim:a1' }), 'KeyTakenError'],
    ['text that PostgreSQL refuses', change('b', 2, { reference: '\0' }), '22021'],
    ["a trigger's refusal", change('b', 2, { reference: 'P0001' }), 'P0001'],
    ['a damaged row', change('b', 2, { reference: 'XX001' }), 'XX001'],
  ])('are stored whole beside one with %s, of which nothing is', async ([, bad, error]) => {
    const { commit, session, records, expectWhole } = await start();
    await failOnReference(session);
    await commit(change('a', 1), change('b', 1));
    expect(await commit(change('a', 2), bad, change('c', 1))).toEqual(['stored', error, 'stored']);
    expect(await records()).toEqual(['a2', 'b1', 'c1']);
    await expectWhole('a1', 'a2', 'b1', 'c1');
  });

  it('give a key that two of them claim to one', async () => {
    const { commit, records, expectWhole } = await start();
    const claim = 'claim:order';
    const outcomes = await commit(change('a', 1, { claim }), change('b', 1, { claim }));
    expect(outcomes.toSorted()).toEqual(['KeyTakenError', 'stored']);
    const winner = outcomes[0] === 'stored' ? 'a1' : 'b1';
    expect(await records()).toEqual([winner]);
    await expectWhole(winner);
  });

  it('let one of two changes to one version of a record through', async () => {
    const { commit, records, expectWhole } = await start();
    await commit(change('a', 1));
    const outcomes = await commit(change('a', 2, { mark: 'x' }), change('a', 2, { mark: 'y' }));
    expect(outcomes.toSorted()).toEqual(['StaleVersionError', 'stored']);
    const winner = outcomes[0] === 'stored' ? 'x' : 'y';
    expect(await records()).toEqual([winner]);
    await expectWhole('a1', winner);
  });

  it('do not wait for a row that another server holds', async () => {
    const { commit, session, waiting, records, expectWhole } = await start();
    await commit(change('a', 1), change('b', 1));
    await session.query("begin; update payflow_checkouts set version = 2 where id = 'a'");
    const [held, free] = [commit(change('a', 2)), commit(change('b', 2))];
    expect(await free).toEqual(['stored']);
    await expect.poll(waiting).toBe(1);
    await session.query('commit');
    expect(await held).toEqual(['StaleVersionError']);
    expect(await records()).toEqual(['a1', 'b2']);
    await expectWhole('a1', 'b1', 'b2');
  });

  it('do not deadlock when two servers claim the same keys in opposite orders', async () => {
    const first = await start();
    const { url, session, waiting, column } = first;
    const second = await openServer(url);
    const claiming = (server, keys) =>
      keys.map((key) => change(`${server}-${key}`, 1, { claim: `claim:${key}` }));
    // The test holds each server's middle key, so that both are half-way when it lets go.
    await session.query("begin; insert into payflow_keys values ('claim:m', ''), ('claim:n', '')");
    const ofFirst = first.commit(...claiming('first', ['a', 'm', 'z']));
    await expect.poll(waiting).toBe(1);
    const ofSecond = second.commit(...claiming('second', ['z', 'n', 'a']));
    await expect.poll(waiting).toBe(2);
    await session.query('rollback');
    const outcomes = [await ofFirst, await ofSecond];
    expect([first.statements(), second.statements()]).toEqual([['stored'], ['23505']]);
    expect(outcomes).toEqual([
      ['stored', 'stored', 'stored'],
      ['KeyTakenError', 'stored', 'KeyTakenError'],
    ]);
    expect(await column('select id from payflow_checkouts')).toHaveLength(4);
  });

  it('are in doubt if the connection is lost, and are not sent again', async () => {
    const { url, records, expectWhole } = await start();
    const proxy = await startDatabaseProxy(url);
    onTestFinished(proxy.close);
    const { database, commit, transactions } = await openServer(proxy.url);
    const heard = [];
    await database.listen((id) => heard.push(id));
    const silenced = proxy.silenceAfter((text) => text.includes('lost1'));
    const outcomes = commit(change('lost', 1), change('too', 1));
    await silenced;
    await expect.poll(records).toEqual(['lost1', 'too1']);
    proxy.cut();
    // Neither of the errors that say that nothing was stored.
    expect(await outcomes).toEqual(['Error', 'Error']);
    expect(transactions).not.toHaveBeenCalled();
    expect(heard).toEqual(expect.arrayContaining(['lost', 'too']));
    await expectWhole('lost1', 'too1');
    expect(await commit(change('lost', 2))).toEqual(['stored']);
  });

  it.for([
    ['it is shutting down', '57P01'],
    ['the outcome is unknown', '40003'],
  ])('are not sent again if the database says that %s', async ([, code]) => {
    const { commit, session, transactions } = await start();
    await failOnReference(session);
    expect(await commit(change('a', 1, { reference: code }), change('b', 1))).toEqual([code, code]);
    expect(transactions).not.toHaveBeenCalled();
  });
});

/** From now on, a checkout with a reference fails, with that reference as the error's code. */
function failOnReference(session) {
  return session.query(`
    create function fail() returns trigger language plpgsql
      as 'begin raise using errcode = new.reference; end';
    create trigger fail before insert or update on payflow_checkouts
      for each row when (new.reference is not null) execute function fail()`);
}
