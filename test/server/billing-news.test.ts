import { describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { afterCheckout, keyed } from '../support/merchant.js';

async function subscribed({ profileHistory = true, type = 'RecurringPayments', ...terms } = {}) {
  const schedule = { amount: '15.00', period: 'weekly', ...terms };
  const scene = await afterCheckout({ agreement: { description: 'Tea club', type, schedule } });
  const { simulator, url, pass, profiles, eventTypes } = scene;
  simulator.configure({ notifyUrl: `${url}/ipn`, capabilities: { profileHistory } });
  await pass();
  const [{ id, gatewayId }] = (await profiles.list()).data;
  return {
    ...scene,
    id,
    gatewayId,
    stored: async () => (await profiles.list()).data[0],
    news: () => eventTypes(id).slice(1),
    /** Every message so far, twice. */
    async deliver() {
      for (const ipn of [...simulator.ipns(), ...simulator.ipns()]) await simulator.sendIpn(ipn);
      await pass();
    },
  };
}

describe('a subscriber who cancels at PayPal', () => {
  it.each([
    ['a notification', ({ deliver }) => deliver()],
    ['the status, though the history is refused', ({ pass }) => pass(7 * HOUR)],
  ])('is known by %s', async (_, learn) => {
    const scene = await subscribed({ profileHistory: false });
    scene.simulator.cancelProfile(scene.gatewayId);
    await learn(scene);
    expect((await scene.stored()).status).toBe('canceled');
    expect(scene.news()).toEqual(['profile.canceled']);
  });
});

it('our own cancel is not undone by PayPal calling it a suspension', async () => {
  const { profiles, id, deliver, news } = await subscribed();
  await profiles.cancel(id);
  await deliver();
  await profiles.reactivate(id);
  await deliver();
  expect(news()).toEqual(['profile.canceled', 'profile.reactivated']);
});

describe('a scheduled payment', () => {
  const ways = {
    'notifications alone': [false, ['deliver', 'ask']],
    'a notification and then the history': [true, ['deliver', 'ask']],
    'the history and then a notification': [true, ['ask', 'deliver']],
  };

  it.each(Object.keys(ways))('counts once when it is learnt from %s', async (way) => {
    const [profileHistory, order] = ways[way];
    const scene = await subscribed({ profileHistory });
    const { simulator, gatewayId, profiles, id, stored, news, pass } = scene;
    const steps = { deliver: scene.deliver, ask: () => profiles.get(id) };
    for (const fails of [false, true, false]) {
      if (fails) simulator.failNextPayment(gatewayId);
      simulator.advanceClock(7 * DAY + MINUTE);
      for (const step of order) await steps[step]();
    }
    await pass();
    expect((await stored()).payments).toMatchObject([
      { number: 1, status: 'succeeded', amount: '15.00', ppref: expect.any(String) },
      { number: 2, status: 'failed' },
      { number: 3, status: 'succeeded' },
    ]);
    expect(news()).toEqual([
      'profile.payment_succeeded',
      'profile.payment_failed',
      'profile.payment_succeeded',
    ]);
  });

  it('that is refunded at PayPal calls a person', async () => {
    const { simulator, deliver, stored } = await subscribed();
    simulator.advanceClock(7 * DAY + MINUTE);
    await deliver();
    const { ppref } = simulator.refund((await stored()).payments[0].ppref);
    await deliver();
    expect((await stored()).attention).toMatchObject([{ reason: 'unmatched_notification', ppref }]);
  });

  it('that the gateway took calls nobody, until it is disputed', async () => {
    const { simulator, url, checkout, agreements } = await subscribed({ type: 'RecurringBilling' });
    const notify = (fields) =>
      simulator.sendIpn({ url: `${url}/ipn`, fields: { txn_id: '7AA', ...fields } });
    const attention = async () => (await agreements.get(checkout.agreementId)).attention;
    await notify({
      txn_type: 'merch_pmt',
      payment_status: 'Completed',
      mp_id: checkout.agreementId,
    });
    expect(await attention()).toEqual([]);
    await notify({ txn_type: 'new_case', case_id: 'PP-1' });
    expect(await attention()).toMatchObject([{ ppref: '7AA', reported: 'new_case' }]);
  });

  it('that fails counts once though its messages cross', async () => {
    const { simulator, gatewayId, stored } = await subscribed({ profileHistory: false });
    simulator.failNextPayment(gatewayId);
    simulator.advanceClock(7 * DAY + MINUTE);
    for (const ipn of simulator.ipns().toReversed()) await simulator.sendIpn(ipn);
    expect((await stored()).payments).toMatchObject([{ status: 'failed' }]);
  });
});

it.each([
  ['suspended', { maxFailedPayments: 1 }],
  ['expired', { term: 1 }],
])('a profile is %s by a notification', async (status, terms) => {
  const { simulator, gatewayId, stored } = await subscribed(terms);
  if (status === 'suspended') simulator.failNextPayment(gatewayId);
  simulator.advanceClock(7 * DAY + MINUTE);
  await simulator.flushIpns();
  expect((await stored()).status).toBe(status);
});

describe('an agreement', () => {
  const agreed = () => afterCheckout({ agreement: 'Refills' });
  const charge = () => keyed({ amount: '8.00', currency: 'USD' });

  it('is canceled when the resend of a charge finds it so', async () => {
    const { simulator, checkout, agreements, pass, eventTypes } = await agreed();
    const { agreementId } = checkout;
    simulator.script({ call: 'charge', drop: 'before', times: 3 });
    await agreements.charge(agreementId, charge());
    simulator.cancelAgreement(agreementId);
    await pass(MINUTE);
    await pass();
    expect((await agreements.get(agreementId)).status).toBe('canceled');
    expect(eventTypes(agreementId)).toEqual(['agreement.created', 'agreement.canceled']);
  });

  it('has an event when a change that was in doubt is refused', async () => {
    const { simulator, checkout, agreements, pass, eventTypes } = await agreed();
    simulator.script({ call: 'update-agreement', drop: 'before', times: 3 });
    await agreements.cancel(checkout.agreementId);
    simulator.script({ call: 'update-agreement', answer: { RESULT: '7' } });
    await pass(MINUTE);
    expect(eventTypes(checkout.agreementId).at(-1)).toBe('agreement.operation_failed');
  });

  it.each([
    [
      'a charge that we did not make',
      { txn_type: 'merch_pmt', txn_id: '7AA', payment_status: 'Completed', mc_gross: '8.00' },
    ],
    ['a message that we do not know', { txn_type: 'mp_notification' }],
  ])('calls a person for %s', async (_, fields) => {
    const { simulator, url, checkout, agreements } = await agreed();
    await simulator.sendIpn({
      url: `${url}/ipn`,
      fields: { ...fields, mp_id: checkout.agreementId },
    });
    expect(await agreements.get(checkout.agreementId)).toMatchObject({
      status: 'active',
      attention: [{ reported: expect.stringContaining(fields.txn_type) }],
    });
  });
});
