import { once } from 'node:events';
import { request } from 'node:http';
import { sql } from 'kysely';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { DAY, HOUR, SECOND } from '../../packages/server/src/core/time.js';
import { createDatabase } from '../support/database.js';
import { holdCall, stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const REFUSING_EVENTS = {
  sqlite: [
    "create trigger refuse before insert on payflow_events begin select raise(abort, 'no'); end",
    'drop trigger refuse',
  ],
  postgres: [
    'alter table payflow_events add constraint refuse check (false) not valid',
    'alter table payflow_events drop constraint refuse',
  ],
};

/** A second connection, through which a test takes a table away from the server and puts it back. */
async function meddle(url) {
  const { queries, close } = await openDatabase(url, createLog('silent'));
  onTestFinished(close);
  const rename = (from, to) =>
    sql`alter table ${sql.id(from)} rename to ${sql.id(to)}`.execute(queries);
  return {
    queries,
    async hide(table) {
      await rename(table, 'hidden');
      return () => rename('hidden', table);
    },
    /** Hiding this table would also fail a shared commit that has no event, since it names the table. */
    async refuseEvents() {
      const [refuse, restore] = REFUSING_EVENTS[process.env.TEST_ENGINE];
      await sql.raw(refuse).execute(queries);
      return () => sql.raw(restore).execute(queries);
    },
  };
}

describe('a failing database', () => {
  it('fails the health check', async () => {
    const { url, databaseUrl } = await stage();
    const restore = await (await meddle(databaseUrl)).hide('payflow_checkouts');
    expect((await fetch(`${url}/health`)).status).toBe(503);
    await restore();
    expect((await fetch(`${url}/health`)).status).toBe(200);
  });

  it('before Do means that nothing is charged, and the buyer can come again', async () => {
    const { buyer, simulator, databaseUrl, calls } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'get', 'after');
    const returning = buyer.visit(returnUrl, { accept: 'text/html' });
    await held.reached;
    const restore = await (await meddle(databaseUrl)).hide('payflow_checkouts');
    held.release();
    const response = await returning;
    expect([response.status, response.headers.get('refresh')]).toEqual([500, '2']);
    expect(calls('do')).toEqual([]);
    await restore();
    await buyer.visit(returnUrl);
    expect((await buyer.view(id)).status).toBe('paid');
  });

  it('after Do stores neither status nor event, and recovery then stores both', async () => {
    const { buyer, simulator, databaseUrl, logs, pass, record, eventTypes } = await stage({
      sweeping: false,
    });
    const { id, returnUrl } = await buyer.approve();
    const restore = await (await meddle(databaseUrl)).refuseEvents();
    const returning = buyer.visit(returnUrl);
    await expect.poll(() => logs.some(({ level }) => level === 'error')).toBe(true);
    expect((await record(id)).status).toBe('processing');
    await restore();
    await pass(15 * SECOND);
    await returning;
    expect((await record(id)).status).toBe('paid');
    expect(eventTypes()).toEqual(['checkout.paid']);
    expect(simulator.ledger()).toHaveLength(1);
  });

  it('that a newer release has migrated is not opened', async () => {
    const { databaseUrl } = await stage();
    const { queries } = await meddle(databaseUrl);
    await sql`insert into payflow_migrations values ('999_future', '2999-01-01T00:00:00.000Z')`.execute(
      queries,
    );
    await expect(openDatabase(databaseUrl, createLog('silent'))).rejects.toThrow(
      'newer payflow-checkout',
    );
  });
});

describe.runIf(process.env.TEST_ENGINE === 'postgres')('instances that share PostgreSQL', () => {
  async function twoInstances() {
    const database = await createDatabase();
    onTestFinished(database.drop);
    const { simulator } = await stage();
    // At once, so that both find an empty database to migrate.
    return Promise.all([1, 2].map(() => stage({ simulator, databaseUrl: database.url })));
  }

  it("wake each other's status requests", async () => {
    const [one, two] = await twoInstances();
    const { id, returnUrl } = await one.buyer.approve();
    const held = holdCall(one.simulator, 'do', 'after');
    const returning = one.buyer.visit(returnUrl);
    await held.reached;
    const waiting = two.buyer.view(id, '?seen=processing');
    await two.buyer.view(id);
    held.release();
    await returning;
    // A wait that ran out would give the status that it began with.
    expect((await waiting).status).toBe('paid');
  });

  it('make one Do and one delivery between them', async () => {
    const instances = await twoInstances();
    const [one] = instances;
    const { returnUrl } = await one.buyer.approve();
    await Promise.all(
      [...instances, ...instances].map(({ url }) =>
        one.buyer.visit(returnUrl.replace(one.url, url)),
      ),
    );
    await Promise.all(instances.map(({ pass }) => pass()));
    expect(one.calls('do')).toHaveLength(1);
    expect(instances.flatMap(({ eventTypes }) => eventTypes())).toEqual(['checkout.paid']);
  });

  it('leave leased work to the instance that holds it', async () => {
    const [one, two] = await twoInstances();
    const held = holdCall(one.simulator, 'do', 'after');
    const buying = one.buyer.buy();
    await held.reached;
    await two.pass(5 * SECOND);
    held.release();
    await buying;
    expect(one.calls('do')).toHaveLength(1);
  });
});

describe('housekeeping', () => {
  it('purges abandoned checkouts and their events after the retention time, and nothing else', async () => {
    const { buyer, pass, payflow, databaseUrl } = await stage({
      retentionDays: 7,
      sweeping: false,
    });
    const [expired, canceled] = [await buyer.start(), await buyer.start()];
    await buyer.post(`/checkouts/${canceled.id}/cancel`);
    const kept = [await buyer.buy(), await buyer.buy({}, { outcome: 'decline' })];
    const statuses = async () => {
      await payflow.purge();
      return Promise.all(
        [expired, canceled, ...kept].map(async ({ id }) => (await buyer.view(id)).status),
      );
    };
    await pass(6 * DAY);
    expect(await statuses()).toEqual(['expired', 'canceled', 'paid', 'failed']);
    await pass(2 * DAY);
    expect(await statuses()).toEqual([undefined, undefined, 'paid', 'failed']);
    const { queries } = await meddle(databaseUrl);
    expect(
      await queries.selectFrom('payflow_events').select('type').orderBy('id').execute(),
    ).toEqual([{ type: 'checkout.paid' }, { type: 'checkout.failed' }]);
  });

  it('logs checkout and correlation ids, and no secret or personal detail', async () => {
    const hook = await startWebhook();
    hook.respond = (response) => response.writeHead(500).end();
    const { buyer, logs, simulator, pass, calls } = await stage({
      ...hook.settings,
      logLevel: 'debug',
    });
    const person = {
      email: 'private@example.com',
      firstName: 'Privatia',
      lastName: 'Hiddenson',
      phone: '555-010-9999',
      payerId: 'SECRETPAYER12',
    };
    const approval = {
      buyer: { ...person, address: { street: '9 Secret Street', city: 'Reno', country: 'US' } },
    };
    const { id } = await buyer.buy({ email: person.email }, approval);
    await buyer.buy({}, { ...approval, outcome: 'decline' });
    simulator.script({ call: 'do', garble: true, times: 3 });
    await buyer.buy({}, approval);
    await simulator.flushIpns();
    await pass(HOUR);

    const { request, response } = calls('do')[0];
    expect(logs).toContainEqual(
      expect.objectContaining({ checkoutId: id, correlationId: response.CORRELATIONID }),
    );
    const { password, vendor, user } = simulator.settings;
    for (const secret of [
      ...Object.values(person),
      'Secret Street',
      password,
      vendor,
      user,
      request.TOKEN,
      hook.settings.webhookSecret,
    ]) {
      expect(JSON.stringify(logs)).not.toContain(secret);
    }
  });
});

it('does not let a stalled upload hold up shutdown', async () => {
  let arrived;
  const hasArrived = new Promise((resolve) => (arrived = resolve));
  const noteArrival = (_request, _response, next) => {
    next();
    setImmediate(arrived);
  };
  const { url, payflow } = await stage({ middleware: [noteArrival] });
  const upload = request(`${url}/checkouts`, {
    method: 'POST',
    headers: { 'content-length': 100 },
  });
  const dropped = once(upload, 'error');
  upload.write('{');
  await hasArrived;
  await payflow.close();
  expect((await dropped)[0].code).toBe('ECONNRESET');
});
