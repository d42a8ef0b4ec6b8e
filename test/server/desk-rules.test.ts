import { describe, expect, it } from 'vitest';
import { lackingGatewayId } from '../../packages/desk/src/rules/gateway-ids.js';
import { offersFor, resolvableOutcomes } from '../../packages/desk/src/rules/offers.js';
import { changesBetween, historyOf } from '../../packages/desk/src/words/history.js';
import { nextStepOf } from '../../packages/desk/src/words/operations.js';
import {
  alertTitle,
  amountsOf,
  balanceLines,
  labelsOf,
} from '../../packages/desk/src/words/orders.js';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { IN_DOUBT, ON_PAYFLOW, REFUSALS, byGateway } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

// The desk's rules, applied to the records of a real server.

const AUTHORIZATION = { intent: 'authorization' };

/** The reader's locale decides whether a dollar is written with its country. */
const plain = (text) => text.replaceAll('US$', '$');

async function order(fields, options) {
  const scene = await afterCheckout(fields, options);
  const { id, simulator, record } = scene;
  return {
    ...scene,
    offers: async () => offersFor(await record(id), simulator.now()),
    async atPayPal(control, ...details) {
      const told = simulator.ipns().length;
      simulator[control](scene.checkout.operations[0].ppref, ...details);
      for (const message of simulator.ipns().slice(told)) await simulator.sendIpn(message);
      await scene.pass();
    },
    async shown() {
      const read = await record(id);
      return {
        row: plain(Object.values(amountsOf(read)).filter(Boolean).join(' of ')),
        labels: labelsOf(read).map(([text]) => text),
        bill: balanceLines(read).map((line) => line.join(' ')),
        history: historyOf(read).map(({ text, tone }) => plain(`${text} (${tone})`)),
      };
    },
  };
}

describe('the desk shows', () => {
  it('what was kept of an order that was captured in part', async () => {
    const { id, checkouts, shown } = await order(AUTHORIZATION);
    await checkouts.capture(id, keyed({ amount: '20.00' }));
    await checkouts.void(id);
    await checkouts.refund(id, keyed({ amount: '5.00' }));
    expect(await shown()).toMatchObject({
      row: '$15.00 of $90.00',
      labels: ['Part paid', 'Part refunded'],
      bill: ['Captured 20.00', 'Refunded -5.00'],
    });
  });

  it('a case as held, and then as won', async () => {
    const { atPayPal, shown } = await order();
    await atPayPal('openDispute');
    expect(await shown()).toMatchObject({
      row: '$0.00 of $90.00',
      bill: ['Paid 90.00', 'Held back by PayPal -90.00'],
    });
    await atPayPal('winDispute');
    const { history, ...rest } = await shown();
    expect(rest).toEqual({ row: '$90.00', labels: ['Paid', 'Case won'], bill: ['Paid 90.00'] });
    expect(history).toContain('The buyer opened a case, which you won (good)');
  });

  it('a chargeback as a loss', async () => {
    const { atPayPal, shown, offers } = await order();
    await atPayPal('openDispute');
    await atPayPal('loseDispute');
    const { history, ...rest } = await shown();
    expect(rest).toEqual({
      row: '$0.00 of $90.00',
      labels: ['Reversed', 'Case lost'],
      bill: ['Paid 90.00', 'Taken back by PayPal -90.00'],
    });
    expect(history).toContain('PayPal took back $90.00 for good (bad)');
    expect(history.filter((entry) => entry.endsWith('(good)'))).toEqual([
      'The buyer paid $90.00 (good)',
    ]);
    expect(await offers()).toEqual([]);
  });

  it.for([
    ['bounce', {}, 'echeck', 'Failed', 'The payment of $90.00 failed later at PayPal (bad)'],
    [
      'expire',
      AUTHORIZATION,
      undefined,
      'Never captured',
      'The authorization ended at PayPal (bad)',
    ],
  ])('what PayPal did by itself: %s', async ([control, fields, outcome, label, sentence]) => {
    const { atPayPal, shown } = await order(fields, { approval: { outcome } });
    await atPayPal(control);
    const { row, labels, history } = await shown();
    expect([row, labels, history.at(-1)]).toEqual(['$0.00 of $90.00', [label], sentence]);
  });

  it('only once that an unpaid order is shipped', async () => {
    const { id, checkouts, simulator } = await order(AUTHORIZATION);
    const titles = (record) => record.alerts.map((alert) => plain(alertTitle(alert, record)));
    await checkouts.ship(id);
    simulator.script({ call: 'capture', ...REFUSALS.declined });
    const refused = await checkouts.capture(id, keyed());
    expect(titles(refused)).toEqual([
      'A capture of $90.00 failed',
      'Shipped, but $90.00 is not captured',
    ]);
    expect(titles(await checkouts.dismiss(id, { alertId: refused.alerts[1].id }))).toEqual([
      'A capture of $90.00 failed, and the order is shipped',
    ]);
  });

  it('when the page chose the amount', async () => {
    const { buyer, record } = await stage();
    const { id } = await buyer.buy({ amount: '1.00', currency: 'USD', reference: 'INV-1001' });
    expect(labelsOf(await record(id)).map(([text]) => text)).toEqual(['Paid', 'Priced by page']);
  });

  it('what has changed since a page was read, though it happened before too', async () => {
    const { id, checkouts } = await order();
    await checkouts.ship(id);
    const before = await checkouts.refund(id, keyed({ amount: '10.00' }));
    await checkouts.refund(id, keyed({ amount: '10.00' }));
    expect(changesBetween(before, await checkouts.unship(id)).map(plain)).toEqual([
      'Refunded $10.00',
      'It is no longer marked as shipped',
    ]);
  });
});

describe('the desk offers', () => {
  it('each step of an authorization when it will work', async () => {
    const { id, checkouts, offers, pass, simulator, record } = await order(AUTHORIZATION);
    expect(await offers()).toEqual(['capture', 'ship', 'void']);
    await pass(3 * DAY + MINUTE);
    expect(await offers()).toEqual(['capture', 'reauthorize', 'ship', 'void']);
    expect((await checkouts.reauthorize(id, keyed())).operation.status).toBe('succeeded');
    await checkouts.ship(id);
    expect(await offers()).toEqual(['capture', 'tracking', 'unship', 'void']);
    expect(offersFor(await record(id), simulator.now() + 26 * DAY)).toEqual(['tracking', 'unship']);
  });

  it.runIf(ON_PAYFLOW)(
    'to authorize an order before it is captured, and never to reauthorize it',
    async () => {
      const { id, checkouts, offers, pass } = await order({ intent: 'order' });
      expect(await offers()).toEqual(['authorize', 'ship', 'void']);
      await checkouts.authorize(id, keyed());
      await pass(4 * DAY);
      expect(await offers()).toEqual(['capture', 'ship', 'void']);
    },
  );

  it('no shipping for a download, and nothing while a capture is pending', async () => {
    const { id, checkouts, offers, simulator } = await order({ ...AUTHORIZATION, digital: true });
    expect(await offers()).toEqual(['capture', 'void']);
    simulator.script({ call: 'capture', outcome: 'echeck' });
    await checkouts.capture(id, keyed());
    expect(await offers()).toEqual([]);
  });

  it('to resolve a call only once it is no longer sent, and says when it is sent next', async () => {
    const { id, checkouts, offers, simulator, pass, record, refusal } = await order();
    simulator.script({ call: 'refund', drop: 'before', times: Infinity });
    await checkouts.refund(id, keyed({ amount: '10.00' }));
    await pass(2 * MINUTE);
    const sending = await record(id);
    const operation = sending.operations[1];
    expect(await offers()).toEqual(['ship']);
    expect(resolvableOutcomes(sending, operation)).toEqual([]);
    for (const outcome of ['succeeded', 'failed'])
      expect((await refusal(() => checkouts.resolve(id, { outcome }))).code).toBe('invalid_state');
    expect(Date.parse(operation.nextAttemptAt)).toBeGreaterThan(simulator.now());
    expect(nextStepOf(operation)).toContain('sends the same request again');

    await pass(7 * HOUR);
    const later = await record(id);
    expect(resolvableOutcomes(later, later.operations[1])).toEqual(['succeeded', 'failed']);
    await checkouts.resolve(id, { outcome: 'failed' });
    expect(await offers()).toEqual(['ship', 'refund']);
  });

  it('to refund a capture that was resolved by hand, once it has its id', async () => {
    const { id, checkouts, offers, simulator, pass, books } = await order(AUTHORIZATION);
    simulator.script({ call: 'capture', ...IN_DOUBT, run: true });
    simulator.script((name) => (['inquiry', 'get'].includes(name) ? IN_DOUBT : undefined));
    await checkouts.capture(id, keyed());
    await pass(7 * HOUR);
    const [capture] = lackingGatewayId(await checkouts.resolve(id, { outcome: 'succeeded' }));
    expect(await offers()).toEqual(['ship']);

    const { pnref, ppref } = simulator.ledger().at(-1);
    const ids = byGateway({ payflow: { pnref }, rest: { ppref } });
    await checkouts.resolve(id, { outcome: 'succeeded', operationId: capture.id, ...ids });
    expect(await offers()).toEqual(['ship', 'refund']);
    await checkouts.refund(id, keyed({ amount: '10.00' }));
    expect(books().at(-1)).toBe('refund 10.00 completed');
  });
});
