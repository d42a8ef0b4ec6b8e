import express from 'express';
import { describe, expect, it } from 'vitest';
import { MINUTE } from '../../../packages/server/src/core/time.js';
import { fileWith } from '../../support/files.js';
import { checkCallback, checkExchanges, needOpenApi } from '../../support/paypal-openapi.js';
import { holdCall } from '../../support/stage.js';
import { restStage } from './rest.fixture.js';

const RATES = `country,state,label,shipping,tax_rate,currency
US,CA,Ground,5.00,8%,USD
US,CA,Express,15.00,8%,USD
US,NY,Ground,0,,USD
DE,,Airmail,20.00,,USD`;

const from = (country, state) => ({
  buyer: { address: { street: '1 High St', city: 'Town', zip: '10115', country, state } },
});
const optionsUpTo = (count) =>
  Array.from({ length: count }, (_, n) => ({ id: `way-${n}`, label: `Way ${n}`, amount: `${n}` }));
const ownOrder = (terms) => () => ({
  currency: 'USD',
  items: [{ name: 'Teapot', unitPrice: '90.00' }],
  ...terms,
});

/** A checkout of a mug at 12.50 whose buyer is at PayPal. */
async function atPayPal(options, fields) {
  const rates = fileWith('rates.csv', RATES);
  const scene = await restStage({ shippingCallback: true, rates, ...options });
  const { buyer, simulator, calls } = scene;
  const { id, redirectUrl } = await buyer.start(fields);
  const sent = calls('set')[0].body;
  const context = sent.payment_source.paypal.experience_context;
  const callbackUrl = context.order_update_callback_config?.callback_url;
  const approve = (choice) => simulator.approve(redirectUrl, { callBack: true, ...choice });
  const view = () => buyer.view(id);
  return {
    ...scene,
    ...{ id, redirectUrl, context, callbackUrl, approve, view },
    firstTotal: sent.purchase_units[0].amount.value,
    charged: () => simulator.ledger().map(({ amount }) => amount),
    pay: async (choice) => buyer.visit(await approve(choice)).then(view),
    confirm: async (choice = {}) => (await buyer.post(`/checkouts/${id}/confirm`, choice)).body,
    async ask(country_code, admin_area_1, more, url = callbackUrl) {
      const body = JSON.stringify({ shipping_address: { country_code, admin_area_1 }, ...more });
      const response = await fetch(url, { method: 'POST', body });
      return { status: response.status, body: await response.json() };
    },
  };
}

const usd = (value) => ({ currency_code: 'USD', value });
const refusal = (issue) => ({
  status: 422,
  body: { name: 'UNPROCESSABLE_ENTITY', details: [{ issue }] },
});

describe('the shipping callback', () => {
  it('answers with the total and the options alone, and changes no record', async () => {
    const { ask, id, redirectUrl, payflow } = await atPayPal();
    const before = await payflow.core.checkouts.get(id);
    const option = { type: 'SHIPPING' };
    expect((await ask('US', 'CA', { shipping_option: { id: 'rate-2' } })).body).toEqual({
      id: new URL(redirectUrl).searchParams.get('token'),
      purchase_units: [
        {
          reference_id: 'default',
          amount: {
            ...usd('28.50'),
            breakdown: { item_total: usd('12.50'), shipping: usd('15.00'), tax_total: usd('1.00') },
          },
          shipping_options: [
            { ...option, id: 'rate-1', label: 'Ground', selected: false, amount: usd('5.00') },
            { ...option, id: 'rate-2', label: 'Express', selected: true, amount: usd('15.00') },
          ],
        },
      ],
    });
    expect(await payflow.core.checkouts.get(id)).toEqual(before);
  });

  it('names the part of an address that is not served', async () => {
    const quoteShipping = ({ shippingAddress }) =>
      shippingAddress.country === 'DE' ? [] : undefined;
    const { ask } = await atPayPal({ quoteShipping });
    expect(await ask('FR')).toEqual(refusal('COUNTRY_ERROR'));
    expect(await ask('US', 'TX')).toEqual(refusal('STATE_ERROR'));
    expect(await ask('DE')).toEqual(refusal('ADDRESS_ERROR'));
  });

  it('needs its own secret and order, and shows the secret to nobody', async () => {
    const { ask, callbackUrl, pay, record, id, logs, events, view, pass, buyer } = await atPayPal();
    const [path, secret] = callbackUrl.split('?secret=');
    const other = callbackUrl.replace(id, (await buyer.start()).id);
    for (const url of [path, `${path}?secret=wrong`, other, path.replace(id, 'doctor')])
      expect((await ask('DE', undefined, {}, url)).status).toBe(404);
    expect((await ask('DE', undefined, { id: 'ANOTHER' })).body.error.code).toBe('invalid_token');
    expect((await ask('Germany')).status).toBe(400);
    const shown = [await view(), await pay(), await record(id), await pass(), logs, events];
    expect(events).toHaveLength(1);
    expect(JSON.stringify(shown)).not.toContain(secret);
  });

  it.for([
    ['the setting is off', { shippingCallback: false }],
    [
      'no address is asked for',
      { shipping: 'hidden', priceOrder: ownOrder({ shippingOptions: optionsUpTo(2) }) },
    ],
    ['there is nothing to price', { priceOrder: ownOrder() }],
  ])('is not asked for when %s', async ([, options]) => {
    expect((await atPayPal(options)).callbackUrl).toBeUndefined();
  });

  it('is still answered for an open checkout once the setting is off', async () => {
    const { ask, callbackUrl, url, simulator, databaseUrl } = await atPayPal();
    const rates = fileWith('rates.csv', RATES);
    const restarted = await restStage({ simulator, databaseUrl, rates });
    const { status } = await ask('DE', undefined, {}, callbackUrl.replace(url, restarted.url));
    expect(status).toBe(200);
  });

  it("fits PayPal's description, as do the simulator's calls", async (context) => {
    needOpenApi(context);
    const questions = [];
    const note = (request, _response, next) => {
      if (request.path.endsWith('/shipping')) questions.push(request.body);
      next();
    };
    const middleware = [express.json(), note];
    const { pay, confirm, ask, calls } = await atPayPal({ middleware }, { userAction: 'continue' });
    const { body } = await ask('US', 'CA');
    await pay({ shippingOption: 'rate-2' });
    expect((await confirm({ shippingOption: 'rate-1' })).status).toBe('paid');
    expect(checkCallback('response', body)).toEqual([]);
    expect(questions.slice(1).map((each) => checkCallback('request', each))).toEqual([[], []]);
    expect(checkExchanges(calls())).toEqual([]);
  });
});

describe('Pay Now with the callback', () => {
  it.for([
    ['an option of the rates file', {}, { shippingOption: 'rate-2' }, '28.50'],
    ['another country', { skipGet: true }, from('DE'), '32.50'],
    ['free shipping', {}, from('US', 'NY'), '12.50'],
    ['no line items', { lineItems: false }, from('DE'), '32.50'],
    [
      'quoteShipping',
      { quoteShipping: () => optionsUpTo(10) },
      { shippingOption: 'way-9' },
      '21.50',
    ],
    ['no quote at all', { rates: undefined, quoteShipping: () => undefined }, {}, '12.50'],
    [
      "an order's own options",
      { priceOrder: ownOrder({ shippingOptions: optionsUpTo(3) }) },
      { shippingOption: 'way-2' },
      '92.00',
    ],
  ])('takes one press for %s', async ([, options, choice, amount]) => {
    const { context, pay, charged } = await atPayPal(options);
    expect(context.user_action).toBe('PAY_NOW');
    expect(await pay(choice)).toMatchObject({ status: 'paid', amount });
    expect(charged()).toEqual([amount]);
  });

  it.for([
    ['the total differs', from('DE'), '32.50'],
    ['the buyer had no choice of option', from('US', 'CA'), '18.50'],
  ])('goes to the review if no callback came and %s', async ([, approval, total]) => {
    const { simulator, redirectUrl, buyer, view, charged } = await atPayPal();
    await buyer.visit(simulator.approve(redirectUrl, approval));
    expect([(await view()).review.total, charged()]).toEqual([total, []]);
  });

  it("does not take one address's price for another", async () => {
    const { approve, simulator, redirectUrl, buyer, view, charged } = await atPayPal();
    await approve(from('US', 'NY'));
    await buyer.visit(simulator.approve(redirectUrl, from('DE')));
    expect([(await view()).review.total, charged()]).toEqual(['32.50', []]);
  });

  it('goes to the review if the street changes the price', async () => {
    const quoteShipping = ({ shippingAddress }) => [
      { id: 'van', label: 'Van', amount: shippingAddress.street ? '4.00' : '3.00' },
    ];
    const { pay, confirm, charged } = await atPayPal({ quoteShipping });
    expect([(await pay()).review.total, charged()]).toEqual(['16.50', []]);
    expect([(await confirm()).status, charged()]).toEqual(['paid', ['16.50']]);
  });

  it('leaves more than ten options to the review', async () => {
    const own = await atPayPal({ priceOrder: ownOrder({ shippingOptions: optionsUpTo(11) }) });
    expect([own.context.user_action, own.callbackUrl]).toEqual(['CONTINUE', undefined]);
    const quoted = await atPayPal({ quoteShipping: () => optionsUpTo(11) });
    expect((await quoted.pay()).review.shippingOptions).toHaveLength(11);
  });

  it('keeps the review that a page asked for, starting from the option picked', async () => {
    const { context, pay, confirm, ask, charged } = await atPayPal({}, { userAction: 'continue' });
    expect(context.user_action).toBe('CONTINUE');
    const { review } = await pay({ shippingOption: 'rate-2' });
    expect(review).toMatchObject({ shippingOption: 'rate-2', total: '28.50' });
    expect(await ask('DE')).toEqual(refusal('ADDRESS_ERROR'));
    await confirm({ shippingOption: 'rate-1' });
    expect(charged()).toEqual(['18.50']);
  });

  it('prices a new address after a funding failure', async () => {
    const { pay, charged, record, id } = await atPayPal();
    expect(await pay({ outcome: 'funding-failure' })).toMatchObject({ fundingFailed: true });
    expect((await pay(from('DE'))).status).toBe('paid');
    expect([charged(), (await record(id)).shippingAddress.country]).toEqual([['32.50'], 'DE']);
  });
});

describe('while the approval is read', () => {
  it('a callback is refused, and a second return pays nothing more', async () => {
    const { approve, simulator, buyer, ask, charged, calls } = await atPayPal();
    const returnUrl = await approve();
    const read = holdCall(simulator, 'get', 'after');
    const returns = [buyer.visit(returnUrl), buyer.visit(returnUrl)];
    await read.reached;
    expect(await ask('DE')).toEqual(refusal('ADDRESS_ERROR'));
    read.release();
    await Promise.all(returns);
    expect([charged(), calls('get').length]).toEqual([['18.50'], 1]);
  });

  it('a callback that began earlier is refused too', async () => {
    let release, onReached;
    const reached = new Promise((resolve) => (onReached = resolve));
    const quoteShipping = ({ shippingAddress }) => {
      if (shippingAddress.country !== 'DE') return undefined;
      onReached();
      return new Promise((resolve) => (release = resolve));
    };
    const { pay, ask, charged } = await atPayPal({ quoteShipping });
    const slow = ask('DE');
    await reached;
    await pay();
    release();
    expect([await slow, charged()]).toEqual([refusal('ADDRESS_ERROR'), ['18.50']]);
  });

  it('the sweep takes over from a server that stalls, whose stale reading pays nothing', async () => {
    const { approve, simulator, buyer, view, payflow, charged } = await atPayPal();
    const returnUrl = await approve();
    const read = holdCall(simulator, 'get', 'after');
    const stalled = buyer.visit(returnUrl);
    await read.reached;
    expect((await view()).status).toBe('processing');
    simulator.advanceClock(MINUTE);
    await payflow.sweep();
    await expect.poll(async () => (await view()).status).toBe('paid');
    read.release();
    await stalled;
    expect(charged()).toEqual(['18.50']);
  });

  it('a rate limit keeps callbacks refused, and the buyer is paid for once it ends', async () => {
    const { approve, simulator, buyer, view, ask, pass, charged } = await atPayPal();
    const returnUrl = await approve({ shippingOption: 'rate-2' });
    simulator.script({ call: 'set', httpStatus: 429, json: {}, headers: { 'Retry-After': '30' } });
    await buyer.request({ items: [{ sku: 'mug' }] });
    await buyer.visit(returnUrl);
    await pass(MINUTE / 6);
    expect([(await view()).status, await ask('DE')]).toEqual([
      'processing',
      refusal('ADDRESS_ERROR'),
    ]);
    await pass(MINUTE);
    expect(charged()).toEqual(['28.50']);
  });

  it('a buyer who is held back is not sent to pay again when a read fails', async () => {
    const { approve, simulator, buyer, view, pass, charged } = await atPayPal();
    const returnUrl = await approve();
    simulator.script({ call: 'set', httpStatus: 429, json: {}, headers: { 'Retry-After': '30' } });
    await buyer.request({ items: [{ sku: 'mug' }] });
    await buyer.visit(returnUrl);
    simulator.advanceClock(MINUTE);
    simulator.script({ call: 'get', httpStatus: 500, times: 9 });
    await buyer.visit(returnUrl);
    expect((await view()).status).toBe('processing');
    simulator.clearFaults();
    await pass(MINUTE);
    expect(charged()).toEqual(['18.50']);
  });

  it('no approval, or no answer from PayPal, opens the checkout again', async () => {
    const { context, redirectUrl, approve, simulator, buyer, view } = await atPayPal();
    await buyer.visit(context.return_url + new URL(redirectUrl).search);
    expect((await view()).status).toBe('open');
    const returnUrl = await approve();
    simulator.script({ call: 'get', httpStatus: 500, times: 9 });
    await buyer.visit(returnUrl);
    expect((await view()).status).toBe('open');
    simulator.clearFaults();
    await buyer.visit(returnUrl);
    expect((await view()).status).toBe('paid');
  });

  it('stock is taken only with a payment', async () => {
    const catalog = fileWith('catalog.csv', 'sku,name,price,currency,stock\nmug,Mug,12.50,USD,1');
    const { pay, buyer } = await atPayPal({ catalog });
    const soldOut = async () => (await buyer.request({ items: [{ sku: 'mug' }] })).status === 409;
    await pay({ outcome: 'funding-failure' });
    expect(await soldOut()).toBe(false);
    expect([(await pay()).status, await soldOut()]).toEqual(['paid', true]);
  });
});

describe('without the callback', () => {
  async function reviewed(approval, fields) {
    const scene = await atPayPal({ shippingCallback: false }, fields);
    await scene.buyer.visit(scene.simulator.approve(scene.redirectUrl, approval));
    return scene;
  }

  it("PayPal is given the first place's total, so one approval is enough", async () => {
    const { firstTotal, confirm, charged } = await reviewed();
    expect([firstTotal, (await confirm()).status, charged()]).toEqual(['18.50', 'paid', ['18.50']]);
  });

  it('a second approval says why', async () => {
    const { confirm, buyer, simulator, redirectUrl, view } = await reviewed(from('DE'));
    expect(await confirm()).toMatchObject({ status: 'open', changedTotal: true, amount: '32.50' });
    await buyer.visit(simulator.approve(redirectUrl, from('DE')));
    expect(await view()).not.toHaveProperty('changedTotal');
    expect((await confirm()).status).toBe('paid');
  });

  it('and so does the review page that needs no script', async () => {
    const { url, id, redirectUrl } = await reviewed(from('DE'));
    const body = new URLSearchParams({ choice: '32.50 rate-1' });
    const sent = await fetch(`${url}/checkouts/${id}/review`, {
      method: 'POST',
      body,
      redirect: 'manual',
    });
    const html = await sent.text();
    expect(html).toContain('The total is now $32.50');
    expect(html).toContain(`href="${redirectUrl}"`);
  });
});
