import { describe, expect, it } from 'vitest';
import { DAY, HOUR, isoTime } from '../../packages/server/src/core/time.js';
import { exportOf, rowsIn, sumOf } from '../support/export.js';
import { ON_PAYFLOW } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const movements = (rows) => rows.map(({ type, gross }) => `${type} ${gross}`);
const today = ({ now }) => isoTime(now()).slice(0, 10);

async function hear({ simulator, pass }) {
  await simulator.flushIpns();
  await pass(HOUR);
}

describe('the export', () => {
  it('has a signed row for each movement, and adds up to the balances', async () => {
    const scene = await afterCheckout({ intent: 'authorization' });
    const { id, checkouts, record } = scene;
    expect(await exportOf(scene)).toEqual([]);
    const { operation } = await checkouts.capture(id, keyed({ amount: '30.00' }));
    await checkouts.capture(id, keyed({ amount: '50.00', final: true }));
    await checkouts.refund(id, keyed({ amount: '5.25', captureId: operation.id }));
    await hear(scene);

    const [rows, checkout] = [await exportOf(scene), await record(id)];
    expect(movements(rows)).toEqual(['capture 30.00', 'capture 50.00', 'refund -5.25']);
    expect(sumOf(rows, 'gross')).toBe(checkout.capturedAmount - checkout.refundedAmount);
    const fees = sumOf(
      checkout.operations.filter(({ fee }) => fee),
      'fee',
    );
    expect(fees).toBeGreaterThan(0);
    expect(sumOf(rows, 'fee')).toBe(-fees);
    for (const { gross, fee, net } of rows) expect(Number(net)).toBeCloseTo(+gross + +fee);
    expect(rows[0]).toMatchObject({
      order: checkout.orderNumber,
      currency: 'USD',
      description: '1 × Teapot',
      email: 'buyer@example.com',
      paypal_id: operation.ppref,
      tax: '',
    });
  });

  it('gives the shipping and the tax of a whole payment, and of its whole refund', async () => {
    const scene = await afterCheckout({ shipping: '4.00', tax: '7.43' });
    await scene.checkouts.refund(scene.id, keyed());
    expect((await exportOf(scene)).map(({ shipping, tax }) => [shipping, tax])).toEqual([
      ['4.00', '7.43'],
      ['-4.00', '-7.43'],
    ]);
  });

  it('dates an eCheck by when it cleared, so that no closed month changes', async () => {
    const scene = await afterCheckout({}, { approval: { outcome: 'echeck' } });
    const { simulator } = scene;
    const paidOn = today(simulator);
    simulator.advanceClock(3 * DAY);
    simulator.clear(simulator.ledger()[0].ppref);
    await hear(scene);
    expect(await exportOf(scene, { to: paidOn })).toEqual([]);
    const [row] = await exportOf(scene, { from: paidOn, to: today(simulator) });
    expect([row.gross, Number(row.fee) < 0]).toEqual(['90.00', true]);
  });

  it.for([
    ['winDispute', 90],
    ['loseDispute', 0],
  ])('shows a hold, and after %s adds up to %i', async ([ending, kept]) => {
    const scene = await afterCheckout();
    const [{ ppref }] = scene.simulator.ledger();
    scene.simulator.openDispute(ppref);
    await hear(scene);
    const earlier = await exportOf(scene);
    expect(movements(earlier)).toEqual(['sale 90.00', 'hold -90.00']);
    scene.simulator[ending](ppref);
    await hear(scene);
    const rows = await exportOf(scene);
    expect([rows.slice(0, 2), sumOf(rows, 'gross')]).toEqual([earlier, kept]);
  });

  it("keeps buyers' words as text", async () => {
    const items = [{ name: '=1+1;@SUM(A1)\n"-2" <b>', unitPrice: '90.00' }];
    const scene = await afterCheckout(
      { items, reference: '+44 20' },
      { approval: { buyer: { firstName: '=1+1', lastName: 'Crème' } } },
    );
    expect(await exportOf(scene)).toMatchObject([
      { name: "'=1+1 Crème", reference: "'+44 20", description: `1 × =1+1;'@SUM(A1) "-2" <b>` },
    ]);
  });

  it.runIf(ON_PAYFLOW)("has a subscription's scheduled payments", async () => {
    const scene = await afterCheckout({
      agreement: { description: 'Tea club', schedule: { period: 'weekly', amount: '15.00' } },
    });
    await scene.pass();
    await scene.pass(8 * DAY);
    await hear(scene);
    expect(movements(await exportOf(scene))).toEqual(['sale 90.00', 'subscription 15.00']);
  });

  it('leaves out the money of another environment', async () => {
    const { databaseUrl, simulator } = await afterCheckout();
    const { payflow } = await stage({ databaseUrl, simulator, env: 'sandbox', sweeping: false });
    expect([await exportOf(payflow), await payflow.reports.takings()]).toEqual([
      [],
      { timeZone: 'UTC', data: [] },
    ]);
  });

  it('is a download that Excel reads as UTF-8, for the holder of the key alone', async () => {
    const apiKey = 'k'.repeat(32);
    const { url } = await afterCheckout({}, { apiKey });
    const get = (query, headers = { authorization: `Bearer ${apiKey}` }) =>
      fetch(`${url}/admin/export.csv${query}`, { headers });
    const response = await get('?from=2020-01-01');
    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(response.headers.get('content-disposition')).toContain('payments_2020-01-01.csv');
    const bytes = Buffer.from(await response.arrayBuffer());
    expect([bytes.toString('hex', 0, 3), rowsIn(bytes).length]).toEqual(['efbbbf', 1]);
    expect((await get('', {})).status).toBe(401);
    for (const query of ['?from=last+month', '?from=2027-02-01&to=2027-01-31', '?form=2027-01-01'])
      expect((await get(query)).status).toBe(400);
  });

  it.runIf(ON_PAYFLOW)('has each row once, past the end of a batch', async () => {
    const scene = await afterCheckout();
    const { checkouts } = scene.core;
    const paid = await checkouts.get(scene.id);
    const copies = Array.from({ length: 200 }, (_, index) => ({
      ...structuredClone(paid),
      id: `chk_${index}`,
    }));
    for (const copy of copies) await checkouts.insert(copy);
    const rows = await exportOf(scene);
    expect([rows.length, new Set(rows.map((row) => row.record_id)).size]).toEqual([201, 201]);
  });
});

describe('the takings', () => {
  it('are by currency and day, count each movement once, and forget it after 30 days', async () => {
    const { buyer, payflow, simulator } = await stage({ sweeping: false });
    const read = async () => (await payflow.reports.takings()).data;
    const { id } = await buyer.buy();
    await buyer.buy({ items: [{ sku: 'tea' }] });
    await read();
    simulator.advanceClock(2 * DAY);
    await buyer.buy({ items: [{ sku: 'book' }] });
    await payflow.checkouts.refund(id, keyed({ amount: '2.50' }));
    await read();
    simulator.advanceClock(HOUR);

    const [dollars, yen] = await read();
    expect(dollars).toMatchObject({ payments: 2, taken: '61.50', returned: '2.50', kept: '59.00' });
    expect(yen).toMatchObject({ currency: 'JPY', kept: '800' });
    expect(dollars.days.map(({ kept }) => kept).filter(Number)).toEqual(['12.50', '46.50']);
    expect([dollars.days.length, dollars.days.at(-1).date]).toEqual([30, today(simulator)]);
    simulator.advanceClock(28 * DAY);
    expect(await read()).toMatchObject([{ currency: 'USD', kept: '46.50' }]);
  });
});
