import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { DAY, HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

/** Stops the backend, and starts another on its database and simulator. */
async function restart({ payflow, simulator, databaseUrl }, settings) {
  await payflow.close();
  return stage({ simulator, databaseUrl, sweeping: false, ...settings });
}

const down = () => Promise.reject(new Error('down'));

async function withLostAnswer(options) {
  const scene = await stage({ sweeping: false, ...options });
  scene.simulator.script({ call: 'do', drop: 'after', times: 3 });
  const { id, returnUrl } = await scene.buyer.approve();
  await scene.returnAndLeave(returnUrl);
  return { ...scene, id };
}

describe('another environment on the same database', () => {
  const sandbox = { env: 'sandbox' };

  it.each([
    sandbox,
    {
      env: 'live',
      publicUrl: 'https://127.0.0.1:9',
      gatewayUrl: 'https://127.0.0.1:9',
      paypalUrl: 'https://127.0.0.1:9',
      ipnUrl: 'https://127.0.0.1:9',
    },
  ])('as $env starts, says so, and delivers none of the events', async (settings) => {
    const trial = await afterCheckout({}, { onEvent: down });
    await trial.pass();
    const next = await restart(trial, settings);
    await next.pass(HOUR);
    expect(next.events).toEqual([]);
    expect(next.logs).toContainEqual(
      expect.objectContaining({ level: 'warn', otherEnv: 'simulator' }),
    );
    expect(await next.record(trial.id)).toMatchObject({ gateway: 'payflow', env: 'simulator' });

    const back = await restart(next);
    await back.pass();
    expect(back.events).toMatchObject([
      { type: 'checkout.paid', data: { gateway: 'payflow', env: 'simulator' } },
    ]);
  });

  it('acts on none of the records', async () => {
    const trial = await withLostAnswer();
    const paid = await trial.buyer.buy();
    const open = await trial.buyer.approve();
    const [event] = (await trial.payflow.events.list()).data;
    const before = await trial.payflow.checkouts.list();
    const sent = trial.calls().length;
    const { payflow, pass, buyer, url, simulator, calls } = await restart(trial, sandbox);

    for (const action of [
      () => payflow.checkouts.refund(paid.id, keyed()),
      () => payflow.checkouts.inquire(paid.id),
      () => payflow.checkouts.resolve(trial.id, { outcome: 'succeeded' }),
      () => payflow.events.redeliver(event.id),
    ])
      await expect(action()).rejects.toThrow('was made with PAYFLOW_ENV=simulator');
    expect((await buyer.visit(open.returnUrl.replace(trial.url, url))).status).toBe(404);
    for (const { fields } of simulator.ipns())
      await simulator.sendIpn({ url: `${url}/ipn`, fields });
    await pass(40 * DAY);
    await payflow.purge();
    expect(await payflow.checkouts.list()).toEqual(before);
    expect(calls()).toHaveLength(sent);
  });

  it("is not bound by the other's paid orders and idempotency keys", async () => {
    const orderSecret = 'a-secret-of-thirty-two-characters';
    const items = [{ name: 'Teapot', unitPrice: '90.00' }];
    const order = await signOrder({ currency: 'USD', items, reference: 'order-1' }, orderSecret);
    async function sellAndRefund({ buyer, payflow }) {
      const { id } = await buyer.buy({ order });
      const { status, env } = await payflow.checkouts.refund(id, { idempotencyKey: 'refund-1' });
      expect((await buyer.request({ order })).body.error.code).toBe('already_paid');
      return [status, env];
    }
    const trial = await stage({ orderSecret });
    expect(await sellAndRefund(trial)).toEqual(['refunded', 'simulator']);
    expect(await sellAndRefund(await restart(trial, { ...sandbox, orderSecret }))).toEqual([
      'refunded',
      'sandbox',
    ]);
  });
});

describe('another account', () => {
  it.each([{ vendor: 'another-shop' }, { partner: 'AnotherPartner' }])(
    'as with %j gets no call: it waits, calls a person, and goes on with its own login',
    async (login) => {
      const first = await withLostAnswer();
      const sent = first.calls().length;
      const other = await restart(first, login);
      await other.pass(MINUTE);
      await other.pass(HOUR);
      expect(other.calls()).toHaveLength(sent);
      expect(await other.record(first.id)).toMatchObject({
        status: 'processing',
        attention: [{ reason: 'other_account' }],
      });
      expect(other.eventTypes()).toEqual(['checkout.needs_attention']);
      expect(JSON.stringify(other.logs)).toContain('another Payflow account');

      const back = await restart(other);
      await back.pass(10 * MINUTE);
      expect(await back.record(first.id)).toMatchObject({ status: 'paid', attention: [] });
      expect(first.simulator.ledger()).toHaveLength(1);
    },
  );

  it('never purges the waiting checkout, and lets a person settle it in the end', async () => {
    const first = await withLostAnswer();
    const { pass, payflow } = await restart(first, { vendor: 'another-shop' });
    await pass(40 * DAY);
    await payflow.purge();
    expect((await payflow.checkouts.resolve(first.id, { outcome: 'failed' })).status).toBe(
      'failed',
    );
  });

  it("is sent neither an old payment's refund nor an old approval", async () => {
    const first = await afterCheckout();
    const open = await first.buyer.approve();
    const sent = first.calls().length;
    const { payflow, buyer, url, calls } = await restart(first, { vendor: 'another-shop' });
    await expect(payflow.checkouts.refund(first.id, keyed())).rejects.toThrow(
      'another Payflow account',
    );
    await buyer.visit(open.returnUrl.replace(first.url, url));
    expect(await buyer.view(open.id)).toMatchObject({
      status: 'failed',
      error: { code: 'gateway_credentials' },
    });
    expect(calls()).toHaveLength(sent);
  });

  it('does not settle the call by a notification of its own', async () => {
    const first = await withLostAnswer();
    const { simulator, url, record } = await restart(first, { vendor: 'another-shop' });
    await simulator.sendIpn({ url: `${url}/ipn`, fields: simulator.ipns()[0].fields });
    expect((await record(first.id)).status).toBe('processing');
  });

  it('is not what a new password or user makes', async () => {
    const first = await withLostAnswer({});
    const sent = first.calls('do');
    const { pass, calls } = await restart(first, { user: 'clerk', password: 'a-new-password' });
    await pass(MINUTE);
    const { requestId, request } = sent[0];
    expect(calls('do').slice(sent.length)).toMatchObject([{ requestId, request }]);
  });
});

describe('housekeeping', () => {
  it('purges abandoned checkouts once their receiver has been removed', async () => {
    const first = await stage({ sweeping: false, onEvent: down });
    const { id } = await first.buyer.start();
    const { pass, payflow, buyer } = await restart(first, { onEvent: undefined });
    await pass(31 * DAY);
    expect((await buyer.view(id)).status).toBe('expired');
    await payflow.purge();
    expect((await buyer.view(id)).error.code).toBe('not_found');
  });
});
