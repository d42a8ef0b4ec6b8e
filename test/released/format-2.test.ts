import { once } from 'node:events';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createPayflowCheckout } from '../../packages/server/src/index.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { buyerOf } from '../support/buyer.js';
import { POSTGRES_URL } from '../support/database.js';
import { rowsIn } from '../support/export.js';
import { answerAsRecorded, readDump, restore, without } from './dumps.js';
import { FORMAT_2_STEPS } from './next-steps.js';
import { startRawWebhook } from './raw-webhook.js';
import { readRecords, readReports, searchOrders, searchRecords } from './read-records.js';
import { SHOP_FILES, startMailbox } from './surroundings.js';

const ENGINES = POSTGRES_URL ? ['sqlite', 'postgres'] : ['sqlite'];

/** Leaves out the names that a step draws at random. */
const lasting = (value, ...names) =>
  without(['id', 'version', 'requestId', 'customerReference', 'CUSTREF', ...names], value);

/** What was sent to change something. Of a REST call, the simulator's summary is left out. */
const onTheWire = (exchanges) =>
  exchanges
    .filter(
      ({ call, request }) => !['token', 'get', 'inquiry'].includes(call) && request.ACTION !== 'I',
    )
    .map(({ gateway, requestId, request, path, body }) =>
      gateway === 'rest' ? { requestId, path, body } : { requestId, request },
    )
    .toSorted((a, b) => a.requestId.localeCompare(b.requestId));

const withRows = ({ csv, ...reports }) => ({ ...reports, rows: rowsIn(csv) });

// `toMatchObject` lets a later release add fields, and holds every value and every array's length.
describe.each(ENGINES)('a %s database of format 2', (engine) => {
  const { sql, released } = readDump('format-2', engine);
  const { kept, checkouts, agreements, profiles, events } = released;

  /** Today's backend on the old database. The clock stands still, `later` than when it was left. */
  async function upgrade({ later = 0, answers = [], script } = {}) {
    vi.setSystemTime(released.now + later);
    onTestFinished(() => vi.useRealTimers());
    const databaseUrl = await restore(engine, sql);
    const simulator = await startSimulator({ sendIpns: false });
    const [hook, mailbox] = [await startRawWebhook(), await startMailbox()];
    for (const { close } of [simulator, hook, mailbox]) onTestFinished(close);
    answerAsRecorded(simulator, answers);
    if (script) simulator.script((...request) => script(...request) || undefined);
    // The outage lasts until the clock moves, so that no delivery changes what is being read.
    if (!later) [hook.status, mailbox.isDown] = [503, true];

    const payflow = await createPayflowCheckout({
      ...simulator.settings,
      ...simulator.restSettings,
      ...released.settings,
      ...SHOP_FILES,
      ...mailbox.settings,
      gateway: 'payflow',
      databaseUrl,
      webhookUrl: hook.url,
      logLevel: 'silent',
    });
    const server = express().use('/payflow', payflow.router).listen(0, '127.0.0.1');
    onTestFinished(() => {
      server.close().closeAllConnections();
      return payflow.close();
    });
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}/payflow`;
    return { url, payflow, simulator, hook, mailbox, buyer: buyerOf({ url, simulator }) };
  }

  it('gives the merchant the same records, searches, export, takings and stock', async () => {
    const { payflow } = await upgrade();
    expect(await readRecords(payflow)).toMatchObject({ checkouts, agreements, profiles, events });
    expect(await searchRecords(payflow, released)).toEqual(released.searches);
    expect(await searchOrders(payflow, released)).toEqual(released.orderSearches);
    expect(withRows(await readReports(payflow))).toMatchObject(withRows(released.reports));
  });

  it("finds its orders by the buyer's name and by PNREF", async () => {
    const { payflow } = await upgrade();
    const find = async (find) =>
      (await payflow.checkouts.list({ find, limit: 200 })).data.map(({ id }) => id);
    const named = checkouts.filter(({ buyer }) => buyer?.lastName);
    expect(named).not.toEqual([]);
    for (const { id, buyer, operations } of named) {
      expect(await find(buyer.lastName.toUpperCase())).toContain(id);
      for (const { pnref } of operations) if (pnref) expect(await find(pnref)).toContain(id);
    }
  });

  it('puts its old records on the list of alerts, if they have one', async () => {
    const { payflow } = await upgrade();
    const list = async (query) => (await payflow.checkouts.list({ limit: 200, ...query })).data;
    const alerted = (await list()).filter(({ alerts }) => alerts);
    expect(alerted).not.toEqual([]);
    expect(await list({ hasAlerts: true })).toEqual(alerted);
  });

  it('gives buyers the same views, their receipts and downloads, and nothing twice', async () => {
    const { url, buyer, simulator } = await upgrade();
    const views = await Promise.all(checkouts.map(({ id }) => buyer.view(id)));
    expect(views).toMatchObject(released.buyerViews);

    const pageUrl = released.settings.publicUrl;
    const refusalOf = async (fields) => (await buyer.request({ ...fields, pageUrl })).body.error;
    const read = async (path) => (await fetch(url + path)).text();
    for (const { ids, order } of Object.values(kept.sold)) {
      expect(await read(`/checkouts/${ids.toShip}/receipt`)).toContain('Vase émaillé');
      expect(await read(`/checkouts/${ids.won}/files/guide`)).toBe('Steep for three minutes.\n');
      expect((await fetch(`${url}/checkouts/${ids.lost}/files/guide`)).status).toBe(404);
      expect(await read(`/pay?order=${order}`)).toContain('This order is already paid.');
      expect(await refusalOf({ order })).toMatchObject({ code: 'already_paid' });
    }
    expect(await refusalOf({ items: [{ sku: 'vase' }] })).toMatchObject({ code: 'sold_out' });
    expect(onTheWire(simulator.exchanges())).toEqual([]);
  });

  it('takes the next steps as the release did, and enters them in the books', async () => {
    const scene = await upgrade();
    const { payflow, simulator } = scene;
    for (const [title, { exchanges, result }] of Object.entries(released.steps)) {
      simulator.clearFaults();
      answerAsRecorded(simulator, exchanges);
      const before = simulator.exchanges().length;
      const names = title.startsWith('charges')
        ? ['invoiceNumber', 'orderNumber', 'INVNUM', 'CUSTOM']
        : [];
      const same = (value) => lasting(value, 'invoice_id', ...names);

      expect(await FORMAT_2_STEPS[title](scene, kept), title).toMatchObject(same(result));
      const sent = simulator.exchanges().slice(before);
      expect(onTheWire(sent), title).toMatchObject(same(onTheWire(exchanges)));
    }
    const { csv, ...sums } = released.reportsAfterSteps;
    expect(await readReports(payflow)).toMatchObject(sums);

    // The record has moved on, so only the kept answer can match.
    const { id, request, answer } = kept.refund;
    expect(await payflow.checkouts.refund(id, request)).toMatchObject(answer);
  });

  it('rechecks the REST records that had a dispute, and mends them by new rows', async () => {
    const { ids } = kept.sold.rest;
    const recordOf = (key) => checkouts.find(({ id }) => id === ids[key]);
    const truths = {
      lostWithOnlyDisputeEvents: ['REFUNDED', 'RESOLVED_BUYER_FAVOUR'],
      reversedThenWon: ['REFUNDED', 'RESOLVED_SELLER_FAVOUR'],
      paidOut: ['COMPLETED', 'RESOLVED_WITH_PAYOUT'],
      lost: ['REFUNDED', 'RESOLVED_BUYER_FAVOUR'],
    };
    // PayPal no longer shows these orders, but answers for each transaction and case by its id.
    const resources = new Map();
    for (const [key, [status, outcome_code]] of Object.entries(truths)) {
      const { amount: value, currency, operations, disputes } = recordOf(key);
      const amount = { currency_code: currency, value };
      const [sale, ...reversals] = operations;
      const links = [{ rel: 'up', href: `/v2/payments/captures/${sale.ppref}` }];
      resources.set(sale.ppref, { id: sale.ppref, status, amount });
      for (const { ppref: id } of reversals) {
        const stands = id === reversals.at(-1).ppref;
        resources.set(id, { id, status: stands ? 'COMPLETED' : 'CANCELLED', amount, links });
      }
      resources.set(disputes[0].id, {
        dispute_id: disputes[0].id,
        status: 'RESOLVED',
        dispute_amount: amount,
        disputed_transactions: [{ seller_transaction_id: sale.ppref }],
        dispute_outcome: { outcome_code },
      });
    }
    const { payflow } = await upgrade({
      script: (_, { id }) => resources.has(id) && { httpStatus: 200, json: resources.get(id) },
    });

    const stateOf = async (key) => {
      const { status, keptAmount, disputes } = await payflow.checkouts.get(ids[key]);
      return [status, keptAmount, disputes[0].outcome];
    };
    const oldRows = rowsIn(released.reports.csv);
    const newRows = async () => {
      const { rows } = withRows(await readReports(payflow));
      expect(rows.slice(0, oldRows.length)).toMatchObject(oldRows);
      const keyOf = (row) => Object.keys(ids).find((key) => ids[key] === row.record_id);
      return rows
        .slice(oldRows.length)
        .map((row) => `${keyOf(row)} ${row.type}`)
        .sort();
    };
    await expect
      .poll(() => Promise.all(Object.keys(truths).map(stateOf)))
      .toEqual([
        ['reversed', '0.00', 'lost'],
        ['reversed', '0.00', 'won'],
        ['paid', recordOf('paidOut').amount, 'won'],
        ['reversed', '0.00', 'lost'],
      ]);
    const mended = [
      'lost chargeback',
      'lost hold_released',
      'lostWithOnlyDisputeEvents chargeback',
      'reversedThenWon hold',
    ];
    expect(await newRows()).toEqual(mended);
    for (const key of Object.keys(truths)) await payflow.checkouts.inquire(ids[key]);
    expect(await newRows()).toEqual(mended);
  });

  it('settles the calls in doubt, and sends each waiting event and mail once', async () => {
    const { outage, resent, settled, undelivered, unmailed } = released;
    const { payflow, simulator, hook, mailbox } = await upgrade({ later: outage, answers: resent });
    for (const { kind, record } of settled) {
      // A profile's state and payments come from an inquiry, which is not among the recorded calls.
      const { id, status, operations } = record;
      const expected =
        kind === 'profiles' ? { status, operations } : without(['version', 'profileId'], record);
      await expect.poll(() => payflow[kind].get(id)).toMatchObject(expected);
    }
    expect(onTheWire(simulator.exchanges())).toEqual(onTheWire(resent));

    const isOld = (name) => events.some(({ id }) => name.includes(id));
    const parsed = (bodies) =>
      Object.keys(bodies)
        .filter(isOld)
        .toSorted()
        .map((id) => JSON.parse(bodies[id]));
    await expect.poll(() => parsed(hook.bodies)).toMatchObject(parsed(undelivered));
    await expect.poll(() => mailbox.ids.filter(isOld).toSorted()).toEqual(unmailed.toSorted());
  });
});
