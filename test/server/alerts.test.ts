import { describe, expect, it } from 'vitest';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { ON_PAYFLOW, REFUSALS } from '../support/gateway.js';
import { startMailServer } from '../support/mail-server.js';
import { afterCheckout, keyed } from '../support/merchant.js';

const AUTHORIZATION = { intent: 'authorization' };

/** An order of 90.00 USD, in a shop that mails its merchant. */
async function order(fields, options) {
  const { mails, settings } = await startMailServer();
  const scene = await afterCheckout(fields, { ...settings, ...options });
  const { id, simulator, checkouts, pass, record } = scene;
  await pass();
  mails.length = 0;
  return {
    ...scene,
    mails,
    /** Has PayPal change the last transaction, or the one named, and tell the shop. */
    async atPayPal(control, ppref = simulator.ledger().at(-1).ppref, ...details) {
      const told = simulator.ipns().length;
      simulator[control](ppref, ...details);
      for (const message of simulator.ipns().slice(told)) await simulator.sendIpn(message);
      await pass();
    },
    /** The order's alerts, which the list must agree with. */
    async alerts() {
      const { alerts = [] } = await record(id);
      const { data } = await checkouts.list({ hasAlerts: true });
      expect(data.map((each) => each.id)).toEqual(alerts.length > 0 ? [id] : []);
      return alerts.map(({ reason, amount }) => `${reason} ${amount}`);
    },
    async subjects() {
      await pass();
      return mails.map(({ subject }) => subject.replace(/^\[Test\] |:? (on )?order .*/g, ''));
    },
  };
}

describe('an alert', () => {
  it('stands on a shipped order until all is captured, and is mailed once', async () => {
    const { id, checkouts, alerts, subjects } = await order(AUTHORIZATION);
    expect(await alerts()).toEqual([]);
    await checkouts.ship(id);
    expect(await alerts()).toEqual(['shipped_uncaptured 90.00']);
    await checkouts.capture(id, keyed({ amount: '20.00' }));
    expect(await alerts()).toEqual(['shipped_uncaptured 70.00']);
    expect(await subjects()).toEqual(['Shipped but not captured']);
    await checkouts.capture(id, keyed());
    expect(await alerts()).toEqual([]);
  });

  it('is not mailed once it has been put right', async () => {
    const { id, checkouts, subjects } = await order(AUTHORIZATION);
    await checkouts.ship(id);
    await checkouts.capture(id, keyed());
    expect(await subjects()).toEqual([]);
  });

  it('tells of an eCheck that bounced, until it is dismissed', async () => {
    const scene = await order({}, { approval: { outcome: 'echeck' } });
    const { id, checkouts, alerts, subjects, refusal } = scene;
    await scene.atPayPal('bounce');
    expect(await alerts()).toEqual(['payment_failed 90.00']);
    expect(await subjects()).toEqual(['Payment failed']);
    const [{ id: alertId }] = (await checkouts.get(id)).alerts;
    expect(await refusal(() => checkouts.dismiss(id, { alertId: 'other' }))).toMatchObject({
      code: 'invalid_state',
    });
    await checkouts.dismiss(id, { alertId });
    await checkouts.dismiss(id, { alertId });
    expect(await alerts()).toEqual([]);
  });

  it('is not raised by a decline that the buyer saw', async () => {
    const { alerts } = await order({}, { approval: { outcome: 'decline' } });
    expect(await alerts()).toEqual([]);
  });

  it('tells of a capture that bounced after shipping, though a later one went through', async () => {
    const scene = await order(AUTHORIZATION);
    const { id, checkouts, simulator, alerts, subjects, mails } = scene;
    simulator.script({ call: 'capture', outcome: 'echeck' });
    const { operation } = await checkouts.capture(id, keyed({ amount: '45.00' }));
    await checkouts.ship(id);
    await checkouts.capture(id, keyed({ amount: '45.00' }));
    expect(await alerts()).toEqual([]);
    await scene.atPayPal('bounce', operation.ppref);
    expect(await alerts()).toEqual(['capture_failed 45.00']);
    expect(await subjects()).toEqual(['Capture failed']);
    expect(mails[0].text).toContain('The order is marked as shipped.');
  });

  it.for([
    ['capture', AUTHORIZATION],
    ['refund', {}],
  ])('stands after a refused %s, until another goes through', async ([call, fields]) => {
    const { id, checkouts, simulator, alerts } = await order(fields);
    simulator.script({ call, ...REFUSALS.declined, times: 2 });
    await checkouts[call](id, keyed({ amount: '10.00' }));
    await checkouts[call](id, keyed({ amount: '10.00' }));
    expect(await alerts()).toEqual([`${call}_failed 10.00`]);
    await checkouts[call](id, keyed({ amount: '10.00' }));
    expect(await alerts()).toEqual([]);
  });

  it('is mailed for a refund that fails after its answer was lost', async () => {
    const { id, checkouts, simulator, pass, subjects } = await order();
    let fault = { drop: 'before' };
    simulator.script((name) => (name === 'refund' ? fault : undefined));
    await checkouts.refund(id, keyed());
    fault = REFUSALS.declined;
    await pass(MINUTE / 2);
    expect(await subjects()).toEqual(['Refund failed']);
  });

  it('follows one warning, when an authorization runs out', async () => {
    const { id, checkouts, pass, alerts, subjects } = await order(AUTHORIZATION);
    await checkouts.capture(id, keyed({ amount: '20.00' }));
    await pass(21 * DAY);
    expect(await subjects()).toEqual([]);
    await pass(2 * DAY);
    await pass(DAY);
    expect(await subjects()).toEqual(['Authorization about to end']);
    await pass(6 * DAY);
    expect(await alerts()).toEqual(['authorization_ended 70.00']);
    expect(await subjects()).toEqual(['Authorization about to end', 'Never captured']);
  });

  it('is raised by the merchant’s own void only if shipped goods are left unpaid', async () => {
    const { id, checkouts, alerts } = await order(AUTHORIZATION);
    await checkouts.ship(id);
    await checkouts.void(id);
    expect(await alerts()).toEqual(['authorization_ended 90.00']);
    await checkouts.unship(id);
    expect(await alerts()).toEqual([]);
  });

  it('tells of a reversal with no case', async () => {
    const { atPayPal, alerts, subjects } = await order();
    await atPayPal('reverse');
    expect(await alerts()).toEqual(['reversed 90.00']);
    expect(await subjects()).toEqual(['Payment reversed']);
  });

  it.for([
    ['winDispute', [], 'You won it.', '90.00'],
    ['loseDispute', ['reversed 90.00'], "in the buyer's favor", '0.00'],
  ])('waits for the end of a case, which is mailed: %s', async ([ending, raised, words, kept]) => {
    const { checkout, atPayPal, alerts, mails, pass } = await order();
    const [{ ppref }] = checkout.operations;
    await atPayPal('openDispute', ppref);
    expect(await alerts()).toEqual([]);
    await atPayPal(ending, ppref);
    await pass(15 * MINUTE);
    expect(await alerts()).toEqual(raised);
    const closings = mails.filter(({ subject }) => subject.includes('Dispute closed'));
    expect(closings.at(-1).text).toContain(words);
    expect(closings.at(-1).text).toContain(`you now have ${kept} USD`);
  });

  it.runIf(ON_PAYFLOW)('tells of a subscription whose payments fail and stop', async () => {
    const schedule = { amount: '15.00', period: 'weekly', maxFailedPayments: 1 };
    const scene = await order({
      agreement: { description: 'Tea club', type: 'RecurringBilling', schedule },
    });
    const { profiles, simulator, pass, mails } = scene;
    const alerted = async () => (await profiles.list({ hasAlerts: true })).data;
    expect(await alerted()).toEqual([]);
    simulator.failNextPayment(simulator.profiles()[0].id);
    await pass(7 * DAY + MINUTE);
    await pass(DAY / 2);
    const [{ id, alerts }] = await alerted();
    expect(alerts.map(({ reason }) => reason)).toEqual(['renewal_failed', 'profile_suspended']);
    expect(mails).toMatchObject([{ subject: `[Test] Scheduled payment failed: profile ${id}` }]);
    await profiles.dismiss(id, { alertId: alerts[0].id });
    await profiles.reactivate(id);
    expect(await alerted()).toEqual([]);
  });
});
