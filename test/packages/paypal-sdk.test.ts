import { writeFile } from 'node:fs/promises';
import { Agent } from 'node:https';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { checkExchanges, needOpenApi } from '../support/paypal-openapi.js';
import { removeFolder, run, temporaryFolder } from './commands.fixture.js';

let folder;

beforeAll(async () => {
  folder = await temporaryFolder();
  await writeFile(join(folder, 'package.json'), '{ "private": true }');
  await run('npm install --ignore-scripts @paypal/paypal-server-sdk@2.5.0', folder);
}, 300_000);

afterAll(() => removeFolder(folder));

const usd = (value) => ({ currencyCode: 'USD', value });
const prefer = 'return=representation';

/** The SDK has no setting for its address, so an adapter swaps the host of every request. */
async function connect() {
  const simulator = await startSimulator();
  onTestFinished(() => simulator.close());
  const { clientId, clientSecret, restUrl } = simulator.restSettings;
  const require = createRequire(join(folder, 'package.json'));
  const { Client, OrdersController, PaymentsController } = require('@paypal/paypal-server-sdk');
  const send = require('axios').getAdapter('http');
  const adapter = (request) => send({ ...request, url: restUrl + new URL(request.url).pathname });
  // PayPal's hosts are all HTTPS, so a request that missed the adapter would end here.
  const httpsAgent = Object.assign(new Agent(), {
    createConnection() {
      throw new Error('The SDK tried to leave loopback.');
    },
  });
  const client = new Client({
    clientCredentialsAuthCredentials: { oAuthClientId: clientId, oAuthClientSecret: clientSecret },
    httpClientOptions: { httpsAgent },
    unstable_httpClientOptions: { adapter, proxy: false },
  });
  const orders = new OrdersController(client);

  async function approved(intent) {
    const unit = {
      customId: 'cart-1',
      amount: { ...usd('30.00'), breakdown: { itemTotal: usd('25.00'), shipping: usd('5.00') } },
      items: [{ name: 'Teapot', quantity: '2', unitAmount: usd('12.50') }],
    };
    const experienceContext = {
      returnUrl: 'http://127.0.0.1/return',
      cancelUrl: 'http://127.0.0.1/cancel',
    };
    const { result } = await orders.createOrder({
      body: { intent, purchaseUnits: [unit], paymentSource: { paypal: { experienceContext } } },
    });
    simulator.approve(result.links.find(({ rel }) => rel === 'payer-action').href);
    return result.id;
  }
  return { simulator, orders, payments: new PaymentsController(client), approved };
}

async function buyAndRefund({ orders, payments, approved }) {
  const id = await approved('CAPTURE');
  const { result: order } = await orders.captureOrder({ id, prefer, paypalRequestId: 'pay-1' });
  const [{ id: captureId }] = order.purchaseUnits[0].payments.captures;
  const { result: refund } = await payments.refundCapturedPayment({
    captureId,
    prefer,
    body: { amount: usd('5.00') },
  });
  const { result: capture } = await payments.getCapturedPayment({ captureId });
  return { order, capture, refund };
}

it("lets PayPal's SDK buy and refund on the simulator", async () => {
  const sdk = await connect();
  const { order, capture, refund } = await buyAndRefund(sdk);
  expect(order).toMatchObject({
    status: 'COMPLETED',
    payer: { emailAddress: 'buyer@example.com' },
  });
  expect(capture).toMatchObject({
    status: 'PARTIALLY_REFUNDED',
    customId: 'cart-1',
    sellerReceivableBreakdown: { netAmount: usd('29.10') },
  });
  expect(refund).toMatchObject({ status: 'COMPLETED', amount: usd('5.00') });
  expect(sdk.simulator.balance('cart-1')).toMatchObject({ captured: '30.00', refunded: '5.00' });

  await expect(sdk.orders.captureOrder({ id: order.id })).rejects.toMatchObject({
    statusCode: 422,
    result: { details: [{ issue: 'ORDER_ALREADY_CAPTURED' }] },
  });
});

it("lets PayPal's SDK authorize, capture a part and void the rest", async () => {
  const { simulator, orders, payments, approved } = await connect();
  const { result } = await orders.authorizeOrder({ id: await approved('AUTHORIZE'), prefer });
  const [{ id: authorizationId }] = result.purchaseUnits[0].payments.authorizations;
  await payments.captureAuthorizedPayment({ authorizationId, body: { amount: usd('10.00') } });
  expect(simulator.balance('cart-1')).toMatchObject({ captured: '10.00', capturable: '20.00' });
  expect((await payments.voidPayment({ authorizationId, prefer })).result.status).toBe('VOIDED');
  expect(simulator.balance('cart-1').capturable).toBe('0.00');
});

it("finds the SDK's requests, and the answers to them, in PayPal's specification", async (test) => {
  needOpenApi(test);
  const sdk = await connect();
  await buyAndRefund(sdk);
  expect(checkExchanges(sdk.simulator.exchanges())).toEqual([]);
});
