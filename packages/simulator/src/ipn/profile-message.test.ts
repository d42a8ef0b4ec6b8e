import { expect, it } from 'vitest';
import { start } from '../merchant.fixture.js';

const DAY = 24 * 60 * 60 * 1000;

/** A weekly profile of 15.00 from tomorrow. Its messages are listed, and never sent. */
async function subscribed(terms = {}, BILLINGTYPE = 'RecurringPayments') {
  const { simulator, approved, send, bodyOf } = await start({
    sendIpns: false,
    notifyUrl: 'http://127.0.0.1/ipn',
    now: () => Date.UTC(2027, 0, 10, 12),
  });
  const BA_DESC = 'Tea club';
  const TOKEN = await approved({ TRXTYPE: 'A', AMT: '0.00', BILLINGTYPE, BA_DESC });
  const source =
    BILLINGTYPE === 'RecurringPayments'
      ? { TOKEN, BA_DESC }
      : { BAID: (await send(bodyOf({ TRXTYPE: 'A', ACTION: 'X', TOKEN }))).BAID };
  const schedule = {
    PROFILENAME: 'Tea',
    AMT: '15.00',
    START: '01112027',
    PAYPERIOD: 'WEEK',
    TERM: '0',
  };
  const { PROFILEID: id } = await send(
    bodyOf({ TRXTYPE: 'R', ACTION: 'A', ...source, ...schedule, ...terms }),
  );
  const messages = () => simulator.ipns().map(({ fields }) => fields);
  return {
    simulator,
    id,
    messages,
    types: () => messages().map(({ txn_type }) => txn_type),
    act: (ACTION, more) => send(bodyOf({ TRXTYPE: 'R', ACTION, ORIGPROFILEID: id, ...more })),
  };
}

it('tells of a profile from its making to its last payment', async () => {
  const { simulator, id, messages } = await subscribed({ TERM: '1' });
  simulator.advanceClock(30 * DAY);
  const profile = { recurring_payment_id: id, product_name: 'Tea club' };
  expect(messages()).toMatchObject([
    {
      ...profile,
      txn_type: 'recurring_payment_profile_created',
      next_payment_date: '16:00:00 Jan 10, 2027 PST',
    },
    {
      ...profile,
      txn_type: 'recurring_payment',
      txn_id: simulator.ledger()[0].ppref,
      payment_status: 'Completed',
      payment_date: '16:00:00 Jan 10, 2027 PST',
      mc_gross: '15.00',
      mc_fee: '0.45',
    },
    { ...profile, txn_type: 'recurring_payment_expired', profile_status: 'Expired' },
  ]);
});

it('tells of a failed payment, and of the suspension that follows too many', async () => {
  const { simulator, id, types } = await subscribed({ MAXFAILPAYMENTS: '1' });
  simulator.failNextPayment(id);
  simulator.advanceClock(30 * DAY);
  expect(types().slice(1)).toEqual([
    'recurring_payment_skipped',
    'recurring_payment_failed',
    'recurring_payment_suspended_due_to_max_failed_payment',
  ]);
});

it("only suspends on the merchant's cancel", async () => {
  const { simulator, act, types } = await subscribed();
  await act('C');
  simulator.advanceClock(2 * DAY);
  await act('R', { START: '01132027' });
  simulator.advanceClock(DAY);
  expect(types().slice(1)).toEqual(['recurring_payment_suspended', 'recurring_payment']);
});

it("ends for good on the subscriber's cancel", async () => {
  const { simulator, id, act, messages } = await subscribed();
  await fetch(`${simulator.url}/control/cancel-profile`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ profileId: id }),
  });
  expect((await act('M', { AMT: '9.00' })).RESULT).toBe('32');
  expect((await act('C')).RESULT).toBe('33');
  expect((await act('R', { START: '01132027' })).RESULT).toBe('35');
  expect((await act('I')).STATUS).toBe('PROFILE TERMINATED');
  expect(() => simulator.cancelProfile(id)).toThrow('has ended');
  simulator.advanceClock(30 * DAY);
  expect(messages().slice(1)).toMatchObject([
    { txn_type: 'recurring_payment_profile_cancel', recurring_payment_id: id },
  ]);
  expect(simulator.ledger()).toEqual([]);
});

it.each([
  ['RecurringPayments', '7'],
  ['RecurringBilling', '0'],
])('without profileHistory answers the history of %s with %s', async (type, result) => {
  const { simulator, act } = await subscribed({}, type);
  simulator.configure({ capabilities: { profileHistory: false } });
  expect((await act('I', { PAYMENTHISTORY: 'Y' })).RESULT).toBe(result);
  expect((await act('I')).STATUS).toBe('ACTIVE');
});

it('shows PayPal only the charges of a profile that the gateway runs', async () => {
  const { simulator, id, act, types } = await subscribed({}, 'RecurringBilling');
  simulator.advanceClock(DAY);
  expect(() => simulator.cancelProfile(id)).toThrow('agreement');
  await act('C');
  expect(types()).toEqual(['merch_pmt']);
});
