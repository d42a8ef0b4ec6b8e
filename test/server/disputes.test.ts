import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from '../../packages/server/src/core/time.js';
import { caseIn, feeIn, loseAnswers, ON_PAYFLOW } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';

async function afterSale(options) {
  const scene = await afterCheckout({}, options);
  const { simulator, id, pass, record } = scene;
  const [{ ppref }] = simulator.ledger();
  const [first] = simulator.ipns();
  return {
    ...scene,
    ppref,
    /** A genuine message about a new transaction on the payment. */
    notify: (fields) =>
      simulator.sendIpn({
        url: first.url,
        fields: {
          txn_id: '7AA00000AA0000000',
          parent_txn_id: ppref,
          mc_currency: 'USD',
          ...fields,
        },
      }),
    /** Delivers the messages that follow the payment's own, and lets any that wait run out of time. */
    async settle(ipns = simulator.ipns().slice(1)) {
      for (const ipn of ipns) expect(await simulator.sendIpn(ipn)).toBe(200);
      await pass(HOUR);
      return record(id);
    },
  };
}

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
    const { simulator, ppref, id, checkouts, settle, refusal, eventTypes } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({ status: 'reversed', refundableAmount: '0.00' });
    expect(await refusal(() => checkouts.refund(id, keyed()))).toMatchObject({ remaining: '0.00' });
    expect(eventTypes().slice(1)).toEqual([
      'checkout.disputed',
      'checkout.reversed',
      'checkout.reversal_canceled',
      'checkout.reversed',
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
        disputes: [{ status: 'closed' }],
      });
      const repaid = operations.slice(1).filter((each) => each.status === 'succeeded');
      expect(repaid.map(({ amount }) => amount)).toEqual(status === 'paid' ? [] : ['90.00']);
    },
  );

  it.each(ENDINGS)(
    'that is %s ends the same in any order of its messages',
    async (_, end, status, refundableAmount) => {
      const { simulator, buyer, payflow, pass, record, events, eventTypes } = await afterSale();
      const all = permutations(status === 'paid' ? [0, 1, 2] : [0, 1, 2, 3]);
      // A webhook leads to the same reading whenever it comes, so a sample of the orders will do.
      const orders = ON_PAYFLOW ? all : all.filter((_, index) => index % 5 === 0);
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
          disputes: [{ status: 'closed' }],
        });
        const count = (type) => eventTypes(id).filter((each) => each === `checkout.${type}`).length;
        expect(['paid', 'disputed', 'refunded', 'partially_refunded'].map(count)).toEqual([
          1,
          1,
          status === 'refunded' ? 1 : 0,
          0,
        ]);
        const own = (await events.list({ checkoutId: id })).data;
        expect(new Set(own.map(({ data }) => data.version)).size).toBe(own.length);
      }
    },
  );

  it.runIf(ON_PAYFLOW)('holds the whole payment, though its refund is reported first', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref, { by: 'refund' });
    const { operations } = await settle(simulator.ipns().toReversed());
    expect(operations.find(({ type }) => type === 'reversal').amount).toBe('90.00');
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

  it.runIf(ON_PAYFLOW).each([
    ['of another case', { case_id: 'PP-1' }, { case_id: 'PP-2' }, 0],
    ['from weeks before', {}, {}, 20 * DAY],
  ])('is neither released nor closed by a release %s', async (_, first, second, wait) => {
    const { ppref, notify, settle, pass } = await afterSale();
    const open = (case_id) =>
      notify({ txn_type: 'new_case', txn_id: ppref, parent_txn_id: '', case_id });
    await open('PP-1');
    await notify({ payment_status: 'Canceled_Reversal', mc_gross: '90.00', ...first });
    await pass(wait);
    await open('PP-2');
    await notify({ txn_id: '7BB', payment_status: 'Reversed', mc_gross: '-90.00', ...second });
    expect(await settle()).toMatchObject({
      status: 'reversed',
      refundableAmount: '0.00',
      disputes: [{ status: 'closed' }, { status: 'open' }],
    });
  });

  it.runIf(ON_PAYFLOW)(
    'releases the hold whose money comes back, and calls a person for a part of one',
    async () => {
      const { notify, settle } = await afterSale();
      await notify({ txn_id: '7AA', payment_status: 'Reversed', mc_gross: '-15.00' });
      await notify({ txn_id: '7BB', payment_status: 'Reversed', mc_gross: '-5.00' });
      await notify({ txn_id: '7CC', payment_status: 'Canceled_Reversal', mc_gross: '5.00' });
      expect(await settle()).toMatchObject({ refundableAmount: '75.00', attention: [] });
      await notify({ txn_id: '7DD', payment_status: 'Canceled_Reversal', mc_gross: '10.00' });
      expect(await settle()).toMatchObject({
        refundableAmount: '75.00',
        attention: [{ ppref: '7DD' }],
      });
    },
  );

  it.runIf(ON_PAYFLOW)('calls a person when money comes back after a chargeback', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref);
    await settle();
    await notify({ txn_id: '7DD', payment_status: 'Canceled_Reversal', mc_gross: '90.00' });
    expect(await settle()).toMatchObject({ status: 'reversed', attention: [{ ppref: '7DD' }] });
  });

  it.runIf(ON_PAYFLOW)(
    'keeps a chargeback that names a hold of which we have yet to hear',
    async () => {
      const { notify, settle } = await afterSale();
      const chargeback = {
        txn_type: 'adjustment',
        payment_status: 'Completed',
        mc_gross: '-90.00',
      };
      await notify({ ...chargeback, txn_id: '7CC', parent_txn_id: '7AA' });
      await notify({ txn_id: '7AA', payment_status: 'Reversed', mc_gross: '-90.00' });
      await notify({ txn_id: '7AA', payment_status: 'Canceled_Reversal', mc_gross: '90.00' });
      expect(await settle()).toMatchObject({
        status: 'reversed',
        refundableAmount: '0.00',
        attention: [],
      });
    },
  );

  it.runIf(ON_PAYFLOW)(
    'counts when it gives our address, and we know only our merchant id',
    async () => {
      const { ppref, notify, settle } = await afterSale({ receiver: 'MERCHANTID123' });
      await notify({ txn_type: 'new_case', txn_id: ppref, receiver_email: 'shop@example.com' });
      expect((await settle()).disputes).toMatchObject([{ status: 'open' }]);
    },
  );

  it.runIf(ON_PAYFLOW)('that closes with no hold to release calls nobody', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    await notify({ payment_status: 'Canceled_Reversal', mc_gross: '87.00' });
    expect(await settle()).toMatchObject({
      status: 'paid',
      attention: [],
      disputes: [{ status: 'closed' }],
    });
  });

  it.runIf(ON_PAYFLOW)('stays reversed if the closing message brings no money back', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref);
    await notify({ payment_status: 'Canceled_Reversal', mc_gross: '-87.00' });
    expect(await settle()).toMatchObject({ status: 'reversed', disputes: [{ status: 'closed' }] });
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

describe.runIf(ON_PAYFLOW)('a message about our payment that we cannot act on', () => {
  it.each([
    [
      'money coming in by an adjustment',
      { txn_type: 'adjustment', payment_status: 'Completed', mc_gross: '90.00' },
    ],
    [
      'an adjustment for another reason',
      {
        txn_type: 'adjustment',
        payment_status: 'Completed',
        mc_gross: '-20.00',
        reason_code: 'other',
      },
    ],
    ['a completed payment that goes out', { payment_status: 'Completed', mc_gross: '-90.00' }],
    ['a refund that comes in', { payment_status: 'Refunded', mc_gross: '90.00' }],
    ['a status that we do not know', { payment_status: 'Processed', mc_gross: '90.00' }],
    ['a type that we do not know', { txn_type: 'moonphase' }],
    ['another currency', { payment_status: 'Refunded', mc_gross: '-90.00', mc_currency: 'EUR' }],
    ['an unreadable amount', { payment_status: 'Refunded', mc_gross: '-9,00' }],
    ['a pending payment that fits no call', { payment_status: 'Pending', mc_gross: '5.00' }],
    ['no id of its own', { txn_id: '', payment_status: 'Refunded', mc_gross: '-1.00' }],
  ])('calls a person once, and moves nothing: %s', async (_, fields) => {
    const { notify, settle, eventTypes } = await afterSale();
    await notify(fields);
    await notify(fields);
    expect(await settle()).toMatchObject({
      status: 'paid',
      refundableAmount: '90.00',
      attention: [
        {
          reason: 'unmatched_notification',
          reported: expect.stringContaining(fields.txn_type ?? fields.payment_status),
        },
      ],
    });
    expect(eventTypes()).toEqual(['checkout.paid', 'checkout.needs_attention']);
  });
});

describe.runIf(ON_PAYFLOW)('a chargeback that is not ours', () => {
  const chargeback = { txn_type: 'adjustment', payment_status: 'Completed', mc_gross: '-90.00' };

  it.each([
    ['for another account', () => ({ receiver_email: 'other@example.com' })],
    [
      'with no receiver, and only our checkout id',
      (id) => ({ parent_txn_id: '8BB00000BB0000000', custom: id }),
    ],
  ])('changes nothing: %s', async (_, change) => {
    const { id, checkout, notify, settle } = await afterSale();
    expect(await notify({ ...chargeback, ...change(id) })).toBe(200);
    expect(await settle()).toEqual(checkout);
  });

  it('changes nothing if PayPal did not send it', async () => {
    const { url, ppref, checkout, settle } = await afterSale();
    const body = new URLSearchParams({
      ...chargeback,
      txn_id: '7AA',
      parent_txn_id: ppref,
      mc_currency: 'USD',
    });
    expect((await fetch(`${url}/ipn`, { method: 'POST', body })).status).toBe(400);
    expect(await settle()).toEqual(checkout);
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
