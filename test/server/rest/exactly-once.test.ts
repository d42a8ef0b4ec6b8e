import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../packages/server/src/core/time.js';
import { keyed } from '../../support/merchant.js';
import { holdCall } from '../../support/stage.js';
import { afterRestCheckout, captureIn, issue, restStage, returnedWith } from './rest.fixture.js';

const names = (exchanges) => exchanges.map(({ call }) => call).filter((call) => call !== 'token');
const editing = (change) => ({
  edit: (order) => void (order.purchase_units[0].payments && change(captureIn(order))),
});

it('pays in three round trips', async () => {
  const { buyer, calls, record, simulator } = await restStage();
  const { id } = await buyer.buy();
  expect(names(calls())).toEqual(['set', 'get', 'do']);
  const [{ ppref }] = simulator.ledger();
  expect(await record(id)).toMatchObject({
    status: 'paid',
    gateway: 'rest',
    operations: [
      { ppref, fee: captureIn(calls('do')[0].answer).seller_receivable_breakdown.paypal_fee.value },
    ],
  });
});

describe('a completed order', () => {
  it.each([
    ['PENDING', 'pending'],
    ['DECLINED', 'failed'],
    ['FAILED', 'failed'],
  ])('whose capture is %s is %s', async (status, outcome) => {
    const { now } = await returnedWith([
      { call: 'do', ...editing((capture) => (capture.status = status)) },
    ]);
    expect((await now()).status).toBe(outcome);
  });

  it.each([
    ['a status that we do not know', (capture) => (capture.status = 'MOONPHASE')],
    ['another amount', (capture) => (capture.amount.value = '99.00')],
    ['another currency', (capture) => (capture.amount.currency_code = 'MXN')],
  ])('whose capture has %s is neither paid nor failed, and calls a person', async (_, change) => {
    const { now, pass, eventTypes } = await returnedWith([
      { call: 'do', ...editing(change) },
      { call: 'inquiry', times: Infinity, edit: (capture) => void change(capture) },
    ]);
    await pass(2 * MINUTE);
    expect(await now()).toMatchObject({
      status: 'processing',
      attention: [{ reason: 'unknown_outcome' }],
    });
    expect(eventTypes()).toEqual(['checkout.needs_attention']);
  });

  it('that was refunded before we could read it ends as refunded', async () => {
    const { simulator, buyer, record, pass, eventTypes } = await restStage();
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'do', 'after', { garble: true });
    const returning = buyer.visit(returnUrl);
    await held.reached;
    simulator.refund(simulator.ledger()[0].ppref);
    held.release();
    await returning;
    await pass();
    expect(await record(id)).toMatchObject({ status: 'refunded', refundedAmount: '12.50' });
    expect(eventTypes()).toEqual(['checkout.paid', 'checkout.refunded']);
  });
});

describe('a capture whose answer says nothing', () => {
  it.each([
    ['a lost answer', { drop: 'after' }],
    ['a 500', { httpStatus: 500, run: true }],
    ['junk', { garble: true }],
    ['an order with no payment in it', { json: { id: 'X', status: 'COMPLETED' }, run: true }],
    ['ORDER_ALREADY_CAPTURED', { ...issue('ORDER_ALREADY_CAPTURED'), run: true }],
    ['an issue that we do not know', { ...issue('MOONPHASE'), run: true }],
    ['a 422 with no body', { httpStatus: 422, run: true }],
  ])('after %s is read from the order, and not sent again', async (_, fault) => {
    const { now, calls } = await returnedWith([{ call: 'do', ...fault }]);
    expect((await now()).status).toBe('paid');
    expect(names(calls())).toEqual(['set', 'get', 'do', 'get']);
  });

  it('is sent again under the same id if the order is still only approved', async () => {
    const { now, calls, simulator } = await returnedWith([{ call: 'do', drop: 'before' }]);
    expect((await now()).status).toBe('paid');
    expect(names(calls())).toEqual(['set', 'get', 'do', 'get', 'do']);
    expect(new Set(calls('do').map(({ requestId }) => requestId)).size).toBe(1);
    expect(simulator.ledger()).toHaveLength(1);
  });

  it('is not taken for paid on the word ORDER_ALREADY_CAPTURED alone', async () => {
    const { now } = await returnedWith([
      { call: 'do', ...issue('ORDER_ALREADY_CAPTURED'), times: Infinity },
    ]);
    expect((await now()).status).toBe('processing');
  });

  it('stays unknown if the order has vanished, and a person can settle it', async () => {
    const { id, now, pass, calls, payflow, simulator } = await returnedWith([
      { call: 'do', drop: 'before', times: 3 },
    ]);
    simulator.script({ call: 'get', ...issue('INVALID_RESOURCE_ID', 404), times: Infinity });
    await pass(2 * MINUTE);
    expect(await now()).toMatchObject({
      status: 'processing',
      attention: [{ reason: 'unknown_outcome' }],
    });
    expect(calls('do')).toHaveLength(3);
    expect((await payflow.checkouts.resolve(id, { outcome: 'failed' })).status).toBe('failed');
  });

  it('is never sent again once PayPal may have forgotten its id', async () => {
    const { simulator, id, checkouts, pass, calls, record } = await afterRestCheckout();
    simulator.script({ call: 'refund', drop: 'before', times: 3 });
    await checkouts.refund(id, keyed({ amount: '5.00' }));
    await pass(6 * HOUR);
    await pass(DAY);
    expect(calls('refund')).toHaveLength(3);
    expect((await record(id)).attention).toMatchObject([{ reason: 'unknown_outcome' }]);
  });
});

describe('a call after the sale whose answer is lost', () => {
  it.each([
    ['capture', 'authorization'],
    ['refund', 'sale'],
  ])('%s is told from an equal one by its own invoice id', async (action, intent) => {
    const { simulator, id, checkouts, calls } = await afterRestCheckout({ intent });
    const act = async () =>
      (await checkouts[action](id, keyed({ amount: '10.00' }))).operation.ppref;
    const pprefs = [await act()];
    for (const drop of ['before', 'after']) {
      simulator.script({ call: action, drop });
      pprefs.push(await act());
    }
    expect(pprefs).toEqual(
      simulator
        .ledger()
        .slice(1)
        .map(({ ppref }) => ppref),
    );
    expect(new Set(calls(action).map(({ requestId }) => requestId)).size).toBe(3);
  });

  it.each([
    [
      'the order does not show it yet',
      { edit: (order) => void delete order.purchase_units[0].payments.refunds },
    ],
    ['the order has vanished', issue('INVALID_RESOURCE_ID', 404)],
  ])(
    'is not failed by a refusal that its first sending may have caused, when %s',
    async (_, read) => {
      const { simulator, id, checkouts } = await afterRestCheckout();
      simulator.script({ call: 'refund', drop: 'after' });
      simulator.script({ call: 'refund', ...issue('DUPLICATE_INVOICE_ID') });
      simulator.script({ call: 'get', times: Infinity, ...read });
      expect(await checkouts.refund(id, keyed({ amount: '10.00' }))).toMatchObject({
        operation: { status: 'unknown' },
        refundableAmount: '80.00',
      });
    },
  );

  it('a reauthorization is read from its order', async () => {
    const { simulator, id, checkouts, calls } = await afterRestCheckout({
      intent: 'authorization',
    });
    simulator.advanceClock(4 * DAY);
    simulator.script({ call: 'reauthorize', drop: 'after' });
    const { operation } = await checkouts.reauthorize(id, keyed());
    expect([operation.ppref, calls('reauthorize').length]).toEqual([
      simulator.ledger()[1].ppref,
      1,
    ]);
  });

  it('a void is read from its authorization', async () => {
    const { simulator, id, checkouts, calls } = await afterRestCheckout({
      intent: 'authorization',
    });
    simulator.script({ call: 'void', drop: 'after' });
    expect((await checkouts.void(id)).status).toBe('voided');
    expect(calls('void')).toHaveLength(1);
  });
});

describe('the total', () => {
  const quoteShipping = () => [{ id: 'ground', label: 'Ground', amount: '1.00' }];

  async function inReview(...faults) {
    const scene = await restStage({ quoteShipping });
    const { id } = await scene.buyer.buy();
    for (const fault of faults) scene.simulator.script(fault);
    const confirming = fetch(`${scene.url}/checkouts/${id}/confirm`, { method: 'POST' });
    await expect.poll(() => scene.calls('patch')).not.toEqual([]);
    return { ...scene, id, confirming };
  }

  it('that the buyer confirmed is patched into the order, with the address, before the capture', async () => {
    const { calls, simulator, confirming } = await inReview();
    await confirming;
    expect(names(calls())).toEqual(['set', 'get', 'get', 'patch', 'do']);
    expect(calls('patch')[0].body[1].value).toMatchObject({ address_line_1: '1 Main St' });
    expect(simulator.ledger()).toMatchObject([{ amount: '13.50' }]);
  });

  it('is not captured while the patch goes unanswered', async () => {
    const { calls, simulator, pass, record, id, confirming } = await inReview({
      call: 'patch',
      drop: 'before',
      times: 3,
    });
    await expect.poll(async () => (await record(id)).operations[0].gateway).toBeDefined();
    expect([calls('patch').length, calls('do')]).toEqual([3, []]);
    await pass(MINUTE);
    await confirming;
    expect(simulator.ledger()).toMatchObject([{ amount: '13.50' }]);
  });

  it('is put right if the order is seen to hold another', async () => {
    const edit = (order) => void (order.purchase_units[0].amount.value = '0.01');
    const { calls } = await returnedWith([{ call: 'get', edit }]);
    expect(names(calls())).toEqual(['set', 'get', 'patch', 'do']);
  });
});

it('a buyer who approves and never returns is not charged, whatever the webhooks say', async () => {
  const { buyer, simulator, pass } = await restStage();
  const { id } = await buyer.approve();
  await simulator.flushIpns();
  await pass(4 * HOUR);
  expect([(await buyer.view(id)).status, simulator.ledger()]).toEqual(['expired', []]);
});

it('an order that has vanished before its first capture has expired', async () => {
  const { now } = await returnedWith([{ call: 'do', ...issue('INVALID_RESOURCE_ID', 404) }]);
  expect((await now()).status).toBe('expired');
});

it.each(['INSTRUMENT_DECLINED', 'PAYER_ACTION_REQUIRED', 'ORDER_NOT_APPROVED'])(
  '%s sends the buyer back to the same order, which is then captured under a new id',
  async (name) => {
    const { buyer, simulator, calls } = await restStage();
    const { id, returnUrl, redirectUrl } = await buyer.approve();
    simulator.script({ call: 'do', ...issue(name) });
    expect((await buyer.visit(returnUrl)).headers.get('location')).toBe(redirectUrl);
    await buyer.visit(simulator.approve(redirectUrl));
    expect((await buyer.view(id)).status).toBe('paid');
    expect(new Set(calls('do').map(({ requestId }) => requestId)).size).toBe(2);
  },
);

it('always names the amount, and whether a capture is the last', async () => {
  const { id, checkouts, calls } = await afterRestCheckout({ intent: 'authorization' });
  const { operation } = await checkouts.capture(id, keyed({ amount: '30.00' }));
  await checkouts.capture(id, keyed());
  await checkouts.refund(id, keyed({ captureId: operation.id }));
  expect(
    [...calls('capture'), ...calls('refund')].map(({ body }) => [
      body.amount.value,
      body.final_capture,
    ]),
  ).toEqual([
    ['30.00', false],
    ['60.00', true],
    ['30.00', undefined],
  ]);
});

it.each(['TRANSACTION_BLOCKED_BY_PAYEE', 'AUTH_CAPTURE_NOT_ENABLED', 'PAYER_CANNOT_PAY'])(
  '%s fails the payment',
  async (name) => {
    const { now } = await returnedWith([{ call: 'do', ...issue(name) }]);
    expect((await now()).status).toBe('failed');
  },
);

it('a refund that is refused as already made brings the one made at PayPal', async () => {
  const { simulator, id, checkouts } = await afterRestCheckout();
  simulator.refund(simulator.ledger()[0].ppref);
  expect(await checkouts.refund(id, keyed())).toMatchObject({
    status: 'refunded',
    operation: { status: 'failed' },
  });
});

describe('polling', () => {
  it('fails an eCheck that was found only after the resending had ended', async () => {
    const { simulator, buyer, returnAndLeave, pass, record } = await restStage();
    const { id, returnUrl } = await buyer.approve({}, { outcome: 'echeck' });
    const held = holdCall(simulator, 'do', 'after', { garble: true });
    const returning = returnAndLeave(returnUrl);
    await held.reached;
    for (const call of ['do', 'get']) simulator.script({ call, httpStatus: 500, times: Infinity });
    held.release();
    await returning;
    simulator.clearFaults();
    await pass(6 * HOUR);
    simulator.bounce(simulator.ledger()[0].ppref);
    await pass(DAY);
    expect((await record(id)).status).toBe('failed');
  });

  it('calls a person for a payment that reads as refunded, when its order is gone', async () => {
    const { simulator, id, pass, record } = await afterRestCheckout(
      {},
      { approval: { outcome: 'echeck' } },
    );
    const [{ ppref }] = simulator.ledger();
    simulator.clear(ppref);
    simulator.refund(ppref);
    simulator.script({ call: 'get', ...issue('INVALID_RESOURCE_ID', 404), times: Infinity });
    await pass(MINUTE);
    expect(await record(id)).toMatchObject({
      status: 'refunded',
      attention: [{ reported: expect.stringContaining('REFUNDED') }],
    });
  });

  it('never calls a hold authorized that ended while it was pending', async () => {
    const { simulator, pass, eventTypes } = await afterRestCheckout(
      { intent: 'authorization' },
      { approval: { outcome: 'review' } },
    );
    simulator.script({ call: 'inquiry', edit: (hold) => void (hold.status = 'VOIDED') });
    await pass(MINUTE);
    expect(eventTypes()).toEqual(['checkout.pending', 'checkout.failed']);
  });
});
