import { describe, expect, it } from 'vitest';
import { HOUR } from '../../packages/server/src/core/time.js';
import { exportOf, sumOf } from '../support/export.js';
import { byGateway, caseIn, feeIn, loseAnswers } from '../support/gateway.js';
import { keyed } from '../support/merchant.js';
import { afterSale } from './disputes.fixture.js';

const permutations = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((first, index) =>
        permutations(list.toSpliced(index, 1)).map((rest) => [first, ...rest]),
      );

describe('a dispute', () => {
  it('is an event, with the case in the record, and only once', async () => {
    const { simulator, ppref, settle, eventTypes } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    const opening = simulator.ipns().at(-1);
    const { id, type, reason } = caseIn(opening);
    expect(await settle([opening, opening])).toMatchObject({
      status: 'paid',
      disputes: [{ id, type, reason, ppref, status: 'open' }],
      attention: [],
    });
    expect(eventTypes()).toEqual(['checkout.paid', 'checkout.disputed']);
  });

  it('that is lost leaves nothing to refund', async () => {
    const { simulator, ppref, id, checkouts, settle, refusal, eventTypes, rows } =
      await afterSale();
    simulator.openDispute(ppref);
    await settle();
    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({ status: 'reversed', refundableAmount: '0.00' });
    expect(await refusal(() => checkouts.refund(id, keyed()))).toMatchObject({ remaining: '0.00' });
    expect(eventTypes().slice(1)).toEqual([
      'checkout.disputed',
      'checkout.reversed',
      ...byGateway({ payflow: ['checkout.reversal_canceled'], rest: [] }),
      'checkout.reversed',
      'checkout.dispute_closed',
    ]);
    expect(await rows()).toEqual([
      'sale 90.00',
      'hold -90.00',
      'hold_released 90.00',
      'chargeback -90.00',
    ]);
  });

  it('holds the whole payment, though the message is net of the fee', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref);
    const { operations, refundableAmount } = await settle();
    expect([operations[1].amount, refundableAmount]).toEqual(['90.00', '0.00']);
  });

  const ENDINGS = [
    ['won', (simulator, ppref) => simulator.winDispute(ppref), 'paid', '90.00'],
    ['charged back', (simulator, ppref) => simulator.loseDispute(ppref), 'reversed', '0.00'],
    [
      'refunded',
      (simulator, ppref) => simulator.loseDispute(ppref, { by: 'refund' }),
      'refunded',
      '0.00',
    ],
  ];

  it.each(ENDINGS)(
    'that is %s after its hold is on record ends so',
    async (_, end, status, refundableAmount) => {
      const { simulator, ppref, settle } = await afterSale();
      simulator.openDispute(ppref);
      expect((await settle()).status).toBe('reversed');
      const before = simulator.ipns().length;
      end(simulator, ppref);
      const { operations, ...ended } = await settle(simulator.ipns().slice(before));
      expect(ended).toMatchObject({
        status,
        refundableAmount,
        attention: [],
        disputes: [{ status: 'closed', outcome: status === 'paid' ? 'won' : 'lost' }],
      });
      const repaid = operations.slice(1).filter((each) => each.status === 'succeeded');
      expect(repaid.map(({ amount }) => amount)).toEqual(status === 'paid' ? [] : ['90.00']);
    },
  );

  it.each(ENDINGS)(
    'that is %s ends the same in any order of its messages',
    async (_, end, status, refundableAmount) => {
      const { simulator, buyer, payflow, pass, record, events, eventTypes } = await afterSale();
      const messages = byGateway({
        payflow: status === 'paid' ? 3 : 4,
        rest: status === 'refunded' ? 3 : 2,
      });
      const orders = permutations([...Array(messages).keys()]);
      const ids = [];
      for (const order of orders) {
        ids.push((await buyer.buy()).id);
        const [{ ppref }, before] = [simulator.ledger().at(-1), simulator.ipns().length];
        simulator.openDispute(ppref);
        end(simulator, ppref);
        const ipns = simulator.ipns().slice(before);
        expect(ipns).toHaveLength(order.length);
        for (const index of [...order, order[0]]) await simulator.sendIpn(ipns[index]);
      }
      await pass(HOUR);
      await expect
        .poll(() => pass().then(() => payflow.events.list({ delivery: 'pending' })))
        .toMatchObject({ data: [] });
      for (const id of ids) {
        expect(await record(id)).toMatchObject({
          status,
          refundableAmount,
          attention: [],
          disputes: [{ status: 'closed', outcome: status === 'paid' ? 'won' : 'lost' }],
        });
        const count = (type) => eventTypes(id).filter((each) => each === `checkout.${type}`).length;
        const types = ['paid', 'disputed', 'dispute_closed', 'refunded', 'partially_refunded'];
        expect(types.map(count)).toEqual([1, 1, 1, status === 'refunded' ? 1 : 0, 0]);
        const own = (await events.list({ checkoutId: id })).data;
        expect(new Set(own.map(({ data }) => data.version)).size).toBe(own.length);
      }
    },
  );

  it.each([true, false])(
    'that is won does not undo a bank’s reversal, told first: %s',
    async (isToldFirst) => {
      const scene = await afterSale();
      const { simulator, ppref, settle } = scene;
      simulator.openDispute(ppref, { hold: false });
      simulator.reverse(ppref);
      if (isToldFirst) await settle();
      simulator.winDispute(ppref);
      expect(await settle(simulator.ipns().toReversed())).toMatchObject({
        status: 'reversed',
        keptAmount: '0.00',
        reversedAmount: '90.00',
      });
      expect(sumOf(await exportOf(scene), 'gross')).toBe(0);
    },
  );

  it('is neither released nor closed by the end of an earlier case', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.winDispute(ppref);
    simulator.openDispute(ppref);
    const { disputes, ...checkout } = await settle(simulator.ipns().toReversed());
    expect(checkout).toMatchObject({ status: 'reversed', keptAmount: '0.00', attention: [] });
    expect(disputes.map(({ outcome, status }) => outcome ?? status).sort()).toEqual([
      'open',
      'won',
    ]);
  });

  it('releases only its own hold, where two cases hold parts of one payment', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref, { amount: '15.00' });
    const { caseId } = simulator.openDispute(ppref, { amount: '5.00' });
    expect((await settle()).keptAmount).toBe('70.00');
    simulator.winDispute(ppref, { caseId });
    expect(await settle()).toMatchObject({ keptAmount: '75.00', attention: [] });
    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({
      keptAmount: '75.00',
      attention: [],
      disputes: [{ outcome: 'lost' }, { outcome: 'won' }],
    });
  });

  it('of what is left after a refund takes only that', async () => {
    const { simulator, ppref, id, checkouts, settle, rows } = await afterSale();
    await checkouts.refund(id, keyed({ amount: '30.00' }));
    simulator.openDispute(ppref, { hold: false });
    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({ status: 'reversed', attention: [] });
    expect(await rows()).toEqual(['sale 90.00', 'refund -30.00', 'chargeback -60.00']);
  });

  it('is dated by when it ended, as its hold is', async () => {
    const { simulator, ppref, settle, pass } = await afterSale();
    simulator.openDispute(ppref);
    await settle();
    await pass(24 * HOUR);
    const wonAt = new Date(simulator.now()).toISOString();
    simulator.winDispute(ppref);
    const { disputes, operations } = await settle();
    const [{ createdAt, closedAt }] = disputes;
    expect([createdAt < wonAt, closedAt >= wonAt]).toEqual([true, true]);
    expect(operations.map(({ failedAt }) => failedAt)).toEqual([undefined, closedAt]);
  });

  it('ends as lost when the merchant refunds everything', async () => {
    const { simulator, ppref, id, checkouts, settle } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    await settle();
    await checkouts.refund(id, keyed());
    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({
      status: 'refunded',
      refundedAmount: '90.00',
      disputes: [{ status: 'closed', outcome: 'lost' }],
    });
  });

  it('on another payment of the account changes nothing', async () => {
    const { simulator, buyer, checkout, settle } = await afterSale();
    await buyer.buy();
    const { ppref } = simulator.ledger().at(-1);
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref);
    expect(await settle()).toEqual(checkout);
  });

  it("that is lost before the payment's answer has come is not forgotten", async () => {
    const { simulator, buyer, returnAndLeave, pass, record } = await afterSale({
      receiver: undefined,
    });
    const { id, returnUrl } = await buyer.approve();
    loseAnswers(simulator, 'do');
    await returnAndLeave(returnUrl);
    const { ppref } = simulator.ledger().at(-1);
    simulator.openDispute(ppref, { hold: false });
    simulator.loseDispute(ppref);
    for (const ipn of simulator.ipns()) await simulator.sendIpn(ipn);
    await pass(HOUR);
    expect(await record(id)).toMatchObject({ status: 'reversed', refundableAmount: '0.00' });
  });
});

describe('a payment that PayPal reviews', () => {
  it.each([
    ['rejectReview', 'failed'],
    ['clear', 'paid'],
  ])('after %s is %s', async (control, status) => {
    const { simulator, ppref, settle, eventTypes } = await afterSale({
      approval: { outcome: 'review' },
    });
    simulator[control](ppref);
    expect(await settle(simulator.ipns().toReversed())).toMatchObject({ status, attention: [] });
    expect(eventTypes()).toEqual(['checkout.pending', `checkout.${status}`]);
  });
});

describe('an eCheck', () => {
  const echeck = { approval: { outcome: 'echeck' } };

  it('gets its fee when it clears', async () => {
    const { simulator, ppref, settle } = await afterSale(echeck);
    simulator.clear(ppref);
    const fee = feeIn(simulator.ipns().at(-1));
    expect(Number(fee)).toBeGreaterThan(0);
    expect((await settle(simulator.ipns().toReversed())).operations).toMatchObject([{ fee }]);
  });

  it('whose refund is reported first gives each event a higher version', async () => {
    const { simulator, ppref, settle, events } = await afterSale(echeck);
    simulator.clear(ppref);
    simulator.refund(ppref);
    const { version } = await settle(simulator.ipns().toReversed());
    const { data: all } = await events.list();
    const [pending, paid, refunded] = ['pending', 'paid', 'refunded'].map(
      (name) => all.find(({ type }) => type === `checkout.${name}`).data.version,
    );
    expect(pending < paid && paid < refunded && refunded <= version).toBe(true);
  });
});
