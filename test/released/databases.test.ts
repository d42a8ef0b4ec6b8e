import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { exportOf, sumOf } from '../support/export.js';
import { stage } from '../support/stage.js';
import { answerAsRecorded, execute, readDump, restore, without } from './dumps.js';
import { NEXT_STEPS } from './next-steps.js';
import { startRawWebhook } from './raw-webhook.js';
import { readRecords, searchRecords } from './read-records.js';

const ENGINE = process.env.TEST_ENGINE ?? 'sqlite';

// `toMatchObject` lets a later release add fields, and holds every value and every array's length.
describe(`a ${ENGINE} database of format 1`, () => {
  const { sql, released } = readDump('format-1', ENGINE);
  const { kept, checkouts, agreements, profiles, events } = released;

  /** Today's backend on the old database, with the settings and at the time that it was left. */
  async function upgrade(databaseUrl, settings) {
    vi.setSystemTime(released.now);
    onTestFinished(() => vi.useRealTimers());
    const hook = await startRawWebhook();
    onTestFinished(hook.close);
    const scene = await stage({
      ...released.settings,
      databaseUrl: databaseUrl ?? (await restore(ENGINE, sql)),
      webhookUrl: hook.url,
      sweeping: false,
      ...settings,
    });
    return { ...scene, hook };
  }

  it('reads the same at the first start and at the next', async () => {
    const first = await upgrade();
    expect(await readRecords(first.payflow)).toMatchObject({
      checkouts,
      agreements,
      profiles,
      events,
    });
    await first.payflow.close();
    const { payflow } = await upgrade(first.databaseUrl);
    expect(await readRecords(payflow)).toMatchObject({ checkouts, agreements, profiles, events });
  });

  it("finds the same records by status, reference, attention and PayPal's ids", async () => {
    const { payflow } = await upgrade();
    expect(await searchRecords(payflow, released)).toEqual(released.searches);
  });

  it('finds each checkout by its order number', async () => {
    const { record } = await upgrade();
    for (const { id, invoiceNumber } of checkouts)
      expect((await record(invoiceNumber.toLowerCase().replace(/.../, '$&-'))).id).toBe(id);
  });

  it('enters the old payments in the books, once', async () => {
    const first = await upgrade();
    await first.payflow.close();
    const rows = await exportOf((await upgrade(first.databaseUrl)).payflow);
    for (const { id, capturedAmount, refundedAmount, operations } of checkouts) {
      const reversals = operations.filter(
        (each) => each.type === 'reversal' && each.status === 'succeeded',
      );
      const kept = Math.max(0, capturedAmount - refundedAmount - sumOf(reversals, 'amount'));
      expect(
        sumOf(
          rows.filter((row) => row.record_id === id),
          'gross',
        ),
      ).toBeCloseTo(kept);
    }
    const scheduled = profiles
      .flatMap(({ payments }) => payments)
      .filter(({ status }) => status === 'succeeded');
    expect(rows.filter(({ type }) => type === 'subscription')).toMatchObject(
      scheduled.map(({ amount }) => ({ gross: amount, date: '2026-11-10 12:00:00' })),
    );
  });

  it("gives the records the first start's environment and account, for good", async () => {
    const first = await upgrade();
    await first.payflow.close();
    const { payflow, pass, calls, hook } = await upgrade(first.databaseUrl, { env: 'sandbox' });
    await pass(released.outage);
    const records = await readRecords(payflow);
    expect(records).toMatchObject({ checkouts, agreements, profiles, events });
    const all = [...records.checkouts, ...records.events.map(({ data }) => data)];
    expect(new Set(all.map(({ gateway, env }) => `${gateway} ${env}`))).toEqual(
      new Set(['payflow simulator']),
    );
    expect([calls(), hook.bodies]).toEqual([[], {}]);
    await payflow.close();

    const other = await upgrade(first.databaseUrl, { vendor: 'another-shop' });
    await other.pass(released.outage);
    expect(other.calls()).toEqual([]);
  });

  it('recovers from a first start with the wrong vendor, as the manual says', async () => {
    const wrong = await upgrade(undefined, { vendor: 'a-typo' });
    await wrong.pass(released.outage);
    await wrong.payflow.close();
    await execute(wrong.databaseUrl, 'delete from payflow_origins');
    const { pass, calls } = await upgrade(wrong.databaseUrl);
    await pass(released.outage + 10 * 60_000);
    const idsOf = (exchanges) =>
      exchanges
        .filter(({ call }) => call === 'do')
        .map(({ requestId }) => requestId)
        .toSorted();
    expect([...new Set(idsOf(calls()))]).toEqual(idsOf(released.resent));
  });

  it('ends an old hold on its last day, and not before', async () => {
    const { payflow, pass } = await upgrade();
    const hold = checkouts.find(
      ({ status, operations }) =>
        status === 'authorized' && operations.every((each) => each.status === 'succeeded'),
    );
    await pass();
    expect(await payflow.checkouts.get(hold.id)).toMatchObject(hold);
    await pass(Date.parse(hold.authorizationEndsAt) - released.now);
    expect((await payflow.checkouts.get(hold.id)).status).toBe(
      Number(hold.capturedAmount) > 0 ? 'paid' : 'voided',
    );
  });

  it('shows each buyer the same', async () => {
    const { buyer } = await upgrade();
    const views = await Promise.all(checkouts.map(({ id }) => buyer.view(id)));
    expect(views).toMatchObject(released.buyerViews);
  });

  it('sends each call in doubt once, with its request id and its fields, and settles it', async () => {
    const { simulator, payflow, calls, pass } = await upgrade();
    answerAsRecorded(simulator, released.resent);
    await pass(released.outage);

    const onTheWire = (exchanges) =>
      exchanges
        .filter(({ call, request }) => call !== 'inquiry' && request.ACTION !== 'I')
        .map(({ requestId, request }) => ({ requestId, request }))
        .toSorted((a, b) => a.requestId.localeCompare(b.requestId));
    expect(onTheWire(calls())).toEqual(onTheWire(released.resent));

    const records = await readRecords(payflow);
    for (const { kind, record } of released.settled) {
      // A profile's state and payments come from an inquiry, which is not among the recorded calls.
      const { id, status, operations } = record;
      const expected =
        kind === 'profiles' ? { status, operations } : without(['version', 'profileId'], record);
      expect(records[kind].find((other) => other.id === id)).toMatchObject(expected);
    }
  });

  it('delivers the undelivered events whole, with their environment, and no old event twice', async () => {
    const { hook, pass } = await upgrade();
    await pass(released.outage);
    const old = Object.entries(hook.bodies).filter(([id]) => events.some((each) => each.id === id));
    expect(old).not.toEqual([]);
    const parsed = (entries, added) =>
      entries.map(([id, body]) => {
        const event = JSON.parse(body);
        return [id, { ...event, data: { ...added, ...event.data } }];
      });
    const added = { gateway: 'payflow', env: released.settings.env ?? 'simulator', disputes: [] };
    expect(parsed(old)).toEqual(parsed(Object.entries(released.undelivered), added));
  });

  it('replays the answer of an idempotency key, and refuses the key for another request', async () => {
    const { payflow, simulator, calls } = await upgrade();
    const { id, request, answer } = kept.refund;
    // The record moves on, so that only the kept answer can match.
    const title = 'refunds an old payment';
    answerAsRecorded(simulator, released.steps[title].exchanges);
    expect(await NEXT_STEPS[title]({ payflow }, kept)).toMatchObject({ status: 'refunded' });

    expect(await payflow.checkouts.refund(id, request)).toMatchObject(answer);
    await expect(
      payflow.checkouts.refund(id, { ...request, amount: '1.00' }),
    ).rejects.toMatchObject({
      code: 'idempotency_conflict',
    });
    expect(calls()).toHaveLength(1);
  });

  it('keeps a paid signed order from being paid again', async () => {
    const { buyer, calls } = await upgrade();
    const pageUrl = released.settings.publicUrl;
    const { body } = await buyer.request({ order: kept.signedOrder, pageUrl });
    expect(body).toMatchObject({ error: { code: 'already_paid' } });
    expect(calls()).toEqual([]);
  });

  it.each(Object.entries(released.steps))('%s', async (title, { exchanges, result }) => {
    const scene = await upgrade();
    answerAsRecorded(scene.simulator, exchanges);
    // What a step makes gets new random names.
    const names = title.startsWith('charges') ? ['invoiceNumber', 'INVNUM', 'CUSTOM'] : [];
    const lasting = (value) =>
      without(['id', 'version', 'requestId', 'customerReference', 'CUSTREF', ...names], value);

    expect(await NEXT_STEPS[title](scene, kept)).toMatchObject(lasting(result));
    // Unlike the release, a confirmation first reads who has approved.
    const reads = title.endsWith('at the review') ? [{ call: 'get' }] : [];
    expect(scene.calls()).toMatchObject([...reads, ...lasting(exchanges)]);
  });
});
