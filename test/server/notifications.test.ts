import express from 'express';
import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { holdCall, stage } from '../support/stage.js';

async function afterPurchase(approval, options) {
  const scene = await stage({ sweeping: false, ...options });
  const { id } = await scene.buyer.buy({}, approval);
  const [{ ppref }] = scene.simulator.ledger();
  const [first] = scene.simulator.ipns();
  return {
    ...scene,
    id,
    ppref,
    status: async () => (await scene.record(id)).status,
    /** A genuine message from PayPal: the first one, with changes. */
    notify: (changes) =>
      scene.simulator.sendIpn({ url: first.url, fields: { ...first.fields, ...changes } }),
  };
}

const echeck = { outcome: 'echeck' };

describe('a pending payment', () => {
  it.each([
    ['clear', 'paid'],
    ['bounce', 'failed'],
  ])(
    'after %s is %s, once, whatever the order and repeats of the messages',
    async (fate, outcome) => {
      const { simulator, ppref, status, pass, eventTypes } = await afterPurchase(echeck);
      expect(await status()).toBe('pending');
      simulator[fate](ppref);
      const [early, late] = simulator.ipns();
      for (const ipn of [late, early, late]) expect(await simulator.sendIpn(ipn)).toBe(200);
      await pass();
      expect(await status()).toBe(outcome);
      expect(eventTypes()).toEqual(['checkout.pending', `checkout.${outcome}`]);
    },
  );

  it.each([
    ['clear', 'paid'],
    ['bounce', 'failed'],
  ])('after %s is found %s by inquiry when no message comes', async (fate, outcome) => {
    const { simulator, ppref, status, pass } = await afterPurchase(echeck);
    await pass(HOUR);
    expect(await status()).toBe('pending');
    simulator[fate](ppref);
    await pass(DAY);
    expect(await status()).toBe(outcome);
  });

  it('is not cleared by the settlement state alone, and in the end calls a person', async () => {
    const { simulator, status, pass, eventTypes, calls } = await afterPurchase(echeck);
    simulator.configure({ inquiryDetails: false });
    await pass(13 * DAY);
    expect(calls('inquiry').at(-1).response.TRANSSTATE).toBe('8');
    expect(await status()).toBe('pending');
    expect(eventTypes()).toEqual(['checkout.pending', 'checkout.needs_attention']);
  });

  it.each([{ PENDINGREASON: 'Moonphase' }, { PENDINGREASON: 'authorization' }, { RESULT: '126' }])(
    'is what a sale answered with %j becomes',
    async (fields) => {
      const { buyer, simulator } = await stage({ sweeping: false });
      simulator.script({ call: 'do', fields });
      expect((await buyer.buy()).status).toBe('pending');
    },
  );
});

describe('a notification', () => {
  const completed = { payment_status: 'Completed', pending_reason: '' };

  it.each([
    ['another receiver', { receiver_email: 'other@example.com', receiver_id: 'OTHER' }],
    ['another amount', { mc_gross: '0.01' }],
    ['another currency', { mc_currency: 'MXN' }],
    ['another transaction', { txn_id: '9XX00000XX0000000' }],
  ])('for %s clears nothing', async (_, change) => {
    const { notify, status } = await afterPurchase(echeck);
    expect(await notify({ ...completed, ...change })).toBe(200);
    expect(await status()).toBe('pending');
    await notify(completed);
    expect(await status()).toBe('paid');
  });

  it('that PayPal did not send is refused', async () => {
    const { simulator, url, status } = await afterPurchase(echeck);
    const body = Buffer.from(simulator.ipns()[0].body).toString().replace('Pending', 'Completed');
    expect((await fetch(`${url}/ipn`, { method: 'POST', body })).status).toBe(400);
    expect(await status()).toBe('pending');
  });

  it('that cannot be verified just now is asked for again', async () => {
    const { simulator, notify, status } = await afterPurchase(echeck);
    simulator.script({ call: 'verify', httpStatus: 500 });
    expect(await notify(completed)).toBe(503);
    expect(await status()).toBe('pending');
  });

  it.each(['windows-1252', 'UTF-8'])('is read in %s', async (charset) => {
    const receiver = 'zoë€@example.com';
    const { notify, status } = await afterPurchase(echeck, { receiver });
    await notify({ ...completed, charset, receiver_email: receiver });
    expect(await status()).toBe('paid');
  });

  it("that overtakes Do's answer makes one transition, and the answer adds the PNREF", async () => {
    const { buyer, simulator, record, pass, eventTypes } = await stage({ sweeping: false });
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'do', 'after');
    const returning = buyer.visit(returnUrl);
    await held.reached;
    await simulator.flushIpns();
    expect((await record(id)).status).toBe('paid');
    held.release();
    await returning;
    await pass();
    expect((await record(id)).operations).toMatchObject([{ pnref: simulator.ledger()[0].pnref }]);
    expect(eventTypes()).toEqual(['checkout.paid']);
  });

  it("that follows Do's answer adds no event", async () => {
    const { simulator, pass, eventTypes } = await afterPurchase();
    expect(await simulator.flushIpns()).toBe(0);
    await pass(HOUR);
    expect(eventTypes()).toEqual(['checkout.paid']);
  });

  it('with no receiver set counts only for an id that the gateway gave us', async () => {
    const { simulator, buyer, ppref, status, record, returnAndLeave } = await afterPurchase(
      echeck,
      { receiver: undefined },
    );
    simulator.clear(ppref);
    simulator.script({ call: 'do', run: true, answer: { RESULT: '104' } });
    simulator.script({ call: 'inquiry', httpStatus: 500, times: 3 });
    const { id, returnUrl } = await buyer.approve();
    await returnAndLeave(returnUrl);
    expect(await simulator.flushIpns()).toBe(0);
    expect([await status(), (await record(id)).status]).toEqual(['paid', 'processing']);
  });

  it('of a payment that fits no operation calls a person, who can tick it off', async () => {
    const { id, notify, pass, record, payflow, eventTypes } = await afterPurchase();
    await notify({ txn_id: '9XX00000XX0000000' });
    await pass(11 * MINUTE);
    expect((await record(id)).attention).toMatchObject([
      { reason: 'unmatched_notification', ppref: '9XX00000XX0000000' },
    ]);
    expect(eventTypes()).toEqual(['checkout.paid', 'checkout.needs_attention']);
    expect((await payflow.checkouts.resolve(id, { outcome: 'checked' })).attention).toEqual([]);
  });
});

describe('what is done at PayPal', () => {
  it('records refunds in parts, once each', async () => {
    const { id, simulator, ppref, record, pass, eventTypes } = await afterPurchase();
    simulator.refund(ppref, '2.50');
    simulator.refund(ppref);
    for (const ipn of [...simulator.ipns(), ...simulator.ipns()]) await simulator.sendIpn(ipn);
    await pass();
    expect(await record(id)).toMatchObject({ status: 'refunded', refundedAmount: '12.50' });
    expect(eventTypes()).toEqual([
      'checkout.paid',
      'checkout.partially_refunded',
      'checkout.refunded',
    ]);
  });

  it('keeps a refund that arrives before its payment has cleared', async () => {
    const { simulator, ppref, pass, eventTypes } = await afterPurchase(echeck);
    simulator.clear(ppref);
    simulator.refund(ppref);
    for (const ipn of simulator.ipns().toReversed()) await simulator.sendIpn(ipn);
    await pass();
    expect(eventTypes()).toEqual(['checkout.pending', 'checkout.paid', 'checkout.refunded']);
  });

  it('records a reversal, and its undoing without a second "paid"', async () => {
    const { simulator, ppref, status, pass, eventTypes } = await afterPurchase();
    simulator.reverse(ppref);
    await simulator.flushIpns();
    expect(await status()).toBe('reversed');
    simulator.cancelReversal(ppref);
    await simulator.flushIpns();
    await pass();
    expect(await status()).toBe('paid');
    expect(eventTypes()).toEqual([
      'checkout.paid',
      'checkout.reversed',
      'checkout.reversal_canceled',
    ]);
  });
});

describe('a notification beside other evidence', () => {
  it('is not overruled by an inquiry that finds only a refused repeat', async () => {
    const { simulator, buyer, returnAndLeave, pass, record } = await stage({ sweeping: false });
    simulator.script({ call: 'do', drop: 'after' });
    simulator.script({ call: 'do', skipDuplicateCheck: true });
    const { id, returnUrl } = await buyer.approve({}, echeck);
    await returnAndLeave(returnUrl);
    await simulator.flushIpns();
    await pass(MINUTE);
    expect((await record(id)).status).toBe('pending');
    simulator.clear(simulator.ledger()[0].ppref);
    await simulator.flushIpns();
    expect((await record(id)).status).toBe('paid');
  });

  it("does not lift the gateway's fraud review, and counts once that is over", async () => {
    const { simulator, buyer, pass, record, eventTypes } = await stage({ sweeping: false });
    simulator.script({ call: 'do', fields: { RESULT: '126' } });
    simulator.script({ call: 'inquiry', fields: { ORIGRESULT: '126' } });
    const { id } = await buyer.buy();
    await simulator.flushIpns();
    await pass(HOUR);
    expect(await record(id)).toMatchObject({ status: 'pending', attention: [] });
    await pass(HOUR);
    expect(eventTypes()).toEqual(['checkout.pending', 'checkout.paid']);
  });
});

describe.each([false, true])("behind the host's form parser, with extended %s", (extended) => {
  it.each(['windows-1252', 'UTF-8'])('a notification in %s is verified', async (charset) => {
    const middleware = [express.urlencoded({ extended })];
    const { notify, status } = await afterPurchase(echeck, { middleware });
    const texts = { first_name: 'Zoë (50% *off*)', memo: "a+b=c & 100% ~'€'", last_name: '%41 ~' };
    expect(await notify({ payment_status: 'Completed', charset, ...texts })).toBe(200);
    expect(await status()).toBe('paid');
  });
});
