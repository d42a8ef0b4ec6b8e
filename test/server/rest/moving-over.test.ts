import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createPayflowCheckout } from '../../../packages/server/src/index.js';
import { MINUTE } from '../../../packages/server/src/core/time.js';
import { createDatabase } from '../../support/database.js';
import { afterCheckout, keyed } from '../../support/merchant.js';
import { stage } from '../../support/stage.js';
import { restStage } from './rest.fixture.js';

/** A shop on Payflow with an agreement, a call in doubt and a buyer at PayPal, restarted on REST. */
async function movedOver(settingsOf) {
  const before = await afterCheckout(
    { agreement: 'Refills' },
    { gateway: 'payflow', env: 'sandbox' },
  );
  const { simulator, databaseUrl } = before;
  const [doubt, away] = [await before.buyer.approve(), await before.buyer.approve()];
  simulator.script({ call: 'do', drop: 'after', times: 3 });
  await before.returnAndLeave(doubt.returnUrl);
  await before.payflow.close();
  const after = await restStage({
    simulator,
    databaseUrl,
    ...settingsOf(simulator),
    env: 'sandbox',
  });
  const refundAtPayPal = async () => {
    simulator.refund(simulator.ledger()[0].ppref, '1.00');
    return simulator.sendIpn({ url: `${after.url}/ipn`, fields: simulator.ipns().at(-1).fields });
  };
  return {
    ...after,
    old: before.checkout,
    doubt,
    refundAtPayPal,
    returnUrl: away.returnUrl.replace(before.url, after.url),
    away,
  };
}

describe('moving from Payflow to REST', () => {
  it('sends new checkouts over REST, and keeps each older record on Payflow', async () => {
    const { buyer, record, payflow, pass, calls, old, doubt, away, returnUrl, refundAtPayPal } =
      await movedOver(({ settings }) => settings);
    await pass(MINUTE);
    await buyer.visit(returnUrl);
    await payflow.checkouts.refund(old.id, keyed({ amount: '2.00' }));
    await refundAtPayPal();
    const charge = await payflow.agreements.charge(
      old.agreementId,
      keyed({ amount: '8.00', currency: 'USD' }),
    );
    expect(calls().filter(({ gateway }) => gateway === 'rest')).toEqual([]);
    for (const { id } of [doubt, away, charge])
      expect(await record(id)).toMatchObject({ status: 'paid', gateway: 'payflow' });
    expect((await record(old.id)).refundedAmount).toBe('3.00');
    expect(await record((await buyer.buy()).id)).toMatchObject({ status: 'paid', gateway: 'rest' });
  });

  it('names the Payflow login when it is needed, and still records IPNs without it', async () => {
    const { record, payflow, pass, logs, old, doubt, refundAtPayPal } = await movedOver(
      ({ settings }) => ({ ipnUrl: settings.ipnUrl }),
    );
    const cure = 'Set PAYFLOW_PARTNER, PAYFLOW_VENDOR and PAYFLOW_PASSWORD';
    await expect(payflow.checkouts.refund(old.id, keyed())).rejects.toThrow(cure);
    expect(JSON.stringify(logs)).toContain(cure);
    await pass(MINUTE);
    expect((await record(doubt.id)).attention).toMatchObject([{ reason: 'other_account' }]);
    expect(await refundAtPayPal()).toBe(200);
    expect((await record(old.id)).refundedAmount).toBe('1.00');
  });

  it('and back again names the REST login', async () => {
    const first = await restStage({ env: 'sandbox' });
    const { id } = await first.buyer.buy();
    await first.payflow.close();
    const { simulator, databaseUrl } = first;
    const { payflow, buyer } = await stage({
      simulator,
      databaseUrl,
      gateway: 'payflow',
      env: 'sandbox',
    });
    const cure = 'PAYFLOW_CLIENT_ID and PAYFLOW_CLIENT_SECRET';
    await expect(payflow.checkouts.refund(id, keyed())).rejects.toThrow(cure);
    expect((await buyer.post('/paypal-events', {})).body.error.message).toContain(cure);
  });
});

it("an IPN about a REST payment is left to the payment's webhooks", async () => {
  const { buyer, simulator, url, record } = await restStage();
  const { id } = await buyer.buy();
  const fields = {
    txn_id: '7AA',
    parent_txn_id: simulator.ledger()[0].ppref,
    payment_status: 'Refunded',
    mc_gross: '-1.00',
    mc_currency: 'USD',
  };
  expect(await simulator.sendIpn({ url: `${url}/ipn`, fields })).toBe(200);
  await simulator.flushIpns();
  expect((await record(id)).refundedAmount).toBe('0.00');
});

it('a pending payment settles with no webhook', async () => {
  const { buyer, simulator, pass, record } = await restStage({
    env: 'sandbox',
    paypalWebhookId: undefined,
  });
  const { id } = await buyer.buy({}, { outcome: 'echeck' });
  expect((await buyer.post('/paypal-events', {})).body.error.message).toContain(
    'PAYFLOW_PAYPAL_WEBHOOK_ID',
  );
  simulator.clear(simulator.ledger()[0].ppref);
  await pass(MINUTE);
  expect(await record(id)).toMatchObject({
    status: 'paid',
    operations: [{ fee: expect.any(String) }],
  });
});

describe('what REST lacks', () => {
  const catalog = fileURLToPath(new URL('../../support/subscriptions.csv', import.meta.url));

  it.each([
    [{ intents: 'sale,order' }, /PAYFLOW_INTENTS: The intent "order" is not available/],
    [{ openPeriods: 'monthly' }, /PAYFLOW_OPEN_PERIODS: Billing agreements/],
    [{ catalog }, /The catalogue's "\w+": Billing agreements/],
    [{ env: 'sandbox' }, /PAYFLOW_CLIENT_ID .* missing[^]*PAYFLOW_CLIENT_SECRET .* missing/],
  ])('stops the start: %j', async (settings, cause) => {
    const database = await createDatabase();
    onTestFinished(database.drop);
    const base = {
      env: 'simulator',
      gateway: 'rest',
      publicUrl: 'http://127.0.0.1:9',
      databaseUrl: database.url,
    };
    await expect(createPayflowCheckout({ ...base, ...settings })).rejects.toThrow(cause);
  });

  it.each([{ intent: 'order' }, { agreement: 'Refills' }])(
    'is refused at the click, with no call: %j',
    async (terms) => {
      const priceOrder = () => ({
        currency: 'USD',
        items: [{ name: 'Teapot', unitPrice: '90.00' }],
        ...terms,
      });
      const { buyer, calls } = await restStage({ priceOrder });
      expect((await buyer.request({ items: [{ sku: 'mug' }] })).body.error).toMatchObject({
        code: 'invalid_order',
        message: expect.stringContaining('PAYFLOW_GATEWAY=rest'),
      });
      expect(calls()).toEqual([]);
    },
  );
});
