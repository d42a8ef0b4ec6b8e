import express from 'express';
import { describe, expect, it } from 'vitest';
import { HOUR } from '../../../packages/server/src/core/time.js';
import { keyed } from '../../support/merchant.js';
import { afterRestCheckout, captureIn } from './rest.fixture.js';

async function afterSale(options) {
  const scene = await afterRestCheckout({}, options);
  return { ...scene, ppref: scene.simulator.ledger()[0].ppref, now: () => scene.record(scene.id) };
}

const echeck = { approval: { outcome: 'echeck' } };

describe('a webhook that PayPal does not confirm', () => {
  it.each([
    [
      'altered',
      ({ headers, body }) => ({
        headers,
        body: Buffer.from(body).toString().replace('90.00', '91.00'),
      }),
    ],
    ['unsigned', ({ body }) => ({ body })],
    ['not JSON', ({ headers }) => ({ headers, body: '{},"webhook_id":"MINE"' })],
  ])('changes nothing and causes no read: %s', async (_, spoil) => {
    const { simulator, ppref, url, now, calls, checkout } = await afterSale(echeck);
    const reads = () => [...calls('get'), ...calls('inquiry')];
    const before = reads();
    simulator.clear(ppref);
    const response = await fetch(`${url}/paypal-events`, {
      method: 'POST',
      ...spoil(simulator.ipns().at(-1)),
    });
    expect(response.status).toBe(400);
    expect([await now(), reads()]).toEqual([checkout, before]);
  });
});

describe('a confirmed webhook', () => {
  it("warns of nothing when it tells of the buyer's approval", async () => {
    const { simulator, logs } = await afterSale();
    const approval = simulator
      .ipns()
      .find(({ fields }) => fields.event_type === 'CHECKOUT.ORDER.APPROVED');
    expect(await simulator.sendIpn(approval)).toBe(200);
    expect(logs.filter(({ level }) => level === 'warn')).toEqual([]);
  });

  it('is only a reason to read: what PayPal holds counts, and not what the body says', async () => {
    const { simulator, ppref, now } = await afterSale(echeck);
    simulator.clear(ppref);
    simulator.script({ call: 'get', edit: (order) => void (captureIn(order).status = 'PENDING') });
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(200);
    expect((await now()).status).toBe('pending');
  });

  it.each(['verify', 'get'])('is asked for again if its %s fails', async (call) => {
    const { simulator, ppref, now } = await afterSale(echeck);
    simulator.clear(ppref);
    simulator.script({ call, httpStatus: 500, times: Infinity });
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(503);
    simulator.clearFaults();
    await simulator.flushIpns();
    expect((await now()).status).toBe('paid');
  });

  it("names the cure if the host's JSON parser has taken the signed bytes", async () => {
    const { simulator, logs } = await afterSale({ middleware: [express.json()] });
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(400);
    expect(logs.at(-1).msg).toContain("mount this router before the application's body parsers");
  });

  it.each([
    ['refund', 'refunded', '90.00'],
    ['reverse', 'reversed', '0.00'],
  ])(
    'of a %s finds its capture by the link, and counts once',
    async (control, status, refundedAmount) => {
      const { simulator, ppref, now, pass, eventTypes, checkouts, id } = await afterSale();
      simulator[control](ppref);
      for (const ipn of [...simulator.ipns(), ...simulator.ipns()]) await simulator.sendIpn(ipn);
      await checkouts.inquire(id);
      await pass(HOUR);
      expect(await now()).toMatchObject({
        status,
        refundedAmount,
        refundableAmount: '0.00',
        attention: [],
      });
      expect(eventTypes()).toEqual(['checkout.paid', `checkout.${status}`]);
    },
  );

  it('of an equal refund made at PayPal is not taken for ours that is in doubt', async () => {
    const { simulator, ppref, now, checkouts, id, pass } = await afterSale();
    simulator.script({ call: 'refund', drop: 'before', times: 3 });
    await checkouts.refund(id, keyed({ amount: '10.00' }));
    simulator.refund(ppref, '10.00');
    await simulator.flushIpns();
    expect((await now()).operations.map(({ status }) => status)).toEqual([
      'succeeded',
      'processing',
      'succeeded',
    ]);
    await pass(HOUR);
    expect((await now()).refundedAmount).toBe('20.00');
  });

  it('of a dispute that was won does not undo a later reversal', async () => {
    const { simulator, ppref, now } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    simulator.winDispute(ppref);
    await simulator.flushIpns();
    simulator.reverse(ppref);
    await simulator.flushIpns();
    expect(await now()).toMatchObject({ status: 'reversed', refundableAmount: '0.00' });
  });

  it.each([true, false])(
    'of two disputes that are won leaves it paid, with delivery at once %s',
    async (atOnce) => {
      const { simulator, ppref, now, pass } = await afterSale();
      for (const control of ['openDispute', 'winDispute', 'openDispute', 'winDispute']) {
        simulator[control](ppref);
        if (atOnce) await simulator.flushIpns();
      }
      for (const ipn of simulator.ipns()) await simulator.sendIpn(ipn);
      await pass(HOUR);
      expect(await now()).toMatchObject({
        status: 'paid',
        attention: [],
        disputes: [{ status: 'closed' }, { status: 'closed' }],
      });
    },
  );

  it('that meets a rate limit stops no sale', async () => {
    const { simulator, buyer } = await afterSale();
    simulator.script({
      call: 'verify',
      httpStatus: 429,
      json: {},
      headers: { 'Retry-After': '600' },
    });
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(503);
    expect((await buyer.buy()).status).toBe('paid');
  });

  it('of a dispute that the app may not read calls a person', async () => {
    const { simulator, ppref, now } = await afterSale();
    await simulator.flushIpns();
    simulator.openDispute(ppref, { hold: false });
    simulator.script({ call: 'inquiry', httpStatus: 403, times: Infinity });
    await simulator.flushIpns();
    expect((await now()).attention).toMatchObject([
      { ppref, reported: expect.stringContaining('dispute') },
    ]);
  });
});
