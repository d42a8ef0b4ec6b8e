import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { agreementRecordSchema } from '../../packages/server/src/core/billing/agreements/agreement.js';
import { MINUTE } from '../../packages/server/src/core/time.js';
import { ENVELOPE } from '../support/gateway.js';
import { afterCheckout, keyed } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const catalog = fileURLToPath(new URL('../support/subscriptions.csv', import.meta.url));
const refill = (fields) => keyed({ amount: '8.00', currency: 'USD', ...fields });

async function agreed(order, options) {
  const scene = await afterCheckout({ agreement: 'Refills', ...order }, options);
  return { ...scene, baid: scene.checkout.agreementId };
}

describe.each(['MerchantInitiatedBilling', 'RecurringBilling'])('a %s agreement', (type) => {
  const agreement = { type, description: 'Tea & refills', custom: 'customer=7' };
  const setFields = ({ url, id, checkout }) => ({
    ...ENVELOPE,
    ACTION: 'S',
    CURRENCY: 'USD',
    CUSTOM: id,
    INVNUM: checkout.invoiceNumber,
    RETURNURL: `${url}/checkouts/${id}/return`,
    CANCELURL: `${url}/checkouts/${id}/cancel`,
    BILLINGTYPE: type,
    BA_DESC: 'Tea & refills',
    BA_CUSTOM: 'customer=7',
  });

  it('comes with a purchase', async () => {
    const scene = await agreed({ agreement }, { lineItems: false });
    const { sent, checkout, baid, agreements, books, calls, pass, eventTypes } = scene;
    expect(sent('set')).toEqual({
      ...setFields(scene),
      TRXTYPE: 'S',
      AMT: '90.00',
      ORDERDESC: 'Teapot',
    });
    expect(checkout).toMatchObject({ status: 'paid', agreement: { type, status: 'accepted' } });
    expect(baid).toBe(calls('do')[0].response.BAID);
    const record = await agreements.get(baid);
    expect(record).toMatchObject({ ...agreement, status: 'active', checkoutId: checkout.id });
    expect(agreementRecordSchema.parse(record)).toEqual(record);
    expect(books()).toEqual(['sale 90.00 completed']);
    await pass();
    expect(eventTypes()).toEqual(['checkout.paid', 'agreement.created']);
  });

  it('comes without one', async () => {
    const scene = await agreed({ agreement, items: [] });
    const { sent, checkout, baid, simulator, calls, books, pass, eventTypes } = scene;
    expect(sent('set')).toEqual({
      ...setFields(scene),
      TRXTYPE: 'A',
      AMT: '0.00',
      ORDERDESC: 'Tea & refills',
    });
    const { TOKEN } = calls('set')[0].response;
    expect(sent('agreement')).toEqual({ ...ENVELOPE, TRXTYPE: 'A', ACTION: 'X', TOKEN });
    expect(checkout).toMatchObject({ status: 'agreed', agreement: { status: 'accepted' } });
    expect(simulator.agreements()).toMatchObject([{ baid, status: 'active' }]);
    expect(books()).toEqual([]);
    await pass();
    expect(eventTypes()).toEqual(['checkout.agreed', 'agreement.created']);
  });
});

describe('making an agreement', () => {
  it('reports the payment as taken and the agreement as missing when Do gives no BAID', async () => {
    const approval = { outcome: 'decline-agreement' };
    const { checkout, baid, agreements, books } = await agreed({}, { approval });
    expect(checkout).toMatchObject({ status: 'paid', agreement: { status: 'missing' } });
    expect(baid).toBeUndefined();
    expect((await agreements.list()).data).toEqual([]);
    expect(books()).toEqual(['sale 90.00 completed']);
  });

  it('sends a buyer who declines it and buys nothing back to PayPal', async () => {
    const approval = { outcome: 'decline-agreement' };
    const { checkout, agreements } = await agreed({ items: [] }, { approval });
    expect(checkout.status).toBe('open');
    expect((await agreements.list()).data).toEqual([]);
  });

  it('can be given the BAID that a timeout kept from it', async () => {
    const { buyer, simulator, payflow, record } = await stage({ catalog, sweeping: false });
    simulator.script({ call: 'do', run: true, answer: { RESULT: '104', RESPMSG: 'Timeout' } });
    const { id } = await buyer.buy({ items: [{ sku: 'starter' }] });
    expect(await record(id)).toMatchObject({ status: 'paid', agreement: { status: 'missing' } });
    const [{ baid }] = simulator.agreements();
    await payflow.checkouts.resolve(id, { outcome: 'succeeded', agreementId: baid });
    expect((await payflow.agreements.charge(baid, refill())).status).toBe('paid');
  });

  it.each([
    ['starter', 'do', 'paid'],
    ['account', 'agreement', 'agreed'],
  ])('for the catalogue item %s survives a lost answer', async (sku, call, status) => {
    const { buyer, simulator, payflow, calls, pass, record } = await stage({
      catalog,
      sweeping: false,
    });
    const { id, returnUrl } = await buyer.approve({ items: [{ sku }] });
    simulator.script({ call, drop: 'after', times: 3 });
    const visit = buyer.visit(returnUrl);
    await expect.poll(async () => (await record(id)).operations[0]?.gateway).toBeDefined();
    simulator.advanceClock(MINUTE);
    await expect.poll(() => payflow.sweep().then(() => calls(call).length)).toBe(4);
    await visit;
    await pass();
    const { agreementId, ...checkout } = await record(id);
    expect(checkout.status).toBe(status);
    expect(simulator.agreements()).toMatchObject([{ baid: agreementId }]);
    expect((await payflow.agreements.get(agreementId)).status).toBe('active');
  });
});

describe('a charge', () => {
  it.each([
    ['baid', 'with', {}],
    ['origid', 'with', {}],
    ['baid', 'without', { items: [] }],
    ['origid', 'without', { items: [] }],
  ])('names by %s an agreement made %s a purchase', async (chargeBy, _, order) => {
    const { agreements, baid, checkout, sent, url, books } = await agreed(order, { chargeBy });
    const charge = await agreements.charge(baid, refill({ reference: 'refill-12' }));
    expect(sent('charge')).toEqual({
      ...ENVELOPE,
      TRXTYPE: 'S',
      ACTION: 'D',
      ...(chargeBy === 'baid' ? { BAID: baid } : { ORIGID: checkout.operations[0].pnref }),
      AMT: '8.00',
      CURRENCY: 'USD',
      ORDERDESC: 'Refills',
      CUSTOM: charge.id,
      INVNUM: charge.invoiceNumber,
      CUSTREF: charge.operation.customerReference,
      NOTIFYURL: `${url}/ipn`,
    });
    expect(charge).toMatchObject({
      status: 'paid',
      pricedBy: 'merchant',
      reference: 'refill-12',
      agreementId: baid,
      buyer: checkout.buyer,
    });
    expect(books().at(-1)).toBe('sale 8.00 completed');
  });

  it('can be an authorization, which is captured and refunded like any other', async () => {
    const { agreements, checkouts, baid, sent, books } = await agreed({ items: [] });
    const { id, status } = await agreements.charge(baid, refill({ intent: 'authorization' }));
    expect([status, sent('charge').TRXTYPE]).toEqual(['authorized', 'A']);
    await checkouts.capture(id, keyed());
    expect((await checkouts.refund(id, keyed())).status).toBe('refunded');
    expect(books()).toEqual([
      'authorization 8.00 captured',
      'capture 8.00 completed',
      'refund 8.00 completed',
    ]);
  });

  it('survives a lost answer', async () => {
    const { agreements, baid, unanswered, pass, books } = await agreed({ items: [] });
    const request = refill();
    const { id } = await unanswered('charge', () => agreements.charge(baid, request));
    await pass(MINUTE);
    expect(await agreements.charge(baid, request)).toMatchObject({ id, status: 'paid' });
    expect(books()).toEqual(['sale 8.00 completed']);
  });

  it('is refused before any gateway call for bad input, and leaves no checkout', async () => {
    const { agreements, checkouts, baid, refusal } = await agreed();
    for (const [fields, code] of [
      [{ currency: 'EUR' }, 'currency_mismatch'],
      [{ amount: '0.00' }, 'invalid_amount'],
      [{ amount: undefined }, 'invalid_amount'],
      [{ amount: '99999999999' }, 'invalid_amount'],
      [{ intent: 'order' }, 'invalid_request'],
      [{ idempotencyKey: undefined }, 'idempotency_key_required'],
    ]) {
      expect((await refusal(() => agreements.charge(baid, refill(fields)))).code).toBe(code);
    }
    expect((await refusal(() => agreements.charge('B-0', refill()))).code).toBe('not_found');
    expect((await checkouts.list()).data).toHaveLength(1);
  });
});

describe('changing an agreement', () => {
  it('reads, updates and cancels with no TRXTYPE, and cancels twice', async () => {
    const { agreements, baid, sent, simulator, runs } = await agreed();
    const base = { ...ENVELOPE, ACTION: 'U', BAID: baid };
    const changes = { description: 'Monthly refills', custom: 'plan=2' };
    expect(await agreements.update(baid, changes)).toMatchObject(changes);
    expect(sent('update-agreement')).toEqual({
      ...base,
      BA_DESC: 'Monthly refills',
      BA_CUSTOM: 'plan=2',
    });
    expect(await agreements.inquire(baid)).toMatchObject({ ...changes, status: 'active' });
    expect(sent('update-agreement')).toEqual(base);

    expect((await agreements.cancel(baid)).status).toBe('canceled');
    expect(sent('update-agreement')).toEqual({ ...base, BA_STATUS: 'cancel' });
    expect((await agreements.cancel(baid)).status).toBe('canceled');
    expect(runs('update-agreement')).toBe(3);
    expect(simulator.agreements()).toMatchObject([{ ...changes, status: 'canceled' }]);
  });

  it('survives lost answers, and allows no charge while a cancellation is in doubt', async () => {
    const { agreements, baid, unanswered, refusal, pass, runs } = await agreed();
    await unanswered('update-agreement', () => agreements.update(baid, { custom: 'plan=2' }));
    await pass(MINUTE);
    await unanswered('update-agreement', () => agreements.cancel(baid));
    expect((await refusal(() => agreements.charge(baid, refill()))).code).toBe('invalid_state');
    await pass(MINUTE);
    expect(await agreements.get(baid)).toMatchObject({ status: 'canceled', custom: 'plan=2' });
    expect(runs('update-agreement')).toBe(2);
  });
});

describe('an agreement that the buyer has canceled', () => {
  it.each([
    ['a notification', ({ simulator }) => simulator.flushIpns()],
    ['an inquiry', ({ agreements, baid }) => agreements.inquire(baid)],
    [
      'canceling it again',
      async ({ agreements, baid }) =>
        expect((await agreements.cancel(baid)).operation.status).toBe('succeeded'),
    ],
    [
      'a charge, which fails for good',
      async ({ agreements, baid, pass, calls }) => {
        expect(await agreements.charge(baid, refill())).toMatchObject({
          status: 'failed',
          error: { code: 'agreement_canceled' },
        });
        await pass(MINUTE);
        expect(calls('charge')).toHaveLength(1);
      },
    ],
  ])('is noticed by %s', async (_, notice) => {
    const scene = await agreed();
    const { agreements, baid, simulator, refusal, pass, eventTypes, books } = scene;
    simulator.cancelAgreement(baid);
    await notice(scene);
    await pass();
    expect(eventTypes(baid)).toEqual(['agreement.created', 'agreement.canceled']);
    expect((await refusal(() => agreements.charge(baid, refill()))).code).toBe(
      'agreement_canceled',
    );
    expect(books()).toEqual(['sale 90.00 completed']);
  });
});
