// What only Payflow's IPN can say. REST's messages are not believed: see rest/disputes.test.ts.
import { describe, expect, it } from 'vitest';
import { DAY, SECOND } from '../../packages/server/src/core/time.js';
import { afterSale } from './disputes.fixture.js';

describe('a dispute told by IPN', () => {
  it('holds the whole payment, though its refund is reported first', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref, { by: 'refund' });
    const { operations } = await settle(simulator.ipns().toReversed());
    expect(operations.find(({ type }) => type === 'reversal').amount).toBe('90.00');
  });

  it.each([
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

  it('releases the hold whose money comes back, and calls a person for a part of one', async () => {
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
  });

  it('calls a person when money comes back after a chargeback', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref);
    await settle();
    await notify({ txn_id: '7DD', payment_status: 'Canceled_Reversal', mc_gross: '90.00' });
    expect(await settle()).toMatchObject({ status: 'reversed', attention: [{ ppref: '7DD' }] });
  });

  it('keeps a chargeback that names a hold of which we have yet to hear', async () => {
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
  });

  it('counts when it gives our address, and we know only our merchant id', async () => {
    const { ppref, notify, settle } = await afterSale({ receiver: 'MERCHANTID123' });
    await notify({ txn_type: 'new_case', txn_id: ppref, receiver_email: 'shop@example.com' });
    expect((await settle()).disputes).toMatchObject([{ status: 'open' }]);
  });

  it('that closes with no hold to release calls nobody', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    await notify({ payment_status: 'Canceled_Reversal', mc_gross: '87.00' });
    expect(await settle()).toMatchObject({
      status: 'paid',
      attention: [],
      disputes: [{ status: 'closed' }],
    });
  });

  it('stays reversed if the closing message brings no money back', async () => {
    const { simulator, ppref, notify, settle } = await afterSale();
    simulator.openDispute(ppref);
    await notify({ payment_status: 'Canceled_Reversal', mc_gross: '-87.00' });
    expect(await settle()).toMatchObject({ status: 'reversed', disputes: [{ status: 'closed' }] });
  });

  it('is not announced as won when its chargeback follows the release by a second', async () => {
    const { simulator, ppref, settle, pass, events } = await afterSale();
    simulator.openDispute(ppref);
    await settle();
    simulator.loseDispute(ppref);
    const [release, chargeback] = simulator.ipns().slice(-2);
    await simulator.sendIpn(release);
    await pass(SECOND);
    await settle([chargeback]);
    const { data } = await events.list({ type: 'checkout.dispute_closed' });
    expect(data.map((event) => event.data.disputes[0].outcome)).toEqual(['lost']);
  });

  it('is announced again when a late chargeback turns a win into a loss', async () => {
    const { simulator, ppref, settle, events } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref);
    await settle(simulator.ipns().slice(1, -1));
    await settle();
    const { data } = await events.list({ type: 'checkout.dispute_closed' });
    expect(data.map((event) => event.data.disputes[0].outcome)).toEqual(['lost', 'won']);
  });

  it('that no message ends can be closed by the merchant, until PayPal says otherwise', async () => {
    const { simulator, ppref, id, checkouts, settle, refusal, eventTypes, pass } =
      await afterSale();
    const close = (request) => () => checkouts.closeDispute(id, request);
    expect(await refusal(close())).toMatchObject({ code: 'invalid_state' });
    simulator.openDispute(ppref, { hold: false });
    await settle();
    expect(await refusal(close({ disputeId: 'PP-0' }))).toMatchObject({ code: 'invalid_state' });

    const closed = await close({ outcome: 'won' })();
    expect(closed).toMatchObject({
      status: 'paid',
      disputes: [{ status: 'closed', outcome: 'won' }],
    });
    expect(await close({ outcome: 'won' })()).toEqual(closed);
    expect(await refusal(close({ outcome: 'lost' }))).toMatchObject({ code: 'invalid_state' });
    expect((await checkouts.list({ disputed: true })).data).toEqual([]);
    await pass();
    expect(eventTypes().slice(1)).toEqual(['checkout.disputed', 'checkout.dispute_closed']);

    simulator.loseDispute(ppref);
    expect(await settle()).toMatchObject({ status: 'reversed', disputes: [{ outcome: 'lost' }] });
  });
});

describe('a message about our payment that we cannot act on', () => {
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

describe('a chargeback that is not ours', () => {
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
