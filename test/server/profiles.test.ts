import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { profileRecordSchema } from '../../packages/server/src/core/billing/profiles/view.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { ENVELOPE } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const catalog = fileURLToPath(new URL('../support/subscriptions.csv', import.meta.url));
const monthly = { amount: '15.00', period: 'monthly' };

/** A checkout with a schedule, at noon on 10 January 2027. */
async function subscribe({ type, schedule = monthly, items, approval, fault } = {}) {
  const simulator = await startSimulator({ now: () => Date.UTC(2027, 0, 10, 12) });
  onTestFinished(() => simulator.close());
  if (fault) simulator.script({ call: 'profile', ...fault });
  const scene = await afterCheckout(
    {
      agreement: { description: 'Tea club', type, schedule: schedule ?? undefined },
      ...(items && { items }),
    },
    { simulator, approval },
  );
  await scene.pass();
  const { profileId } = scene.checkout;
  const [profile] = (await scene.profiles.list()).data;
  return {
    ...scene,
    profileId,
    profile,
    action: (ACTION, fields) => ({
      ...ENVELOPE,
      TRXTYPE: 'R',
      ACTION,
      ORIGPROFILEID: profile.gatewayId,
      ...fields,
    }),
  };
}

const CREATION = {
  ...ENVELOPE,
  TRXTYPE: 'R',
  ACTION: 'A',
  PROFILENAME: 'Tea club',
  AMT: '15.00',
  CURRENCY: 'USD',
  PAYPERIOD: 'MONT',
  TERM: '0',
};

describe('making a profile', () => {
  it.each([
    ['RecurringBilling', 'with', undefined, 'paid', '02102027'],
    ['RecurringBilling', 'without', [], 'agreed', '01112027'],
    ['RecurringPayments', 'with', undefined, 'paid', '02102027'],
    ['RecurringPayments', 'without', [], 'agreed', '01112027'],
  ])('works for %s %s a purchase', async (type, _, items, status, START) => {
    const scene = await subscribe({ type, items });
    const { checkout, profile, profileId, calls, sent, simulator, books, eventTypes } = scene;
    const source =
      type === 'RecurringBilling'
        ? { BAID: simulator.agreements()[0].baid }
        : { TOKEN: calls('set')[0].response.TOKEN, BA_DESC: 'Tea club' };
    expect(sent('set')).toMatchObject({ BILLINGTYPE: type, BA_DESC: 'Tea club' });
    expect(calls('profile').map(({ request }) => request)).toEqual([
      { ...CREATION, ...source, START },
    ]);
    expect(checkout).toMatchObject({ status, agreement: { status: 'accepted' } });
    expect(checkout.agreementId).toBe(source.BAID);
    expect(profile).toMatchObject({ ...monthly, id: profileId, status: 'active', type });
    expect(simulator.profiles()).toMatchObject([{ id: profile.gatewayId }]);
    expect(books()).toEqual(items ? [] : ['sale 90.00 completed']);
    expect(eventTypes(profileId)).toEqual(['profile.created']);
  });

  it.each([
    ['club', { AMT: '30.00', TERM: '0', PAYPERIOD: 'MONT' }],
    ['trial', { AMT: '30.00', TERM: '12', PAYPERIOD: 'MONT' }],
  ])('follows the catalogue for two of %s', async (sku, terms) => {
    const { buyer, pass, calls } = await stage({ catalog, sweeping: false });
    await buyer.buy({ items: [{ sku, quantity: 2 }] });
    await pass();
    expect(calls('profile')).toMatchObject([{ request: terms, response: { RESULT: '0' } }]);
  });

  it.each(['RecurringBilling', 'RecurringPayments'])(
    'for %s survives a lost answer',
    async (type) => {
      const fault = { drop: 'after', times: 3 };
      const { profile, profiles, simulator, pass } = await subscribe({ type, fault });
      expect(profile.status).toBe('creating');
      await pass(MINUTE);
      const { status, gatewayId } = await profiles.get(profile.id);
      expect(status).toBe('active');
      expect(simulator.profiles()).toMatchObject([{ id: gatewayId }]);
    },
  );

  it.each(['RecurringBilling', 'RecurringPayments'])(
    'for %s is left out when the buyer declines',
    async (type) => {
      const approval = { outcome: 'decline-agreement' };
      const { checkout, calls } = await subscribe({ type, approval });
      expect(checkout).toMatchObject({ status: 'paid', agreement: { status: 'missing' } });
      expect(calls('profile')).toEqual([]);
    },
  );

  it('calls a person when the eCheck that came with it bounces', async () => {
    const approval = { outcome: 'echeck' };
    const { id, simulator, record, pass } = await subscribe({
      type: 'RecurringPayments',
      approval,
    });
    simulator.bounce(simulator.ledger()[0].ppref);
    expect(await simulator.sendIpn(simulator.ipns().at(-1))).toBe(200);
    await pass();
    expect(await record(id)).toMatchObject({
      status: 'failed',
      attention: [{ reason: 'unpaid_profile' }],
    });
  });

  it('reports a refusal, and leaves the purchase paid', async () => {
    const fault = { answer: { RESULT: '31', RESPMSG: 'Error in adding the recurring profile' } };
    const { id, profileId, eventTypes } = await subscribe({ fault });
    expect(eventTypes(id)).toEqual(['checkout.paid']);
    expect(eventTypes(profileId)).toEqual(['profile.failed']);
  });

  it("waits for a person to give the gateway's id after a timeout", async () => {
    const fault = { run: true, answer: { RESULT: '104', RESPMSG: 'Timeout' } };
    const { profiles, profileId, checkout, simulator, pass, eventTypes } = await subscribe({
      fault,
    });
    await pass(2 * MINUTE);
    const resolve = (ids) => profiles.resolve(profileId, { outcome: 'succeeded', ...ids });
    await expect(resolve({ agreementId: checkout.agreementId })).rejects.toThrow('profileId');
    await resolve({ profileId: simulator.profiles()[0].id });
    await pass();
    expect(eventTypes(profileId)).toEqual(['profile.needs_attention', 'profile.created']);
    expect(simulator.profiles()).toHaveLength(1);
  });

  it('can be done later, once for a key, from an agreement with no schedule', async () => {
    const { profiles, checkout, sent, simulator } = await subscribe({
      type: 'RecurringBilling',
      schedule: null,
    });
    const request = keyed({
      agreementId: checkout.agreementId,
      amount: '15.00',
      period: 'daily',
      frequency: 10,
      start: '2027-03-01',
      term: 6,
      maxFailedPayments: 2,
      retryDays: 1,
    });
    const profile = await profiles.create(request);
    expect(sent('profile')).toEqual({
      ...CREATION,
      BAID: checkout.agreementId,
      PAYPERIOD: 'DAYS',
      FREQUENCY: '10',
      START: '03012027',
      TERM: '6',
      MAXFAILPAYMENTS: '2',
      RETRYNUMDAYS: '1',
    });
    expect(await profiles.create(request)).toEqual(profile);
    expect(simulator.profiles()).toMatchObject([{ id: profile.gatewayId }]);
  });
});

describe('a profile', () => {
  it('is read with its history, and its failed payment is retried once', async () => {
    const { profiles, profileId, profile, simulator, calls, sent, action, pass, ...scene } =
      await subscribe({ items: [] });
    await pass(2 * DAY);
    simulator.failNextPayment(profile.gatewayId);
    await pass(31 * DAY);
    const read = await profiles.get(profileId);
    expect(
      calls('profile')
        .slice(-2)
        .map(({ request }) => request),
    ).toEqual([action('I'), action('I', { PAYMENTHISTORY: 'Y' })]);
    expect(profileRecordSchema.parse(read)).toEqual(read);
    expect(read).toMatchObject({
      nextPayment: '2027-03-11',
      payments: [
        { number: 1, status: 'succeeded', amount: '15.00' },
        { number: 2, status: 'failed', amount: '15.00' },
      ],
    });

    const retry = (paymentNumber) => profiles.retry(profileId, keyed({ paymentNumber }));
    expect((await retry(2)).operation.status).toBe('succeeded');
    expect(sent('profile')).toEqual(action('P', { PAYMENTNUM: '2' }));
    for (const number of [1, 2, 3]) {
      await expect(retry(number)).rejects.toThrow(`no failed payment number ${number}`);
    }
    await pass();
    expect(scene.books()).toEqual(['sale 15.00 completed', 'sale 15.00 completed']);
    expect(scene.eventTypes(profileId)).toEqual([
      'profile.created',
      'profile.payment_succeeded',
      'profile.payment_failed',
      'profile.payment_succeeded',
    ]);
  });

  it.each(['RecurringBilling', 'RecurringPayments'])(
    'of %s is modified, canceled and reactivated',
    async (type) => {
      const { profiles, profileId, sent, action, pass, books, eventTypes } = await subscribe({
        type,
      });
      const changes = { amount: '18.00', name: 'Tea club plus' };
      expect(await profiles.modify(profileId, changes)).toMatchObject(changes);
      expect(sent('profile')).toEqual(action('M', { AMT: '18.00', PROFILENAME: 'Tea club plus' }));

      expect((await profiles.cancel(profileId)).status).toBe('canceled');
      expect(sent('profile')).toEqual(action('C'));
      expect((await profiles.cancel(profileId)).status).toBe('canceled');
      await pass(40 * DAY);
      expect(books()).toEqual(['sale 90.00 completed']);

      expect((await profiles.reactivate(profileId)).status).toBe('active');
      expect(sent('profile')).toEqual(action('R', { START: '02202027' }));
      await pass(2 * DAY);
      expect(books()).toEqual(['sale 90.00 completed', 'sale 18.00 completed']);
      expect(eventTypes(profileId)).toEqual([
        'profile.created',
        'profile.canceled',
        'profile.reactivated',
        'profile.payment_succeeded',
      ]);
    },
  );

  it('stays canceled when an earlier change reaches the gateway after the cancel', async () => {
    const { profiles, profileId, simulator, pass, books } = await subscribe();
    simulator.script({ call: 'profile', drop: 'before', times: 3 });
    expect((await profiles.modify(profileId, { amount: '18.00' })).operation.status).toBe(
      'processing',
    );
    expect((await profiles.cancel(profileId)).status).toBe('canceled');
    await pass(MINUTE);
    await pass(40 * DAY);
    expect((await profiles.get(profileId)).status).toBe('canceled');
    expect(books()).toEqual(['sale 90.00 completed']);
  });

  it('survives a lost answer to each change', async () => {
    const { profiles, profileId, profile, simulator, pass, calls, books } = await subscribe({
      items: [],
    });
    simulator.failNextPayment(profile.gatewayId);
    await pass(2 * DAY);
    let lost = 0;
    simulator.script((_, { ACTION }) =>
      ACTION !== 'I' && lost++ < 3 ? { drop: 'after' } : undefined,
    );
    for (const [name, request, expected] of [
      ['retry', { paymentNumber: 1 }, { payments: [{ status: 'succeeded' }] }],
      ['modify', { amount: '18.00' }, { amount: '18.00' }],
      ['cancel', {}, { status: 'canceled' }],
      ['reactivate', { start: '2027-06-01' }, { status: 'active', nextPayment: '2027-06-01' }],
    ]) {
      lost = 0;
      expect((await profiles[name](profileId, keyed(request))).operation.status).toBe('processing');
      await pass(MINUTE);
      expect(await profiles.get(profileId)).toMatchObject(expected);
    }
    const run = calls('profile').filter(({ duplicate }) => !duplicate);
    expect(
      run
        .map(({ request }) => request.ACTION)
        .join('')
        .replaceAll('I', ''),
    ).toBe('APMCR');
    expect(books()).toEqual(['sale 15.00 completed']);
  });

  it.each([
    ['expired', { term: 1 }, 'profile.payment_succeeded'],
    ['suspended', { maxFailedPayments: 1 }, 'profile.payment_failed'],
  ])('is found %s with nobody asking', async (status, terms, payment) => {
    const { profileId, profile, simulator, pass, eventTypes } = await subscribe({
      items: [],
      schedule: { ...monthly, ...terms },
    });
    if (status === 'suspended') simulator.failNextPayment(profile.gatewayId);
    await pass(2 * DAY);
    expect(eventTypes(profileId)).toEqual(['profile.created', payment, `profile.${status}`]);
  });

  it('refuses bad changes before any gateway call', async () => {
    const { profiles, profileId, refusal } = await subscribe();
    const modify = async (changes) =>
      (await refusal(() => profiles.modify(profileId, changes))).message;
    expect(await modify({})).toBe('Give at least one change');
    expect(await modify({ amount: '0' })).toContain('amount');
    expect(await modify({ start: '2027-01-10' })).toContain('must start after today');
    expect(await modify({ frequency: 2 })).toContain('only with the period "daily"');
    expect((await refusal(() => profiles.reactivate(profileId))).code).toBe('invalid_state');
    await profiles.cancel(profileId);
    expect(await modify({ amount: '1.00' })).toBe('A profile that is canceled cannot be modified');
  });
});
