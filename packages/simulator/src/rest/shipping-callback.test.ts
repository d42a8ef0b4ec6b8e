import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { startSimulator } from '../index.js';
import { isLoopback } from './shipping-callback.js';

const usd = (value) => ({ currency_code: 'USD', value });
const POST = { id: 'post', label: 'Post', selected: true, amount: usd('2.00') };
const UNIT = {
  reference_id: 'default',
  amount: { ...usd('12.00'), breakdown: { item_total: usd('10.00'), shipping: usd('2.00') } },
  shipping_options: [POST],
};
const offer =
  (unit, more) =>
  ({ id }) => [200, { id, purchase_units: [{ ...UNIT, ...unit }], ...more }];

/** An order of 10.00 whose merchant answers each callback with `answer`'s status and body. */
async function order(answer, context = {}) {
  const simulator = await startSimulator({ sendIpns: false });
  const questions = [];
  const merchant = express()
    .use(express.json(), (request, response) => {
      questions.push(request.body);
      const [status, body] = answer(request.body);
      response.status(status).json(body);
    })
    .listen(0, '127.0.0.1');
  await once(merchant, 'listening');
  onTestFinished(() => (merchant.close(), simulator.close()));
  const shop = `http://127.0.0.1:${(merchant.address() as AddressInfo).port}`;
  const { clientId, clientSecret } = simulator.restSettings;
  const login = await fetch(`${simulator.url}/v1/oauth2/token`, {
    method: 'POST',
    headers: { authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}` },
    body: new URLSearchParams({ grant_type: 'client_credentials' }),
  });
  const experience_context = {
    return_url: shop,
    cancel_url: shop,
    order_update_callback_config: {
      callback_url: shop,
      callback_events: ['SHIPPING_ADDRESS', 'SHIPPING_OPTIONS'],
    },
    ...context,
  };
  const response = await fetch(`${simulator.url}/v2/checkout/orders`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${(await login.json()).access_token}`,
      'content-type': 'application/json',
      'paypal-request-id': 'one',
    },
    body: JSON.stringify({
      intent: 'CAPTURE',
      purchase_units: [
        {
          amount: { ...usd('10.00'), breakdown: { item_total: usd('10.00') } },
          items: [{ name: 'Cup', quantity: '1', unit_amount: usd('10.00') }],
        },
      ],
      payment_source: { paypal: { experience_context } },
    }),
  });
  const created = await response.json();
  return {
    simulator,
    questions,
    created,
    page: `${simulator.url}/checkoutnow?token=${created.id}`,
  };
}

it('the control calls back for the address and then the option, with no name or street', async () => {
  const { simulator, questions, created } = await order(offer());
  const response = await fetch(`${simulator.url}/control/approve`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ token: created.id, callBack: true, shippingOption: 'post' }),
  });
  expect((await response.json()).url).toContain('PayerID');
  const address = {
    country_code: 'US',
    admin_area_1: 'CA',
    admin_area_2: 'San Jose',
    postal_code: '95131',
  };
  expect(questions.map((each) => [each.shipping_address, each.shipping_option?.id])).toEqual([
    [address, undefined],
    [address, 'post'],
  ]);
});

it.for([
  ['Unrecognized key', offer({}, { intent: 'CAPTURE' })],
  ['expected tuple', offer({}, { purchase_units: UNIT })],
  ['repeat the id', offer({}, { id: 'OTHER' })],
  ['"AMOUNT_MISMATCH', offer({ amount: { ...UNIT.amount, value: '13.00' } })],
  [
    'ITEM_TOTAL_MISMATCH',
    offer({
      amount: { ...usd('2.00'), breakdown: { item_total: usd('0'), shipping: usd('2.00') } },
    }),
  ],
  ['OPTION_AMOUNT_MISMATCH', offer({ shipping_options: [{ ...POST, amount: usd('3.00') }] })],
  ['NOT_SELECTED', offer({ shipping_options: [{ ...POST, selected: false }] })],
  ['MULTIPLE', offer({ shipping_options: [POST, { ...POST, id: 'van' }] })],
  ['DUPLICATE', offer({ shipping_options: [POST, POST] })],
  ['<=10', offer({ shipping_options: Array(11).fill(POST) })],
  ['HTTP 500', () => [500, {}]],
  ['postal code', () => [422, { name: 'UNPROCESSABLE_ENTITY', details: [{ issue: 'ZIP_ERROR' }] }]],
])('an answer is refused for %s', async ([cause, answer]) => {
  const { simulator, page } = await order(answer);
  await expect(simulator.approve(page, { callBack: true })).rejects.toThrow(cause);
  const html = await (await fetch(page)).text();
  expect([html.includes('role="alert"'), html.includes('value="approve"')]).toEqual([true, false]);
});

it('the page prices a changed address before it takes an approval', async () => {
  const { page, questions } = await order(offer());
  expect(await (await fetch(page)).text()).toContain('12.00 USD');
  const body = new URLSearchParams({
    decision: 'approve',
    street: 'Ring 1',
    city: 'Ulm',
    country: 'de',
    option: 'post',
  });
  const press = async () =>
    (await fetch(page, { method: 'POST', body, redirect: 'manual' })).status;
  expect([await press(), await press()]).toEqual([200, 303]);
  expect(questions.map((each) => each.shipping_address.country_code)).toEqual(['US', 'DE']);
});

it('an order that asks for no address takes no callback', async () => {
  const { created } = await order(offer(), { shipping_preference: 'NO_SHIPPING' });
  expect(created.details[0].issue).toBe('SHIPPING_CALLBACK_CONFIG_NOT_SUPPORTED');
});

it.for([
  ['http://localhost:3000/shipping', true],
  ['http://[::1]/shipping', true],
  ['https://shop.example/shipping', false],
  ['http://127.0.0.1.example/shipping', false],
])('%s counts as this machine: %s', ([url, expected]) => {
  expect(isLoopback(url)).toBe(expected);
});
