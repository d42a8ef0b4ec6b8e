import { once } from 'node:events';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { PayflowCheckoutError } from '../../packages/server/src/core/errors.js';
import { createLog } from '../../packages/server/src/core/log.js';
import { openCore } from '../../packages/server/src/core/open.js';
import { signOrder } from '../../packages/server/src/core/orders/signed-order.js';
import { serveCore } from '../../packages/server/src/core/service.js';
import { parseSettings } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { buyerOf } from '../support/buyer.js';
import { createDatabase } from '../support/database.js';

const SECRET = 's'.repeat(32);
const TICKET = { currency: 'USD', items: [{ name: 'Ticket', unitPrice: '25.00' }] };

/** A server made of core/ and nothing else. */
async function startCore(gateway, extensions) {
  const [simulator, database] = [await startSimulator(), await createDatabase()];
  simulator.configure({ sendIpns: false });
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const settings = parseSettings({
    ...(gateway === 'rest' ? simulator.restSettings : simulator.settings),
    publicUrl: url,
    orderSecret: SECRET,
    databaseUrl: database.url,
  });
  const events = [];
  const hooks = {
    priceOrder: ({ items }) => (items[0].sku === 'ticket' ? TICKET : undefined),
    onEvent: ({ type }) => void events.push(type),
  };
  const service = await serveCore(await openCore(settings, createLog('silent')), hooks, extensions);
  service.keepSweeping();
  app.use(service.router);
  onTestFinished(async () => {
    server.close();
    await service.close();
    await simulator.close();
    await database.drop();
  });
  return { api: service.api, events, buyer: buyerOf({ url, simulator }) };
}

const ticket = { items: [{ sku: 'ticket' }] };

it.for(['payflow', 'rest'])('the core alone sells and refunds on %s', async (gateway) => {
  const { api, buyer, events } = await startCore(gateway);
  const byCode = await buyer.buy(ticket);
  const signed = await buyer.buy({
    order: await signOrder({ ...TICKET, reference: 'A1' }, SECRET),
  });
  expect([byCode, signed]).toMatchObject([
    { status: 'paid', amount: '25.00' },
    { status: 'paid', amount: '25.00' },
  ]);
  expect(byCode.receiptUrl).toBeUndefined();

  await api.checkouts.refund(byCode.id, { idempotencyKey: 'one' });
  await expect
    .poll(() => events.toSorted())
    .toEqual(['checkout.paid', 'checkout.paid', 'checkout.refunded']);
  expect((await buyer.request({ items: [{ sku: 'mug' }] })).body.error).toMatchObject({
    code: 'unknown_sku',
    message: expect.stringContaining('PAYFLOW_CATALOG'),
  });
});

it('a counted claim under any key goes to as many payments as its limit allows', async () => {
  const limiter = {
    claimsOf: () => [{ key: 'seats', quantity: 1, limit: 2 }],
    refusalOf: (_claim, left) => new PayflowCheckoutError('sold_out', `${left} seats left`),
  };
  const { buyer } = await startCore('payflow', { limiter });
  const approved = await Promise.all([1, 2, 3].map(() => buyer.approve(ticket)));
  await Promise.all(approved.map(({ returnUrl }) => buyer.visit(returnUrl)));
  const views = await Promise.all(approved.map(({ id }) => buyer.view(id)));
  expect(views.map(({ status, error }) => error?.code ?? status).sort()).toEqual([
    'paid',
    'paid',
    'sold_out',
  ]);
  expect((await buyer.request(ticket)).body.error.message).toBe('0 seats left');
});
