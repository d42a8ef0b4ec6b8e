// How REST shows a dispute is partly assumed, so the record must come out right in every shape.
import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../packages/server/src/core/time.js';
import { exportOf, sumOf } from '../../support/export.js';
import { keyed } from '../../support/merchant.js';
import { holdCall } from '../../support/stage.js';
import { afterRestCheckout } from './rest.fixture.js';

async function afterSale(order) {
  const scene = await afterRestCheckout(order);
  await scene.simulator.flushIpns();
  return {
    ...scene,
    ppref: scene.simulator.ledger()[0].ppref,
    now: () => scene.record(scene.id),
    rows: async () => (await exportOf(scene)).map(({ type, gross }) => `${type} ${gross}`),
  };
}

const refundsIn = (order) => order.purchase_units[0].payments.refunds ?? [];

/** Each sets the simulator to one way in which PayPal may show a hold. */
const SHAPES = {
  'a pending refund': () => undefined,
  'a pending refund, announced early': (simulator) =>
    simulator.configure({ reversedEvent: 'early' }),
  'a pending refund, announced late': (simulator) => simulator.configure({ reversedEvent: 'late' }),
  'a reversal that the order does not list': (simulator) =>
    simulator.configure({ restDisputes: 'reversed' }),
  'a refund with no note and no breakdown': (simulator) =>
    simulator.script({
      call: 'get',
      times: Infinity,
      edit(order) {
        for (const refund of order.purchase_units[0].payments ? refundsIn(order) : [])
          Object.assign(refund, { note_to_payer: undefined, seller_payable_breakdown: undefined });
      },
    }),
};

const ENDINGS = [
  ['won', (simulator, ppref) => simulator.winDispute(ppref), 'paid', 'won'],
  ['paid out', (simulator, ppref) => simulator.winDispute(ppref, { payout: true }), 'paid', 'won'],
  ['charged back', (simulator, ppref) => simulator.loseDispute(ppref), 'reversed', 'lost'],
  [
    'refunded',
    (simulator, ppref) => simulator.loseDispute(ppref, { by: 'refund' }),
    'refunded',
    'lost',
  ],
];

const LAST_ROWS = { reversed: 'chargeback', refunded: 'refund' };

describe.each(Object.keys(SHAPES))('a hold that is shown as %s', (shape) => {
  it.each(['as they happen', 'late and backwards', 'never'])(
    'ends as PayPal has it when the webhooks come %s',
    async (when) => {
      const scene = await afterSale();
      const { simulator, buyer, checkouts, record, events } = scene;
      SHAPES[shape](simulator);
      for (const [name, close, status, outcome] of ENDINGS) {
        const { id } = await buyer.buy();
        const [{ ppref }, before] = [simulator.ledger().at(-1), simulator.ipns().length];
        simulator.openDispute(ppref);
        if (when === 'as they happen') {
          await simulator.flushIpns();
          expect(await record(id), name).toMatchObject({ status: 'reversed', keptAmount: '0.00' });
        }
        close(simulator, ppref);
        if (when === 'as they happen') await simulator.flushIpns();
        else if (when === 'never') await checkouts.inquire(id);
        else
          for (const event of simulator.ipns().slice(before).toReversed())
            await simulator.sendIpn(event);

        const checkout = await record(id);
        const disputes = [{ status: 'closed', outcome }];
        expect(checkout, name).toMatchObject({ status, attention: [], disputes });
        const rows = (await exportOf(scene)).filter((row) => row.record_id === id);
        expect(sumOf(rows, 'gross'), name).toBe(status === 'paid' ? 90 : 0);
        if (status !== 'paid') expect(rows.at(-1).type, name).toBe(LAST_ROWS[status]);
        const closings = await events.list({ checkoutId: id, type: 'checkout.dispute_closed' });
        expect(closings.data, name).toHaveLength(1);
        expect(await checkouts.inquire(id), name).toEqual(checkout);
      }
    },
  );
});

describe('a hold whose end PayPal does not show on its refund', () => {
  /** The order goes on listing the refund as `change` leaves it, and it cannot be read by its id. */
  async function afterHold(change) {
    const scene = await afterSale();
    const { simulator, ppref } = scene;
    const hold = simulator.openDispute(ppref);
    await simulator.flushIpns();
    const edit = (order) => change(order.purchase_units[0].payments);
    simulator.script({ call: 'get', times: Infinity, edit });
    simulator.script((_, { id }) =>
      id === hold.ppref ? { httpStatus: 404, json: {} } : undefined,
    );
    return scene;
  }
  const staysPending = ({ refunds }) => void (refunds[0].status = 'PENDING');
  const vanishes = (payments) => void delete payments.refunds;

  it.each([
    ['stays pending', staysPending, 'winDispute', 'paid'],
    ['stays pending', staysPending, 'loseDispute', 'reversed'],
    ['vanishes', vanishes, 'winDispute', 'paid'],
    ['vanishes', vanishes, 'loseDispute', 'reversed'],
  ])('follows the capture where it %s', async (_, change, close, status) => {
    const { simulator, ppref, now, rows } = await afterHold(change);
    simulator[close](ppref);
    await simulator.flushIpns();
    expect(await now()).toMatchObject({ status, attention: [] });
    expect((await rows()).at(-1)).toBe(
      status === 'paid' ? 'hold_released 90.00' : 'chargeback -90.00',
    );
  });
});

describe('a dispute', () => {
  it('is followed after PayPal has stopped showing its order', async () => {
    const { simulator, ppref, now, rows } = await afterSale();
    simulator.script({ call: 'get', httpStatus: 404, json: {}, times: Infinity });
    simulator.openDispute(ppref);
    await simulator.flushIpns();
    expect((await now()).status).toBe('reversed');
    simulator.loseDispute(ppref);
    await simulator.flushIpns();
    expect((await rows()).slice(1)).toEqual([
      'hold -90.00',
      'hold_released 90.00',
      'chargeback -90.00',
    ]);
  });

  it('moves no money by its outcome alone', async () => {
    const { simulator, ppref, now } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    simulator.winDispute(ppref);
    simulator.script({
      call: 'inquiry',
      times: Infinity,
      edit: ({ dispute_outcome: outcome }) =>
        outcome && void (outcome.outcome_code = 'RESOLVED_BUYER_FAVOUR'),
    });
    await simulator.flushIpns();
    expect(await now()).toMatchObject({
      status: 'paid',
      keptAmount: '90.00',
      disputes: [{ outcome: 'lost' }],
    });
  });

  it('is asked about until it ends, with no webhook and no new version meanwhile', async () => {
    const { simulator, ppref, now, pass, calls } = await afterSale();
    simulator.openDispute(ppref);
    await simulator.flushIpns();
    const held = await now();
    for (const wait of [MINUTE, HOUR, DAY]) await pass(wait);
    expect(await now()).toEqual(held);
    simulator.winDispute(ppref);
    await pass(DAY);
    expect((await now()).status).toBe('paid');
    await pass(4 * DAY);
    const asked = calls().length;
    await pass(30 * DAY);
    expect(calls()).toHaveLength(asked);
  });

  it('is asked about again if PayPal does not answer an inquiry', async () => {
    const { simulator, ppref, id, checkouts, now, pass } = await afterSale();
    simulator.openDispute(ppref);
    simulator.script({ call: 'get', httpStatus: 500, times: Infinity });
    expect((await checkouts.inquire(id)).status).toBe('paid');
    await pass();
    simulator.clearFaults();
    await pass(HOUR);
    expect((await now()).status).toBe('reversed');
  });

  it('is not undone by an older reading that ends later', async () => {
    const { simulator, ppref, now } = await afterSale();
    simulator.openDispute(ppref);
    const { reached, release } = holdCall(simulator, 'get', 'after');
    const slow = simulator.sendIpn(simulator.ipns().at(-1));
    await reached;
    simulator.winDispute(ppref);
    await simulator.sendIpn(simulator.ipns().at(-1));
    release();
    expect(await slow).toBe(200);
    expect(await now()).toMatchObject({ status: 'paid', operations: [{ type: 'sale' }] });
  });

  it('takes back only the capture that it is about', async () => {
    const { simulator, id, checkouts, now, rows } = await afterSale({ intent: 'authorization' });
    await checkouts.capture(id, keyed({ amount: '60.00' }));
    const { operation } = await checkouts.capture(id, keyed());
    simulator.openDispute(operation.ppref, { hold: false });
    simulator.loseDispute(operation.ppref);
    await simulator.flushIpns();
    expect((await now()).keptAmount).toBe('60.00');
    expect((await rows()).at(-1)).toBe('chargeback -30.00');
  });

  it('cannot be closed by hand, since PayPal can be asked', async () => {
    const { simulator, ppref, id, checkouts, refusal } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    await simulator.flushIpns();
    expect((await refusal(() => checkouts.closeDispute(id))).message).toContain('inquire');
  });
});

describe.each(['pending', 'reversed'])('a bank’s reversal in the shape %s', (restDisputes) => {
  it('is released when it is undone, and the webhook is asked for again until that is read', async () => {
    const { simulator, ppref, now } = await afterSale();
    simulator.configure({ restDisputes });
    simulator.reverse(ppref);
    await simulator.flushIpns();
    expect((await now()).status).toBe('reversed');
    simulator.cancelReversal(ppref);
    simulator.script({ call: 'get', httpStatus: 500, times: Infinity });
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(503);
    simulator.clearFaults();
    await simulator.flushIpns();
    expect(await now()).toMatchObject({ status: 'paid', refundableAmount: '90.00' });
  });

  it('is not taken for the chargeback of a smaller case', async () => {
    const { simulator, ppref, rows } = await afterSale();
    simulator.configure({ restDisputes });
    simulator.openDispute(ppref, { amount: '20.00' });
    simulator.reverse(ppref);
    await simulator.flushIpns();
    simulator.loseDispute(ppref);
    await simulator.flushIpns();
    expect((await rows()).filter((row) => row.startsWith('chargeback'))).toEqual([
      'chargeback -20.00',
    ]);
  });

  it('is not taken for the chargeback of a case that found nothing left', async () => {
    const { simulator, ppref, rows, now } = await afterSale();
    simulator.configure({ restDisputes });
    simulator.openDispute(ppref, { hold: false });
    simulator.reverse(ppref);
    simulator.loseDispute(ppref);
    await simulator.flushIpns();
    expect(await now()).toMatchObject({ status: 'reversed', disputes: [{ outcome: 'lost' }] });
    expect((await rows()).filter((row) => row.startsWith('chargeback'))).toEqual([]);
  });
});

it('calls a person for a part that has gone back unexplained, until PayPal explains it', async () => {
  const { simulator, ppref, id, checkouts } = await afterSale();
  simulator.refund(ppref, '10.00');
  simulator.script({ call: 'get', edit: (order) => void refundsIn(order).pop() });
  expect((await checkouts.inquire(id)).attention).toMatchObject([
    { ppref, reported: expect.stringContaining('PARTIALLY_REFUNDED') },
  ]);
  expect(await checkouts.inquire(id)).toMatchObject({ refundedAmount: '10.00', attention: [] });
});

it('asks for a webhook again while PayPal does not show the refund that it names', async () => {
  const { simulator, ppref, now } = await afterSale();
  simulator.script({ call: 'get', httpStatus: 404, json: {}, times: Infinity });
  const refund = simulator.refund(ppref, '10.00');
  simulator.script((_, { id }) =>
    id === refund.ppref ? { httpStatus: 404, json: {} } : undefined,
  );
  expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(503);
  simulator.clearFaults();
  expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(200);
  expect(await now()).toMatchObject({ refundedAmount: '10.00', attention: [] });
});

it('counts a refund of ours once, if the order showed it with no name before its answer came', async () => {
  const { simulator, id, checkouts, now, pass } = await afterSale();
  const edit = (order) => void delete refundsIn(order)[0].invoice_id;
  simulator.script({ call: 'get', times: Infinity, edit });
  const { reached, release } = holdCall(simulator, 'refund', 'after');
  const refunding = checkouts.refund(id, keyed({ amount: '10.00' }));
  await reached;
  await simulator.flushIpns();
  release();
  await refunding;
  await pass(HOUR);
  expect(await now()).toMatchObject({ refundedAmount: '10.00', keptAmount: '80.00' });
});

it('counts a refund at PayPal that looked like one of ours, once ours has failed', async () => {
  const { simulator, ppref, id, checkouts, now, pass } = await afterSale();
  const edit = (order) => void delete refundsIn(order)[0].invoice_id;
  simulator.script({ call: 'get', times: Infinity, edit });
  const { reached, release } = holdCall(simulator, 'refund', 'before', {
    httpStatus: 403,
    json: { name: 'NOT_AUTHORIZED', details: [{ issue: 'PERMISSION_DENIED' }] },
  });
  const refunding = checkouts.refund(id, keyed({ amount: '10.00' })).catch(() => undefined);
  await reached;
  simulator.refund(ppref, '10.00');
  await simulator.flushIpns();
  release();
  await refunding;
  await pass(HOUR);
  const operations = [{ type: 'sale' }, { status: 'failed' }, { status: 'succeeded' }];
  expect(await now()).toMatchObject({ refundedAmount: '10.00', operations, attention: [] });
});

it('does not open a case again for an answer that is older than its end', async () => {
  const { simulator, ppref, id, checkouts, now } = await afterSale();
  simulator.openDispute(ppref, { hold: false });
  simulator.winDispute(ppref);
  await simulator.flushIpns();
  const closed = await now();
  const older = { status: 'OPEN', dispute_outcome: undefined, update_time: '2001-01-01T00:00:00Z' };
  simulator.script({
    call: 'inquiry',
    times: Infinity,
    edit: (body) => void (body.dispute_id && Object.assign(body, older)),
  });
  expect(await checkouts.inquire(id)).toEqual(closed);
});
