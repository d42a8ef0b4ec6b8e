import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../packages/server/src/core/time.js';
import { followUp, IN_DOUBT, ON_PAYFLOW, payflowRows, REFUSALS } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { holdCall } from '../support/stage.js';

const authorized = (options) => afterCheckout({ intent: 'authorization' }, options);

describe('a capture made at PayPal', () => {
  it('that ends the hold pays the checkout, and is refunded by its PPREF', async () => {
    const { simulator, id, checkouts, record, sent, books } = await authorized();
    const { ppref } = simulator.captureAtPayPal(simulator.ledger()[0].ppref, { amount: '70.00' });
    await simulator.flushIpns();
    expect(await record(id)).toMatchObject({
      status: 'paid',
      capturedAmount: '70.00',
      capturableAmount: '0.00',
    });
    const refund = await checkouts.refund(id, keyed());
    expect(refund.status).toBe('refunded');
    expect(sent('refund')).toEqual(followUp('refund', { ppref }, refund, { amount: '70.00' }));
    expect(books().at(-1)).toBe('refund 70.00 completed');
  });

  it('that leaves the hold open leaves the rest to capture', async () => {
    const { simulator, id, record } = await authorized();
    simulator.captureAtPayPal(simulator.ledger()[0].ppref, { amount: '70.00', final: false });
    await simulator.flushIpns();
    expect(await record(id)).toMatchObject({ status: 'authorized', capturableAmount: '20.00' });
  });

  it('counts though the one that ended the hold is reported first', async () => {
    const { simulator, id, record, pass } = await authorized();
    const [{ ppref }] = simulator.ledger();
    simulator.captureAtPayPal(ppref, { amount: '10.00', final: false });
    simulator.captureAtPayPal(ppref, { amount: '20.00' });
    for (const ipn of simulator.ipns().toReversed()) await simulator.sendIpn(ipn);
    await pass(HOUR);
    expect(await record(id)).toMatchObject({
      status: 'paid',
      capturedAmount: '30.00',
      attention: [],
    });
  });

  it('counts though it is reported after the last day', async () => {
    const { simulator, id, record, pass, eventTypes } = await authorized();
    simulator.captureAtPayPal(simulator.ledger()[0].ppref, { amount: '90.00' });
    await pass(30 * DAY);
    await simulator.flushIpns();
    await pass();
    expect((await record(id)).status).toBe('paid');
    expect(eventTypes().slice(1)).toEqual([
      'checkout.voided',
      'checkout.captured',
      'checkout.paid',
    ]);
  });

  it.runIf(ON_PAYFLOW)('under an order ends the authorization, and not the order', async () => {
    const { simulator, id, checkouts, record } = await afterCheckout({ intent: 'order' });
    const { operation } = await checkouts.authorize(id, keyed({ amount: '40.00' }));
    simulator.captureAtPayPal(operation.ppref, { amount: '30.00' });
    await simulator.sendIpn(simulator.ipns().find(({ fields }) => fields.mc_gross === '30.00'));
    expect(await record(id)).toMatchObject({ status: 'ordered', capturedAmount: '30.00' });
  });
});

describe('a hold of which PayPal says no more', () => {
  it.each([
    ['authorization', '30.00', 'paid'],
    ['authorization', undefined, 'voided'],
    ...payflowRows(['order', undefined, 'voided']),
  ])('ends on its last day: an %s with %s captured is %s', async (intent, amount, status) => {
    const { id, checkouts, record, pass, eventTypes, calls } = await afterCheckout({ intent });
    if (amount) await checkouts.capture(id, keyed({ amount }));
    const sent = calls().length;
    await pass(29 * DAY - HOUR);
    expect(eventTypes()).not.toContain(`checkout.${status}`);
    await pass(2 * HOUR);
    expect(await record(id)).toMatchObject({ status, capturableAmount: '0.00', attention: [] });
    expect(eventTypes().at(-1)).toBe(`checkout.${status}`);
    expect(calls()).toHaveLength(sent);
  });

  it('waits for a capture that is in doubt', async () => {
    const { simulator, id, checkouts, record, pass } = await authorized();
    simulator.script({ call: 'capture', ...IN_DOUBT });
    await checkouts.capture(id, keyed({ amount: '30.00' }));
    await pass(40 * DAY);
    expect((await record(id)).status).toBe('authorized');
    expect((await checkouts.resolve(id, { outcome: 'succeeded' })).status).toBe('paid');
  });
});

describe('a capture that the gateway refuses', () => {
  it.each([
    [7 * SECOND, ['checkout.operation_failed']],
    [0, []],
  ])('after %i ms gives the events %j', async (ms, events) => {
    const { simulator, id, checkouts, pass, eventTypes } = await authorized();
    const held = holdCall(simulator, 'capture', 'before', REFUSALS.holdEnded);
    const capturing = checkouts.capture(id, keyed());
    await held.reached;
    simulator.advanceClock(ms);
    held.release();
    expect((await capturing).operation.status).toBe('failed');
    await pass();
    expect(eventTypes().slice(1)).toEqual(events);
  });
});

it.runIf(ON_PAYFLOW)(
  'stores a capture that comes back pending once a later one has paid the checkout',
  async () => {
    const { simulator, id, checkouts, record, pass, logs } = await authorized({
      captureLimitPercent: 115,
    });
    simulator.script({ call: 'capture', drop: 'after', times: 3 });
    await checkouts.capture(id, keyed({ amount: '10.00' }));
    await checkouts.capture(id, keyed({ amount: '90.00', final: false }));
    simulator.script({ call: 'capture', fields: { PENDINGREASON: 'echeck' } });
    await pass(MINUTE);
    const { status, operations } = await record(id);
    expect([status, operations[1].status]).toEqual(['paid', 'pending']);
    expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
  },
);
