import { describe, expect, it } from 'vitest';
import { start } from '../merchant.fixture.js';

const DAY = 24 * 60 * 60 * 1000;

/** One payment of 12.50. Its messages are listed, and never sent. */
async function bought(fields = {}, approval = {}) {
  const started = await start({ sendIpns: false, notifyUrl: 'http://127.0.0.1/ipn' });
  const { simulator, approved, pay, send, bodyOf } = started;
  const answer = await pay(await approved(fields, approval), { ...fields, CUSTOM: 'c1' });
  return {
    ...started,
    answer,
    ppref: answer.PPREF,
    messages: () => simulator.ipns().map(({ fields }) => fields),
    call: (TRXTYPE, more) => send(bodyOf({ TRXTYPE, ORIGID: answer.PNREF, ...more })),
  };
}

const money = ({ payment_status, mc_gross, mc_fee }) => [payment_status, mc_gross, mc_fee];
const WHOLE = { captured: '12.50', refunded: '0.00', capturable: '0.00' };

describe('a dispute', () => {
  it('holds the money, net of the fee, until the merchant wins', async () => {
    const { simulator, ppref, messages, call } = await bought();
    const hold = simulator.openDispute(ppref);
    expect(simulator.balance('c1')).toEqual({ ...WHOLE, reversed: '12.50' });
    expect((await call('C', { AMT: '0.01' })).RESULT).toBe('105');
    simulator.winDispute(ppref);

    const [, opened, ...rest] = messages();
    expect(opened).toMatchObject({
      txn_type: 'new_case',
      txn_id: ppref,
      case_id: hold.caseId,
      case_type: 'chargeback',
      reason_code: 'non_receipt',
    });
    expect(opened).not.toHaveProperty('payment_status');
    expect(rest.map(money)).toEqual([
      ['Reversed', '-12.13', '-0.37'],
      ['Canceled_Reversal', '12.13', '0.37'],
    ]);
    expect(simulator.balance('c1')).toEqual(WHOLE);
    expect((await call('C')).RESULT).toBe('0');
  });

  it('ends in an adjustment with no receiver when it is lost by chargeback', async () => {
    const { simulator, ppref, messages, call } = await bought();
    simulator.openDispute(ppref);
    const chargeback = simulator.loseDispute(ppref);
    expect(messages().at(-2).payment_status).toBe('Canceled_Reversal');
    expect(messages().at(-1)).toEqual({
      txn_type: 'adjustment',
      txn_id: chargeback.ppref,
      parent_txn_id: ppref,
      payment_status: 'Completed',
      reason_code: 'chargeback_settlement',
      mc_gross: '-12.50',
      mc_currency: 'USD',
      payer_id: 'TESTMERCHANT1',
      payer_email: 'merchant@example.com',
      test_ipn: '1',
      ipn_track_id: expect.any(String),
      charset: 'windows-1252',
    });
    expect(simulator.balance('c1')).toEqual({ ...WHOLE, reversed: '12.50' });
    expect((await call('C', { AMT: '0.01' })).RESULT).toBe('105');
    expect(() => simulator.cancelReversal(ppref)).toThrow('no reversal');
    expect(() => simulator.openDispute(ppref)).toThrow('0.00 USD');
  });

  it('takes only what remains when it is lost by refund', async () => {
    const { simulator, ppref, messages, call } = await bought();
    await call('C', { AMT: '2.50' });
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref, { by: 'refund' });
    expect(messages().slice(3).map(money)).toEqual([
      ['Reversed', '-9.70', '-0.30'],
      ['Canceled_Reversal', '9.70', '0.30'],
      ['Refunded', '-10.00', '-0.30'],
    ]);
    expect(simulator.balance('c1')).toEqual({ ...WHOLE, refunded: '12.50' });
  });

  it('with no hold moves nothing, and cannot take back what was refunded meanwhile', async () => {
    const { simulator, ppref, messages, call } = await bought();
    simulator.openDispute(ppref, { hold: false });
    simulator.winDispute(ppref);
    simulator.openDispute(ppref, { hold: false });
    await call('C');
    simulator.loseDispute(ppref);
    expect(messages().map((each) => each.payment_status ?? each.txn_type)).toEqual([
      'Completed',
      'new_case',
      'new_case',
      'Refunded',
    ]);
  });

  it('holds parts that add up in a currency with no decimals', async () => {
    const { simulator, ppref, messages } = await bought({ AMT: '1250', CURRENCY: 'JPY' });
    simulator.openDispute(ppref);
    expect(money(messages().at(-1))).toEqual(['Reversed', '-1213', '-37']);
  });

  it('is opened once and closed once', async () => {
    const { simulator, ppref } = await bought();
    expect(() => simulator.winDispute(ppref)).toThrow('no open dispute');
    simulator.openDispute(ppref, { hold: false });
    expect(() => simulator.openDispute(ppref)).toThrow('already');
    expect(() => simulator.loseDispute(ppref, { by: 'default' })).toThrow('chargeback');
    simulator.loseDispute(ppref);
    expect(() => simulator.loseDispute(ppref)).toThrow('no open dispute');
  });
});

describe('a pending payment', () => {
  it.each([
    ['echeck', 'echeck'],
    ['review', 'paymentreview'],
  ])('by %s has a fee only once it clears', async (outcome, reason) => {
    const { simulator, answer, ppref, messages } = await bought({}, { outcome });
    expect(answer.PENDINGREASON).toBe(reason);
    expect(messages()[0].pending_reason).toBe(reason);
    simulator.clear(ppref);
    expect(messages().map(money)).toEqual([
      ['Pending', '12.50', undefined],
      ['Completed', '12.50', '0.37'],
    ]);
  });

  it('is reversed when its review is rejected, and was never captured', async () => {
    const { simulator, ppref, messages, call } = await bought({}, { outcome: 'review' });
    expect(() => simulator.bounce(ppref)).toThrow('under review');
    expect(simulator.rejectReview(ppref).status).toBe('failed');
    expect(money(messages()[1])).toEqual(['Reversed', '-12.50', undefined]);
    expect(messages()[1].parent_txn_id).toBe(ppref);
    expect(simulator.balance('c1')).toEqual({ ...WHOLE, captured: '0.00' });
    expect((await call('C')).RESULT).toBe('105');
  });

  it('cannot be rejected or disputed if it is an eCheck', async () => {
    const { simulator, ppref } = await bought({}, { outcome: 'echeck' });
    expect(() => simulator.rejectReview(ppref)).toThrow('not under review');
    expect(() => simulator.openDispute(ppref)).toThrow('pending');
  });
});

describe('a capture', () => {
  it('tells what is left of its hold, made at PayPal or through the gateway', async () => {
    const { simulator, ppref, messages, call } = await bought({ TRXTYPE: 'A' });
    await call('D', { AMT: '2.50', CAPTURECOMPLETE: 'N' });
    const capture = simulator.captureAtPayPal(ppref, { amount: '3.00', final: false });
    expect(capture).not.toHaveProperty('pnref');
    expect(() => simulator.captureAtPayPal(ppref, { amount: '7.01' })).toThrow('7.00 USD');
    simulator.captureAtPayPal(ppref, { amount: '1.00' });

    const hold = { auth_id: ppref, auth_amount: '12.50' };
    expect(messages()).toMatchObject([
      { ...hold, auth_status: 'Pending', remaining_settle: '12.50' },
      { ...hold, auth_status: 'In_Progress', remaining_settle: '10.00' },
      { ...hold, auth_status: 'In_Progress', remaining_settle: '7.00', txn_id: capture.ppref },
      { ...hold, auth_status: 'Completed', remaining_settle: '0.00', mc_gross: '1.00' },
    ]);
    expect(simulator.balance('c1')).toEqual({ ...WHOLE, captured: '6.50' });
    expect((await call('D', { AMT: '1.00' })).RESULT).toBe('111');
  });

  it('at PayPal needs an authorization that is still alive', async () => {
    const sale = await bought();
    expect(() => sale.simulator.captureAtPayPal(sale.ppref)).toThrow('open authorization');
    const { simulator, ppref } = await bought({ TRXTYPE: 'A' });
    simulator.advanceClock(29 * DAY);
    expect(() => simulator.captureAtPayPal(ppref)).toThrow('last day');
  });
});

it('names a payment by how it was made', async () => {
  const agreement = { BILLINGTYPE: 'MerchantInitiatedBilling' };
  const lines = { ITEMAMT: '12.50', L_NAME0: 'Tea', L_COST0: '12.50', L_QTY0: '1' };
  const { messages, approved, pay, send, bodyOf } = await bought(lines);
  const { BAID } = await pay(await approved(agreement));
  await send(bodyOf({ ACTION: 'D', BAID, AMT: '5.00', CURRENCY: 'USD' }));
  expect(messages()).toMatchObject([
    { txn_type: 'cart', num_cart_items: '1' },
    { txn_type: 'express_checkout' },
    { txn_type: 'merch_pmt', mp_id: BAID },
  ]);
});

it('offers disputes, reviews and captures over HTTP', async () => {
  const { simulator, ppref, approved, pay } = await bought({ TRXTYPE: 'A' });
  const control = async (path, body) => {
    const response = await fetch(`${simulator.url}/control/${path}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
    return response.json();
  };
  const capture = await control('capture-at-paypal', { ppref, amount: '5.00', final: false });
  const paid = { ppref: capture.ppref };
  expect(await control('open-dispute', paid)).toMatchObject({ type: 'reversal' });
  expect(await control('win-dispute', paid)).toEqual(capture);
  expect(await control('open-dispute', { ...paid, hold: false })).toEqual(capture);
  await control('lose-dispute', { ...paid, by: 'refund' });
  expect(simulator.balance('c1')).toEqual({
    captured: '5.00',
    refunded: '5.00',
    capturable: '7.50',
  });

  const { PPREF } = await pay(await approved({}, { outcome: 'review' }));
  expect(await control('reject-review', { ppref: PPREF })).toMatchObject({ status: 'failed' });
  expect((await control('open-dispute', { ppref: 'UNKNOWN' })).error.code).toBe('unknown_ppref');
});
