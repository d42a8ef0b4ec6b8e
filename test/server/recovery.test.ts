import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../packages/server/src/core/time.js';
import {
  byGateway,
  loseAnswers,
  ON_PAYFLOW,
  payflowRows,
  REFUSALS,
  wordsOf,
} from '../support/gateway.js';
import { holdCall, stage } from '../support/stage.js';

const answerOf = (RESULT, RESPMSG = 'Scripted') => ({ RESULT: String(RESULT), RESPMSG });

/** A stage on which only the test moves recovery along, with one buyer sent back from PayPal. */
async function afterReturn(faults, { approval, lost, ...options } = {}) {
  const scene = await stage({ sweeping: false, ...options });
  for (const fault of faults) scene.simulator.script({ call: 'do', ...fault });
  if (lost) loseAnswers(scene.simulator, 'do', lost);
  const { id, returnUrl } = await scene.buyer.approve({}, approval);
  await scene.returnAndLeave(returnUrl);
  const requestIds = () => new Set(scene.calls('do').map(({ requestId }) => requestId));
  return { ...scene, id, requestIds, status: async () => (await scene.buyer.view(id)).status };
}

describe('a lost answer', () => {
  it.each([
    ['is cut off after the charge', { drop: 'after' }],
    ['is cut off before the charge', { drop: 'before' }],
    ['is garbled', { garble: true }],
    ['is an HTTP error', { httpStatus: 502, run: true }],
  ])('that %s is asked for again under the same id', async (_, fault) => {
    const { status, pass, simulator, requestIds, eventTypes } = await afterReturn([], {
      lost: fault,
    });
    expect(await status()).toBe('processing');
    await pass(2 * SECOND);
    expect(await status()).toBe('paid');
    expect(requestIds().size).toBe(1);
    expect(simulator.ledger()).toHaveLength(1);
    expect(eventTypes()).toEqual(['checkout.paid']);
  });

  it('that times out is asked for again', async () => {
    const { buyer, simulator, calls } = await stage({ timeoutSeconds: 1 });
    const { id, returnUrl } = await buyer.approve();
    holdCall(simulator, 'do', 'after');
    await buyer.visit(returnUrl);
    await expect.poll(async () => (await buyer.view(id)).status).toBe('paid');
    // REST finds the payment in its order, and has no need to send it again.
    if (ON_PAYFLOW) expect(calls('do').at(-1).duplicate).toBe(true);
    else expect(calls('do')).toHaveLength(1);
    expect(simulator.ledger()).toHaveLength(1);
  });

  it.runIf(ON_PAYFLOW)('is settled by an inquiry when resends stay unanswered', async () => {
    const { id, pass, record, simulator } = await afterReturn([{ drop: 'after', times: 6 }]);
    await pass(2 * SECOND);
    expect(await record(id)).toMatchObject({
      status: 'paid',
      operations: [{ settledBy: 'inquiry', pnref: simulator.ledger()[0].pnref }],
    });
  });

  it('is not taken for a failure when the login is refused on the resend', async () => {
    const scene = await afterReturn([], { lost: { drop: 'after' } });
    scene.simulator.script({ call: 'inquiry', httpStatus: 500, times: 3 });
    const wrongLogin = await stage({
      sweeping: false,
      simulator: scene.simulator,
      databaseUrl: scene.databaseUrl,
      ...byGateway({ payflow: { password: 'rotated' }, rest: { clientSecret: 'rotated' } }),
    });
    await wrongLogin.pass(2 * SECOND);
    expect(await scene.status()).toBe('processing');
    await scene.pass(MINUTE);
    expect(await scene.status()).toBe('paid');
  });

  it('is not sent again once the gateway may have forgotten the id', async () => {
    const { id, pass, calls, record } = await afterReturn([{ drop: 'before', times: 3 }]);
    await pass(7 * HOUR);
    expect(calls('do')).toHaveLength(3);
    expect(await record(id)).toMatchObject({
      status: 'processing',
      attention: [{ reason: 'unknown_outcome' }],
    });
  });

  it('cannot be resolved as failed while it is still being sent', async () => {
    const { id, payflow } = await afterReturn([{ drop: 'before', times: 3 }]);
    await expect(payflow.checkouts.resolve(id, { outcome: 'failed' })).rejects.toMatchObject({
      code: 'invalid_state',
    });
  });
});

describe.runIf(ON_PAYFLOW)('a resend that meets a paid invoice number', () => {
  it('is in doubt, because the payment may be our own', async () => {
    const answer = answerOf(7, 'Field format error: 10412-Duplicate invoice');
    const { status } = await afterReturn([{ drop: 'before' }, { answer }]);
    expect(await status()).toBe('processing');
  });
});

describe.runIf(ON_PAYFLOW)('an answer that settles nothing', () => {
  const unknowns = [
    answerOf(104),
    answerOf(1000, 'Generic processor error: 10001-Timeout processing request'),
    answerOf(7, 'Field format error: 10415-Already paid'),
    answerOf(1000),
    answerOf(4242),
  ];

  it.each(unknowns)('$RESULT $RESPMSG is settled by inquiry, with no second Do', async (answer) => {
    const { status, calls } = await afterReturn([{ answer, run: true }]);
    expect(await status()).toBe('paid');
    expect(calls('do')).toHaveLength(1);
  });

  it('fails when the inquiry finds a decline', async () => {
    const { status } = await afterReturn([{ answer: answerOf(104), run: true }], {
      approval: { outcome: 'decline' },
    });
    expect(await status()).toBe('failed');
  });

  it('is not failed by the refusal of an unchecked repeat', async () => {
    const { id, record, pass, simulator } = await afterReturn([
      { drop: 'after' },
      { skipDuplicateCheck: true },
    ]);
    await pass(10 * SECOND);
    expect(await record(id)).toMatchObject({
      status: 'processing',
      operations: [{ status: 'unknown' }],
    });
    expect((await record(id)).operations[0].pnref).toBeUndefined();
    await simulator.flushIpns();
    expect((await record(id)).status).toBe('paid');
  });

  it('stays pending when the inquiry cannot rule out an eCheck, until the notification', async () => {
    const { buyer, simulator, record } = await stage();
    simulator.configure({ inquiryDetails: false });
    simulator.script({ call: 'do', answer: answerOf(104), run: true });
    const { id } = await buyer.buy();
    expect(await record(id)).toMatchObject({
      status: 'pending',
      operations: [{ pendingReason: 'unconfirmed' }],
    });
    await simulator.flushIpns();
    expect((await record(id)).status).toBe('paid');
  });

  it('calls a person once, who has what it takes to look it up and can resolve it', async () => {
    const { id, pass, events, eventTypes, payflow, calls, status } = await afterReturn([
      { answer: answerOf(104) },
    ]);
    await pass(2 * MINUTE);
    await pass(5 * HOUR);
    expect(await status()).toBe('processing');
    expect(calls('do')).toHaveLength(1);
    expect(eventTypes()).toEqual(['checkout.needs_attention']);
    const { request, requestId } = calls('do')[0];
    expect(events[0].data).toMatchObject({
      invoiceNumber: request.INVNUM,
      amount: '12.50',
      attention: [{ reason: 'unknown_outcome' }],
      operations: [{ requestId, customerReference: request.CUSTREF, gateway: { result: 104 } }],
    });

    const resolved = await payflow.checkouts.resolve(id, {
      outcome: 'succeeded',
      pnref: 'A1B2C3D4E5F6',
      note: 'Seen at PayPal',
    });
    expect(resolved).toMatchObject({
      status: 'paid',
      attention: [],
      operations: [{ settledBy: 'person', pnref: 'A1B2C3D4E5F6' }],
    });
  });
});

describe('a funding failure', () => {
  it('sends the buyer back with the same token, and pays under a new request id', async () => {
    const { buyer, simulator, calls } = await stage();
    const { id, returnUrl, redirectUrl } = await buyer.approve({}, { outcome: 'funding-failure' });
    expect((await buyer.visit(returnUrl)).headers.get('location')).toBe(redirectUrl);
    await buyer.visit(simulator.approve(redirectUrl));
    expect((await buyer.view(id)).status).toBe('paid');
    const [first, second] = calls('do');
    expect(second.requestId).not.toBe(first.requestId);
    expect(simulator.ledger()).toHaveLength(1);
  });

  it.each(['fundingFailed', 'otherFunding'])('%s does so three times, then fails', async (name) => {
    const { buyer, simulator } = await stage();
    simulator.script({ call: 'do', ...REFUSALS[name], times: 4 });
    const { id, redirectUrl } = await buyer.start({ mode: 'popup' });
    const locations = [];
    for (let round = 0; round < 4; round += 1) {
      locations.push((await buyer.visit(simulator.approve(redirectUrl))).headers.get('location'));
    }
    expect(locations).toEqual([redirectUrl, redirectUrl, redirectUrl, null]);
    expect((await buyer.view(id)).error.code).toBe('funding_failed');
  });
});

describe('a refusal', () => {
  it.each([
    ['expired', 'expired', REFUSALS.expired],
    ...payflowRows([
      'fraud_rejected',
      'failed',
      { answer: answerOf(125, 'Declined by Fraud Service') },
    ]),
    ['gateway_credentials', 'failed', REFUSALS.wrongLogin],
    ['invalid_address', 'failed', REFUSALS.badAddress],
  ])('has its own code: %s', async (code, status, refusal) => {
    const { buyer, simulator } = await stage();
    simulator.script({ call: 'do', ...refusal });
    const view = await buyer.buy();
    expect(view).toMatchObject({ status, error: { code } });
    expect(JSON.stringify(view)).not.toContain(wordsOf(refusal));
  });

  it('of an invoice number that was paid before is not tried again', async () => {
    const order = {
      currency: 'USD',
      items: [{ name: 'Mug', unitPrice: '5.00' }],
      invoiceNumber: 'INV-7',
    };
    const { buyer, calls, pass } = await stage({ priceOrder: () => order });
    await buyer.buy();
    expect((await buyer.buy()).error.code).toBe('duplicate_invoice');
    await pass(HOUR);
    expect(calls('do')).toHaveLength(2);
  });

  it('never comes from default invoice numbers, which differ across instances', async () => {
    const first = await stage();
    const second = await stage({ simulator: first.simulator });
    expect([(await first.buyer.buy()).status, (await second.buyer.buy()).status]).toEqual([
      'paid',
      'paid',
    ]);
    expect(new Set(first.simulator.ledger().map((entry) => entry.invoiceNumber)).size).toBe(2);
  });
});

describe('four hours on', () => {
  it('an approval that never came back has expired uncharged, and paid and pending ones stand', async () => {
    const { buyer, pass, simulator, eventTypes } = await stage();
    const left = await buyer.approve();
    const paid = await buyer.buy();
    const pending = await buyer.buy({}, { outcome: 'echeck' });
    await pass(4 * HOUR);
    await buyer.visit(left.returnUrl);

    const views = await Promise.all([left, paid, pending].map(({ id }) => buyer.view(id)));
    expect(views.map(({ status }) => status)).toEqual(['expired', 'paid', 'pending']);
    expect(eventTypes(left.id)).toEqual(['checkout.expired']);
    expect(simulator.ledger().map(({ custom }) => custom)).toEqual([paid.id, pending.id]);
    expect((await buyer.buy()).status).toBe('paid');
  });

  it('a return that comes before the sweep expires too', async () => {
    const { buyer, simulator, calls } = await stage({ sweeping: false });
    const { id, returnUrl } = await buyer.approve();
    simulator.advanceClock(4 * HOUR);
    await buyer.visit(returnUrl);
    expect((await buyer.view(id)).error.code).toBe('expired');
    expect(calls()).toHaveLength(1);
  });
});
