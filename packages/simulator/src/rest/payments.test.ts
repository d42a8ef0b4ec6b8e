import { describe, expect, it } from 'vitest';
import { DAY, issueOf, ORDERS, paymentsOf, start, usd } from './app.fixture.js';

describe('an authorization over REST', () => {
  it('stays open after a capture, unless that is final', async () => {
    const { simulator, authorization, onHold, statusOf } = await start();
    const id = await authorization();
    const first = await onHold(id, 'capture', { amount: usd('5.00') });
    expect(first.body).toMatchObject({
      status: 'COMPLETED',
      final_capture: false,
      custom_id: 'cart-1',
    });
    expect(await statusOf('authorization', id)).toBe('PARTIALLY_CAPTURED');
    expect(simulator.balance('cart-1').capturable).toBe('15.00');

    await onHold(id, 'capture', { amount: usd('5.00'), final_capture: true });
    expect(await statusOf('authorization', id)).toBe('CAPTURED');
    expect(issueOf(await onHold(id, 'capture'))).toBe('422 AUTHORIZATION_ALREADY_CAPTURED');
    expect(issueOf(await onHold(id, 'void'))).toBe('422 PREVIOUSLY_CAPTURED');
    expect(simulator.balance('cart-1')).toMatchObject({ captured: '10.00', capturable: '0.00' });
  });

  it.each([
    ['422 MAX_CAPTURE_AMOUNT_EXCEEDED', { amount: usd('23.01') }],
    ['422 CANNOT_BE_ZERO_OR_NEGATIVE', { amount: usd('0') }],
    ['422 AUTH_CAPTURE_CURRENCY_MISMATCH', { amount: { currency_code: 'EUR', value: '1.00' } }],
    ['422 DECIMALS_NOT_SUPPORTED', { amount: { currency_code: 'JPY', value: '1.00' } }],
    ['400 INVALID_PARAMETER_SYNTAX', { finalCapture: true }],
  ])('refuses a capture with %s', async (issue, body) => {
    const { authorization, onHold } = await start();
    expect(issueOf(await onHold(await authorization(), 'capture', body))).toBe(issue);
  });

  it('is made once, and only by the call that fits its intent', async () => {
    const { simulator, approved, pay, post } = await start();
    const id = await approved({ intent: 'AUTHORIZE' }, { outcome: 'funding-failure' });
    const authorize = () => post(`${ORDERS}/${id}/authorize`);
    expect(issueOf(await pay(id))).toBe('422 ACTION_DOES_NOT_MATCH_INTENT');
    expect(issueOf(await authorize())).toBe('422 INSTRUMENT_DECLINED');
    simulator.approve(id, { outcome: 'decline' });
    expect(issueOf(await authorize())).toBe('422 TRANSACTION_REFUSED');
    simulator.approve(id);
    expect(paymentsOf(await authorize()).authorizations[0].status).toBe('CREATED');
    expect(issueOf(await authorize())).toBe('422 ORDER_ALREADY_AUTHORIZED');
  });

  it('is voided once', async () => {
    const { authorization, onHold } = await start();
    const id = await authorization();
    expect((await onHold(id, 'void', '', { headers: { prefer: '' } })).status).toBe(204);
    expect(issueOf(await onHold(id, 'void'))).toBe('422 PREVIOUSLY_VOIDED');
    expect(issueOf(await onHold(id, 'capture'))).toBe('422 AUTHORIZATION_VOIDED');
  });

  it('is renewed from its fourth day under a new id, and ends after 29 days all the same', async () => {
    const { simulator, authorization, onHold, statusOf } = await start();
    const id = await authorization();
    expect(issueOf(await onHold(id, 'reauthorize'))).toBe('422 REAUTHORIZATION_TOO_SOON');
    simulator.advanceClock(3 * DAY);
    expect(issueOf(await onHold(id, 'reauthorize', { amount: usd('24.00') }))).toBe(
      '422 AUTHORIZATION_AMOUNT_EXCEEDED',
    );
    const renewal = (await onHold(id, 'reauthorize')).body.id;
    expect(issueOf(await onHold(renewal, 'void'))).toBe('422 CANNOT_BE_VOIDED');
    expect(issueOf(await onHold(renewal, 'reauthorize'))).toBe('422 REAUTHORIZATION_NOT_SUPPORTED');
    expect((await onHold(renewal, 'capture', { amount: usd('1.00') })).status).toBe(201);
    simulator.advanceClock(26 * DAY);
    expect(issueOf(await onHold(renewal, 'capture'))).toBe('422 AUTHORIZATION_EXPIRED');
    expect(await statusOf('authorization', renewal)).toBe('VOIDED');
  });

  it('is denied when its review is rejected', async () => {
    const { simulator, authorization, onHold, statusOf } = await start();
    const id = await authorization({}, { outcome: 'review' });
    expect(await statusOf('authorization', id)).toBe('PENDING');
    simulator.rejectReview(id);
    expect(await statusOf('authorization', id)).toBe('DENIED');
    expect(issueOf(await onHold(id, 'capture'))).toBe('422 AUTHORIZATION_DENIED');
  });
});

describe('a refund over REST', () => {
  it('returns all that is left when it names no amount, and is listed in its order', async () => {
    const { simulator, sale, refund, get, statusOf } = await start();
    const id = await sale();
    await refund(id, { amount: usd('5.00'), invoice_id: 'R-1', custom_id: 'mine' });
    expect(await statusOf('capture', id)).toBe('PARTIALLY_REFUNDED');
    expect(issueOf(await refund(id, { invoice_id: 'R-1' }))).toBe('422 DUPLICATE_INVOICE_ID');
    expect(issueOf(await refund(id, { amount: usd('15.01') }))).toBe('422 REFUND_AMOUNT_EXCEEDED');
    await refund(id);
    expect(issueOf(await refund(id))).toBe('422 CAPTURE_FULLY_REFUNDED');
    expect(paymentsOf(await get(`${ORDERS}/${simulator.ledger()[0].token}`))).toMatchObject({
      captures: [{ status: 'REFUNDED' }],
      refunds: [
        { amount: usd('5.00'), invoice_id: 'R-1', custom_id: 'mine' },
        { amount: usd('15.00'), custom_id: 'cart-1' },
      ],
    });
    expect(simulator.balance('cart-1').refunded).toBe('20.00');
  });

  it('keeps its money from other refunds while it is pending', async () => {
    const { simulator, sale, refund, statusOf } = await start();
    const id = await sale();
    simulator.script({ call: 'refund', outcome: 'echeck' });
    const { body } = await refund(id);
    expect(body.status).toBe('PENDING');
    expect(issueOf(await refund(id))).toBe('422 CAPTURE_FULLY_REFUNDED');
    simulator.bounce(body.id);
    expect(await statusOf('refund', body.id)).toBe('FAILED');
    expect((await refund(id)).body.status).toBe('COMPLETED');
  });

  it('is refused for money that is pending, held, gone or too old', async () => {
    const { simulator, sale, refund } = await start();
    expect(issueOf(await refund('UNKNOWN'))).toBe('404 INVALID_RESOURCE_ID');
    expect(issueOf(await refund(await sale({}, { outcome: 'echeck' })))).toBe(
      '422 PENDING_CAPTURE',
    );
    const [disputed, old] = [await sale(), await sale()];
    simulator.openDispute(disputed);
    expect(issueOf(await refund(disputed))).toBe('422 TRANSACTION_DISPUTED');
    simulator.loseDispute(disputed);
    expect(issueOf(await refund(disputed))).toBe('422 REFUND_NOT_PERMITTED_DUE_TO_CHARGEBACK');
    simulator.advanceClock(180 * DAY);
    expect(issueOf(await refund(old))).toBe('422 REFUND_TIME_LIMIT_EXCEEDED');
  });
});
