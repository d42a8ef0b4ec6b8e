import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { holdCall, stage } from '../support/stage.js';

const orderSecret = 'a secret for signing, with ünïcode in it';
const ORDER = {
  reference: 'A-1001',
  currency: 'USD',
  items: [{ name: 'Mug', unitPrice: '12.50', quantity: 2 }],
  shipping: '4.00',
  tax: '2.06',
  discount: '1.00',
};
const soon = Math.floor(Date.now() / 1000) + 3600;
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** As a shop in another language would. */
function signByHand(payload, secret = orderSecret) {
  const text = `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(payload)}`;
  return `${text}.${createHmac('sha256', secret).update(text).digest('base64url')}`;
}

const order = signByHand({ ...ORDER, exp: soon, iat: soon - 3600 });
const [header, , signature] = order.split('.');

describe('a signed order', () => {
  it('sets the price, the reference and the description, whatever the page says', async () => {
    const { buyer, record, simulator } = await stage({
      orderSecret,
      priceOrder: () => expect.unreachable(),
    });
    const { id } = await buyer.buy({
      order: await signOrder(ORDER, orderSecret),
      reference: 'B',
      description: 'Car',
    });
    expect(await record(id)).toMatchObject({
      status: 'paid',
      amount: '30.06',
      reference: 'A-1001',
      pricedBy: 'signed_order',
      description: undefined,
    });
    expect(simulator.ledger()).toMatchObject([{ amount: '30.06' }]);
  });

  it('is refused, with no gateway call, unless it is whole and in date', async () => {
    const { buyer, calls } = await stage({ orderSecret });
    const cheap = encode({ ...ORDER, exp: soon, discount: '30.00' });
    for (const [token, code] of [
      [`${header}.${cheap}.${signature}`, 'invalid_signature'],
      [`${encode({ alg: 'none' })}.${cheap}.`, 'invalid_signature'],
      [signByHand({ ...ORDER, exp: soon }, 'x'.repeat(32)), 'invalid_signature'],
      [JSON.stringify(ORDER), 'invalid_signature'],
      [ORDER, 'invalid_request'],
      [signByHand({ ...ORDER, exp: soon - 3601 }), 'order_expired'],
      [signByHand(ORDER), 'invalid_order'],
      [signByHand({ ...ORDER, exp: soon * 1000 }), 'invalid_order'],
      [signByHand({ ...ORDER, exp: soon, reference: undefined }), 'invalid_order'],
      [signByHand({ ...ORDER, exp: soon, tax: 2.06 }), 'invalid_order'],
    ]) {
      expect(await buyer.request({ order: token })).toMatchObject({
        status: 400,
        body: { error: { code } },
      });
    }
    expect(calls()).toEqual([]);
  });

  it('is refused while no secret is set', async () => {
    const { body } = await (await stage()).buyer.request({ order });
    expect(body.error).toMatchObject({
      code: 'order_not_allowed',
      message: expect.stringContaining('PAYFLOW_ORDER_SECRET'),
    });
  });

  it('is paid once from many tabs on two instances', async () => {
    const one = await stage({ orderSecret });
    const two = await stage({
      orderSecret,
      simulator: one.simulator,
      databaseUrl: one.databaseUrl,
    });
    const tabs = await Promise.all(
      [one, two, one, two].map(({ buyer }) => buyer.approve({ order })),
    );
    await Promise.all(tabs.map(({ returnUrl }) => one.buyer.visit(returnUrl)));
    const views = await Promise.all(tabs.map(({ id }) => one.buyer.view(id)));
    expect(views.map((view) => view.error?.code ?? view.status).sort()).toEqual([
      'already_paid',
      'already_paid',
      'already_paid',
      'paid',
    ]);
    expect(one.calls('do')).toHaveLength(1);
    const again = await two.buyer.request({ order: await signOrder(ORDER, orderSecret) });
    expect(again).toMatchObject({ status: 409, body: { error: { code: 'already_paid' } } });
  });

  it('cannot be paid again while its payment is in doubt', async () => {
    const { buyer, simulator } = await stage({ orderSecret });
    const [first, second] = [await buyer.approve({ order }), await buyer.approve({ order })];
    const { reached, release } = holdCall(simulator, 'do', 'after');
    const returning = buyer.visit(first.returnUrl);
    await reached;
    await buyer.visit(second.returnUrl);
    release();
    await returning;
    expect((await buyer.view(second.id)).error.code).toBe('already_paid');
    expect(simulator.ledger()).toHaveLength(1);
  });

  it('can be tried again after a cancel, a decline, a funding failure and a bounce', async () => {
    const { buyer, simulator } = await stage({ orderSecret });
    await buyer.post(`/checkouts/${(await buyer.start({ order })).id}/cancel`);
    for (const [outcome, status] of [
      ['decline', 'failed'],
      ['funding-failure', 'open'],
      ['echeck', 'pending'],
    ]) {
      expect((await buyer.buy({ order }, { outcome })).status).toBe(status);
    }
    expect((await buyer.request({ order })).status).toBe(409);
    simulator.bounce(simulator.ledger()[0].ppref);
    await simulator.flushIpns();
    expect((await buyer.buy({ order })).status).toBe('paid');
  });

  it('is not paid by a tab that comes back from a funding failure or a review, once another has', async () => {
    const { buyer, simulator } = await stage({ orderSecret });
    const unfunded = await buyer.buy({ order }, { outcome: 'funding-failure' });
    const reviewing = await buyer.buy({ order, userAction: 'continue' });
    expect([unfunded.status, reviewing.status]).toEqual(['open', 'review']);
    expect((await buyer.buy({ order })).status).toBe('paid');
    await buyer.visit(simulator.approve(unfunded.redirectUrl));
    await buyer.post(`/checkouts/${reviewing.id}/confirm`, {});
    for (const { id } of [unfunded, reviewing])
      expect((await buyer.view(id)).error.code).toBe('already_paid');
    expect(simulator.ledger()).toHaveLength(1);
  });

  it('is checked when it is signed', async () => {
    await expect(signOrder({ ...ORDER, tax: '2.061' }, orderSecret)).rejects.toThrow('tax "2.061"');
    await expect(signOrder(ORDER, 'short')).rejects.toThrow('32 characters');
  });
});
