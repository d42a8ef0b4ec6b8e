import { once } from 'node:events';
import { createServer, request } from 'node:http';
import express from 'express';
import helmet from 'helmet';
import { expect, it, onTestFinished } from 'vitest';
import { buyerOf } from '../support/buyer.js';
import { stage } from '../support/stage.js';

const apiKey = 'k'.repeat(32);

/** A purchase by eCheck, its notification, and a refund over HTTP: every route that has a body. */
async function tradeThrough(url, simulator) {
  const buyer = buyerOf({ url, simulator });
  const { id } = await buyer.buy({}, { outcome: 'echeck', buyer: { firstName: 'Zoë' } });
  simulator.clear(simulator.ledger()[0].ppref);
  expect(await simulator.flushIpns()).toBe(0);
  const headers = { authorization: `Bearer ${apiKey}`, 'idempotency-key': 'r1' };
  const refund = await buyer.post(`/admin/checkouts/${id}/refund`, { amount: '2.50' }, headers);
  expect(refund.body).toMatchObject({ status: 'paid', refundedAmount: '2.50' });
  const form = new URLSearchParams({ sku: 'mug', pageUrl: buyer.pageUrl });
  const posted = await fetch(`${url}/checkouts`, {
    method: 'POST',
    body: form,
    redirect: 'manual',
  });
  expect(posted.headers.get('location')).toContain(simulator.url);
  expect((await fetch(`${url}/widget.js`)).status).toBe(200);
}

it.each([
  ['at the root', '', []],
  ['under a deep path, behind Helmet', '/shop/v2/pay', [helmet()]],
  [
    'after the usual parsers',
    '/payflow',
    [express.json(), express.urlencoded({ extended: true }), express.text()],
  ],
  ['after a parser that takes everything as bytes', '/payflow', [express.raw({ type: '*/*' })]],
  ['after a parser that takes everything as text', '/payflow', [express.text({ type: '*/*' })]],
])('works %s', async (_where, path, middleware) => {
  const { url, simulator } = await stage({ path, middleware, apiKey });
  await tradeThrough(url, simulator);
});

it('works behind a reverse proxy that changes the host and the path', async () => {
  const proxy = createServer((incoming, outgoing) => {
    const headers = {
      ...incoming.headers,
      host: 'backend.internal',
      'x-forwarded-for': '192.0.2.1',
    };
    const target = backend.url + incoming.url.replace('/public', '');
    incoming.pipe(
      request(target, { method: incoming.method, headers }, (answer) =>
        answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  const publicUrl = `http://127.0.0.1:${proxy.address().port}/public`;
  const backend = await stage({ publicUrl, apiKey, trustProxy: 1, rateLimit: 60 });
  await tradeThrough(publicUrl, backend.simulator);
});
