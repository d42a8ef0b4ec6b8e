import { describe, expect, it } from 'vitest';
import { HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { IN_DOUBT, ON_PAYFLOW } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';

const CHANGED = { code: 'record_changed' };

describe('an action with ifVersion', () => {
  it('is made once when two are sent from the same version', async () => {
    const { id, checkout, checkouts, books } = await afterCheckout();
    const refund = () =>
      checkouts.refund(id, keyed({ amount: '10.00', ifVersion: checkout.version }));
    const results = await Promise.allSettled([refund(), refund()]);
    expect(results.map(({ reason }) => reason?.code).toSorted()).toEqual([CHANGED.code, undefined]);
    expect(books().filter((entry) => entry.startsWith('refund'))).toHaveLength(1);
  });

  it('is refused after a real change, whichever action it is', async () => {
    const scene = await afterCheckout({ intent: 'authorization' });
    const { id, checkout, checkouts, refusal } = scene;
    const { version } = await checkouts.ship(id);
    const ifVersion = checkout.version;
    for (const action of [
      () => checkouts.capture(id, keyed({ ifVersion })),
      () => checkouts.capture(id, keyed({ ifVersion: version + 1 })),
      () => checkouts.reauthorize(id, keyed({ ifVersion })),
      () => checkouts.void(id, { ifVersion }),
      () => checkouts.ship(id, { tracking: '1Z9', ifVersion }),
      () => checkouts.unship(id, { ifVersion }),
      () => checkouts.dismiss(id, { alertId: 'any', ifVersion }),
      () => checkouts.resolve(id, { outcome: 'checked', ifVersion }),
    ])
      expect(await refusal(action)).toMatchObject(CHANGED);
    expect(await refusal(() => checkouts.void(id, { ifVersion: '3' }))).toMatchObject({
      code: 'invalid_request',
    });
    expect((await checkouts.get(id)).version).toBe(version);
  });

  it('is replayed under its key, whatever version it names', async () => {
    const { id, checkout, checkouts, runs } = await afterCheckout();
    const request = keyed({ amount: '10.00', ifVersion: checkout.version });
    const [first, twin] = await Promise.all([1, 2].map(() => checkouts.refund(id, request)));
    for (const ifVersion of [checkout.version, first.version, undefined])
      expect(await checkouts.refund(id, { ...request, ifVersion })).toEqual(first);
    expect(twin.operation.id).toBe(first.operation.id);
    expect(runs('refund')).toBe(1);
  });

  it('is not stopped by a notification that only repeats what is known', async () => {
    const { id, checkout, checkouts, simulator } = await afterCheckout();
    await simulator.flushIpns();
    // REST stores nothing of a webhook that brings no news.
    expect((await checkouts.get(id)).version > checkout.version).toBe(ON_PAYFLOW);
    const { operation } = await checkouts.refund(id, keyed({ ifVersion: checkout.version }));
    expect(operation.status).toBe('succeeded');
  });

  it('is not stopped by resends and rechecks', async () => {
    const { id, checkouts, simulator, pass } = await afterCheckout();
    simulator.script({ call: 'refund', ...IN_DOUBT });
    await checkouts.refund(id, keyed({ amount: '10.00' }));
    await pass(2 * MINUTE);
    const { version } = await checkouts.get(id);
    await pass(HOUR);
    expect((await checkouts.get(id)).version).toBeGreaterThan(version);
    expect(await checkouts.ship(id, { ifVersion: version })).toHaveProperty('shipped.at');
  });

  it.runIf(ON_PAYFLOW)('names the agreement’s version in a charge', async () => {
    const { checkout, agreements, refusal } = await afterCheckout({ agreement: 'Refills' });
    const { id, version } = await agreements.get(checkout.agreementId);
    const charge = (ifVersion) =>
      agreements.charge(id, keyed({ amount: '5.00', currency: 'USD', ifVersion }));
    const updated = await agreements.update(id, { description: 'Tea', ifVersion: version });
    expect(await refusal(() => charge(version))).toMatchObject(CHANGED);
    expect(await charge(updated.version)).toMatchObject({ status: 'paid' });
  });
});
