import { sql } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { SECOND } from '../../packages/server/src/core/time.js';
import { startDatabaseProxy } from '../support/database-proxy.js';
import { createDatabase } from '../support/database.js';
import { stage } from '../support/stage.js';

const log = createLog('silent');
const isCommit = (text) => text.includes('commit\0');
const isChange = (text) => text.includes('update payflow_checkouts');
const add = (name) => (transaction) =>
  transaction.insertInto('payflow_receivers').values({ name }).execute();
const outcomeOf = (work) => work.then(() => 'done').catch(({ message }) => message);
const LOST = 'Lost the connection to the database: Query read timeout';

async function startProxied() {
  const { url, drop } = await createDatabase();
  onTestFinished(drop);
  const proxy = await startDatabaseProxy(url);
  onTestFinished(proxy.close);
  return { url, proxy };
}

/** One instance behind the proxy and one that is not, on a clock that the test moves. */
async function openPair() {
  const { url, proxy } = await startProxied();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const [database, other] = [await openDatabase(proxy.url, log), await openDatabase(url, log)];
  onTestFinished(() => Promise.all([database.close(), other.close()]).then(() => undefined));
  const stored = async () =>
    (await database.queries.selectFrom('payflow_receivers').selectAll().execute()).map(
      ({ name }) => name,
    );
  return { proxy, database, other, stored };
}

describe.runIf(process.env.TEST_ENGINE === 'postgres')('when connections go silent', () => {
  it('the queries on a full pool fail, and the next ones get new connections', async () => {
    const { proxy, database, stored } = await openPair();
    const tenAtOnce = () => Promise.all(Array.from({ length: 10 }, () => outcomeOf(stored())));
    await tenAtOnce();
    proxy.silence();
    const stuck = tenAtOnce();
    await expect.poll(proxy.waiting).toBe(10);
    vi.advanceTimersByTime(10 * SECOND);
    expect(await stuck).toEqual(Array(10).fill(LOST));
    expect(await tenAtOnce()).toEqual(Array(10).fill('done'));
    await database.write(add('a'));
    await expect.poll(proxy.held).toBe(0);
  });

  it('a transaction fails with its cause, and does not wait to roll back', async () => {
    const { proxy, database, stored } = await openPair();
    const silenced = proxy.silenceAfter((text) => text.includes('insert into'));
    const write = outcomeOf(database.write(add('a')));
    await silenced;
    vi.advanceTimersByTime(10 * SECOND);
    expect(await write).toBe(LOST);
    await database.write(add('b'));
    expect(await stored()).toEqual(['b']);
  });

  it('a rollback that gets no answer keeps the first error, and loses its connection', async () => {
    const { proxy, database, stored } = await openPair();
    const silenced = proxy.silenceAfter((text) => text.includes('rollback'));
    const write = outcomeOf(database.write(() => Promise.reject(new Error('lost the race'))));
    await silenced;
    vi.advanceTimersByTime(10 * SECOND);
    expect(await write).toBe('lost the race');
    expect(await stored()).toEqual([]);
  });

  it("another instance gets the dead session's rows", async () => {
    const { proxy, database, other, stored } = await openPair();
    let reached;
    const locked = new Promise((resolve) => (reached = resolve));
    const write = database.write(async (transaction) => {
      await add('a')(transaction);
      reached(proxy.silence());
    });
    const outcome = outcomeOf(write);
    await locked;
    // This waits on PostgreSQL's clock, which cannot be moved.
    await other.write(add('a'));
    vi.advanceTimersByTime(10 * SECOND);
    expect(await outcome).toBe(LOST);
    expect(await stored()).toEqual(['a']);
  });

  it('a commit that gets no answer fails, is not sent again, and wakes those who wait', async () => {
    const { proxy, database, stored } = await openPair();
    const heard = [];
    await database.listen((id) => heard.push(id));
    const silenced = proxy.silenceAfter(isCommit);
    const work = vi.fn(async (transaction) => {
      await add('a')(transaction);
      await database.announce(transaction, 'in-doubt');
    });
    const write = outcomeOf(database.write(work));
    await silenced;
    vi.advanceTimersByTime(10 * SECOND);
    expect(await write).toBe(LOST);
    await expect.poll(stored).toEqual(['a']);
    expect(work).toHaveBeenCalledOnce();
    expect(heard).toContain('in-doubt');
  });

  it('the listener is replaced, and says that it may have missed changes', async () => {
    const { proxy, database, other } = await openPair();
    const heard = [];
    await database.listen((id) => heard.push(id));
    const alarms = () => heard.filter((id) => id === undefined).length;
    proxy.silence();
    vi.advanceTimersByTime(10 * SECOND);
    await expect.poll(proxy.waiting).toBe(1);
    vi.advanceTimersByTime(10 * SECOND);
    await expect.poll(proxy.held).toBe(0);
    vi.advanceTimersByTime(SECOND);
    await expect.poll(alarms).toBe(2);
    await other.write((transaction) => other.announce(transaction, 'changed'));
    // Other tests announce on the same channel.
    await expect.poll(() => heard).toContain('changed');
  });

  it('closing ends, and leaves no connection open', async () => {
    const { proxy } = await startProxied();
    const database = await openDatabase(proxy.url, log);
    await database.listen(() => undefined);
    await database.write(add('a'));
    expect(proxy.silence()).toBe(2);
    await database.close();
    await expect.poll(proxy.held).toBe(0);
  });

  it('the limits in the address count before ours', async () => {
    const { url } = await startProxied();
    const { queries, close } = await openDatabase(`${url}&lock_timeout=20000`, log);
    onTestFinished(close);
    expect((await sql`show lock_timeout`.execute(queries)).rows).toEqual([{ lock_timeout: '20s' }]);
  });

  it.each([
    ['before', 0],
    ['after', 1],
  ])('a buyer pays once if a commit %s Do gets no answer', async (_when, sent) => {
    const { proxy } = await startProxied();
    const { buyer, simulator, calls, logs, pass, record, eventTypes } = await stage({
      databaseUrl: proxy.url,
      sweeping: false,
    });
    const { id, returnUrl } = await buyer.approve();
    const silenced = proxy.silenceAfter((text) => isChange(text) && calls('do').length === sent);
    const returning = buyer.visit(returnUrl);
    await silenced;
    proxy.cut();
    await expect.poll(() => JSON.stringify(logs)).toContain('Lost the connection');
    expect(calls('do')).toHaveLength(sent);
    await pass(15 * SECOND);
    await buyer.visit(returnUrl);
    await pass();
    expect((await record(id)).status).toBe('paid');
    expect(eventTypes()).toEqual(['checkout.paid']);
    expect(simulator.ledger()).toHaveLength(1);
    await returning;
  });
});
