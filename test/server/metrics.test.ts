import { describe, expect, it, onTestFinished } from 'vitest';
import { createLog } from '../../packages/server/src/core/log.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../packages/server/src/core/time.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { GATEWAY, IN_DOUBT, ON_PAYFLOW, REFUSALS } from '../support/gateway.js';
import { exampleIn, readPage } from '../support/manual.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { holdCall, stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const apiKey = 'k'.repeat(32);
const PAGE = 'docs/reference/monitoring.md';
const DURATION = 'payflow_gateway_call_duration_seconds';
const AGE = 'payflow_oldest_undelivered_event_age_seconds';

const ask = ({ url }, key = apiKey) =>
  fetch(`${url}/admin/metrics`, { headers: { authorization: `Bearer ${key}` } });

/** Each series of a scrape, written as `name{label=value,…}`, with its figure. */
async function scrape(scene) {
  const response = await ask(scene);
  expect(response.status).toBe(200);
  const lines = (await response.text()).match(/^\w.*/gm).map((line) => line.split(' '));
  return Object.fromEntries(lines.map(([series, value]) => [series.replaceAll('"', ''), +value]));
}

/** The series of one metric that are not 0, by their labels. */
const raised = (figures, name) =>
  Object.fromEntries(
    Object.entries(figures)
      .filter(([series, value]) => series.startsWith(`${name}{`) && value !== 0)
      .map(([series, value]) => [series.slice(name.length + 1, -1), value]),
  );

const watched = (options) => stage({ apiKey, sweeping: false, ...options });
const of = (call) => `gateway=${GATEWAY},call=${call}`;

describe('the route', () => {
  it("takes the key, and answers in Prometheus's format", async () => {
    const scene = await watched();
    expect((await ask(scene, 'x'.repeat(32))).status).toBe(401);
    const { headers } = await ask(scene);
    expect(headers.get('content-type')).toMatch(/^text\/plain;.* version=0\.0\.4/);
    expect(headers.get('cache-control')).toBe('no-store');
  });

  it('leaves its path to the host while there is no key', async () => {
    const response = await ask(await watched({ apiKey: undefined }));
    expect([response.status, await response.text()]).toEqual([
      404,
      expect.stringContaining('Cannot GET'),
    ]);
  });
});

describe('a process', () => {
  it('counts checkouts by outcome from before its first scrape, and each only once', async () => {
    const scene = await watched();
    const { buyer, simulator, payflow, pass } = scene;
    const { id } = await buyer.buy();
    await buyer.buy();
    await payflow.checkouts.refund(id, keyed());
    simulator.script({ call: 'do', ...REFUSALS.declined });
    await buyer.buy();
    await buyer.post(`/checkouts/${(await buyer.start()).id}/cancel`, {});
    await buyer.start();
    await pass(4 * HOUR);

    const figures = await scrape(scene);
    expect(figures.payflow_checkouts_started_total).toBe(5);
    expect(raised(figures, 'payflow_checkout_outcomes_total')).toEqual({
      'outcome=paid': 2,
      'outcome=refunded': 1,
      'outcome=failed': 1,
      'outcome=canceled': 1,
      'outcome=expired': 1,
    });
    const calls = { start: 5, approval: 3, payment: 3, other: 1 };
    for (const [call, count] of Object.entries(calls)) {
      expect(figures[`${DURATION}_count{${of(call)}}`]).toBe(count);
      expect(figures[`${DURATION}_bucket{${of(call)},le=150}`]).toBe(count);
      expect(figures[`${DURATION}_bucket{${of(call)},le=+Inf}`]).toBe(count);
      expect(figures[`${DURATION}_sum{${of(call)}}`]).toBeGreaterThan(0);
    }
    expect(await scrape(scene)).toEqual(figures);
  });

  it("counts the gateway's errors by cause, in series that were there from the start", async () => {
    const scene = await watched();
    const { buyer, simulator } = scene;
    const before = await scrape(scene);
    expect(new Set(Object.values(before))).toEqual(new Set([0]));

    simulator.script({ call: 'set', ...REFUSALS.wrongLogin });
    await expect(buyer.start()).rejects.toThrow('gateway_credentials');
    simulator.script({ call: 'set', drop: 'before', times: 3 });
    await expect(buyer.start()).rejects.toThrow('gateway_unavailable');
    simulator.script({ call: 'do', ...REFUSALS.declined });
    await buyer.buy();
    simulator.script({ call: 'do', ...IN_DOUBT });
    await scene.returnAndLeave((await buyer.approve()).returnUrl);

    const after = await scrape(scene);
    expect(raised(after, 'payflow_gateway_errors_total')).toEqual({
      [`${of('start')},cause=credentials`]: 1,
      [`${of('start')},cause=unavailable`]: 1,
      [`${of('payment')},cause=refused`]: 1,
      [`${of('payment')},cause=unavailable`]: 1,
    });
    expect(Object.keys(after)).toEqual(Object.keys(before));
  });
});

describe('the database', () => {
  const trouble = async (scene) => {
    const figures = await scrape(scene);
    return {
      inDoubt: raised(figures, 'payflow_calls_in_doubt'),
      attention: raised(figures, 'payflow_records_needing_attention'),
    };
  };
  const NONE = { inDoubt: {}, attention: {} };
  const ONE = { 'kind=checkout': 1 };

  it('shows a refund in doubt at every stage, until a person resolves it', async () => {
    const scene = await afterCheckout({}, { apiKey });
    const { simulator, checkouts, id, pass } = scene;
    simulator.script({ call: 'refund', ...IN_DOUBT });
    await checkouts.refund(id, keyed());
    for (let round = 0; round < 5; round += 1) {
      await pass(6 * SECOND);
      expect((await trouble(scene)).inDoubt).toEqual(ONE);
    }
    for (const wait of [2 * MINUTE, DAY, 31 * DAY]) {
      await pass(wait);
      expect(await trouble(scene)).toEqual({ inDoubt: ONE, attention: ONE });
    }
    await checkouts.resolve(id, { outcome: 'failed' });
    expect(await trouble(scene)).toEqual(NONE);
  });

  it('doubts a call under way only once its answer is late', async () => {
    const stopped = Date.now();
    const simulator = await startSimulator({ now: () => stopped });
    onTestFinished(() => simulator.close());
    const scene = await afterCheckout({}, { apiKey, simulator });
    const held = holdCall(simulator, 'refund', 'before');
    const refund = scene.checkouts.refund(scene.id, keyed());
    await held.reached;
    expect(await trouble(scene)).toEqual(NONE);
    simulator.advanceClock(5 * SECOND);
    expect(await trouble(scene)).toEqual({ inDoubt: ONE, attention: {} });
    held.release();
    await refund;
    expect(await trouble(scene)).toEqual(NONE);
  });

  it.runIf(ON_PAYFLOW)('tells agreements and profiles from checkouts', async () => {
    const schedule = { amount: '15.00', period: 'monthly' };
    const agreement = { description: 'Tea club', type: 'RecurringBilling', schedule };
    const scene = await afterCheckout({ agreement }, { apiKey });
    const { simulator, agreements, checkout, pass } = scene;
    simulator.script({ call: 'profile', ...IN_DOUBT });
    simulator.script({ call: 'update-agreement', drop: 'before', times: Infinity });
    await agreements.update(checkout.agreementId, { custom: 'member 7' });
    await pass();
    await pass(2 * MINUTE);
    const both = { 'kind=agreement': 1, 'kind=profile': 1 };
    expect(await trouble(scene)).toEqual({ inDoubt: both, attention: both });
  });

  it('gives the age of the oldest event that each receiver has not taken', async () => {
    const stopped = Date.now();
    const simulator = await startSimulator({ now: () => stopped });
    onTestFinished(() => simulator.close());
    const hook = await startWebhook();
    hook.respond = (response) => response.writeHead(500).end();
    const scene = await watched({ ...hook.settings, simulator });
    const { buyer, pass, payflow } = scene;
    const ages = async () => raised(await scrape(scene), AGE);
    await buyer.buy();
    await pass(MINUTE);
    await buyer.buy();
    await pass(MINUTE);
    expect(await ages()).toEqual({ 'receiver=webhook,status=pending': 120 });

    hook.respond = (response) => response.writeHead(410).end();
    await pass(MINUTE);
    expect(await ages()).toEqual({ 'receiver=webhook,status=failed': 180 });

    hook.respond = (response) => response.end();
    const [newer, older] = (await payflow.events.list()).data;
    await payflow.events.redeliver(older.id);
    await pass();
    expect(await ages()).toEqual({ 'receiver=webhook,status=failed': 120 });
    await payflow.events.redeliver(newer.id);
    await pass();
    expect(await ages()).toEqual({});
  });

  /** A server with an undelivered event, and a refund that needs attention. */
  async function troubled() {
    const onEvent = () => Promise.reject(new Error('The shop is down'));
    const scene = await afterCheckout({}, { apiKey, onEvent });
    scene.simulator.script({ call: 'refund', ...IN_DOUBT });
    await scene.checkouts.refund(scene.id, keyed());
    await scene.pass(2 * MINUTE);
    return scene;
  }

  it('shows the same to a second server, whose own counts are apart', async () => {
    const { databaseUrl, simulator } = await troubled();
    const second = await watched({ databaseUrl, simulator });
    expect(await trouble(second)).toEqual({ inDoubt: ONE, attention: ONE });
    const figures = await scrape(second);
    expect(figures[`${AGE}{receiver=callback,status=pending}`]).toBeGreaterThanOrEqual(120);
    expect(figures.payflow_checkouts_started_total).toBe(0);
  });

  it('shows nothing of another environment, or of a receiver that was removed', async () => {
    const { databaseUrl, simulator } = await troubled();
    const sandbox = await watched({
      ...simulator.settings,
      ...simulator.restSettings,
      databaseUrl,
      simulator,
      env: 'sandbox',
    });
    expect(new Set(Object.values(await scrape(sandbox)))).toEqual(new Set([0]));
    const deaf = await watched({ databaseUrl, simulator, onEvent: undefined });
    expect(raised(await scrape(deaf), AGE)).toEqual({});
  });

  it('is still read when a row is damaged', async () => {
    const scene = await troubled();
    const database = await openDatabase(scene.databaseUrl, createLog('silent'));
    onTestFinished(() => database.close());
    await database.write((transaction) =>
      transaction.updateTable('payflow_checkouts').set({ data: '{"status":"unknown",' }).execute(),
    );
    expect(await trouble(scene)).toEqual({ inDoubt: {}, attention: ONE });
  });
});

describe('the manual', () => {
  it('has three alerts, whose metrics and labels are all in a real scrape', async () => {
    const series = Object.keys(await scrape(await watched()));
    const rules = exampleIn(PAGE, 'yaml', 'alert:').split('- alert:').slice(1);
    expect(rules).toHaveLength(3);
    for (const rule of rules) {
      const names = rule.match(/\bpayflow_\w+/g);
      const grouped = [...rule.matchAll(/by \(job, (\w+)\)/g)].map(([, label]) => `${label}=`);
      for (const name of names) {
        const found = series.filter((each) => each.split('{')[0] === name).join();
        expect(found, name).not.toBe('');
        const [, label, values] = new RegExp(`${name}{(\\w+)=~?"(.*?)"`).exec(rule) ?? [];
        const matched = values?.split('|').map((value) => `${label}=${value}`) ?? [];
        for (const part of [...grouped, ...matched]) expect(found).toContain(part);
      }
    }
  });

  it('lists exactly the metrics that there are', async () => {
    const text = await (await ask(await watched())).text();
    expect(readPage(PAGE).match(/(?<=^\| `)payflow_\w+/gm)).toEqual(
      text.match(/(?<=^# TYPE )\w+/gm),
    );
  });
});
