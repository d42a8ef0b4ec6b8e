import { randomUUID } from 'node:crypto';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { MERCHANT_ROUTES } from '../../packages/server/src/core/http/merchant/endpoints.js';
import { openApiDocument } from '../../packages/server/src/core/http/merchant/openapi.js';
import { REPORTS } from '../../packages/server/src/shop/reports/routes.js';
import { eventRecordSchema } from '../../packages/server/src/core/merchant/events.js';
import { checkoutRecordSchema } from '../../packages/server/src/core/checkouts/views/merchant.js';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { afterCheckout } from '../support/merchant.js';
import { holdCall } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const apiKey = 'k'.repeat(32);
const TIMEOUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

async function withRoutes(order, options) {
  const scene = await afterCheckout(order, { apiKey, ...options });
  async function send(method, path, body, headers) {
    const response = await fetch(`${scene.url}/admin${path}`, {
      method,
      headers: { authorization: `Bearer ${apiKey}`, ...headers },
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    return { status: response.status, headers: response.headers, body: await response.json() };
  }
  const get = (path, headers) => send('GET', path, undefined, headers);
  return {
    ...scene,
    send,
    get,
    post: (path, body, key = randomUUID()) =>
      send('POST', path, body, { 'content-type': 'application/json', 'idempotency-key': key }),
    ids: async (path) => (await get(path)).body.data.map(({ id }) => id),
  };
}

const verdict = ({ status, body }) => `${status} ${body.error?.code}`;

const EVERY_ROUTE = [...MERCHANT_ROUTES, { method: 'get', path: '/admin/openapi.json' }].map(
  ({ method, path }) => [method, path.replace('/admin', '')],
);

describe('the key', () => {
  it('leaves every route off while it is unset', async () => {
    const { send, id } = await withRoutes({}, { apiKey: undefined });
    for (const [method, path] of EVERY_ROUTE) {
      for (const authorization of ['', 'Bearer undefined']) {
        const answer = await send(method, path.replace(':id', id), undefined, { authorization });
        expect(verdict(answer)).toBe('404 not_found');
        expect(answer.body.error.message).toContain('PAYFLOW_API_KEY');
      }
    }
  });

  it('must be exact on every route, and stays out of the log', async () => {
    const { send, get, id, logs } = await withRoutes();
    for (const [method, path] of EVERY_ROUTE) {
      const answer = await send(method, path.replace(':id', id), undefined, { authorization: '' });
      expect(verdict(answer)).toBe('401 unauthorized');
      expect(answer.headers.get('www-authenticate')).toBe('Bearer');
    }
    for (const authorization of [apiKey, `Bearer ${apiKey}k`, `Bearer ${apiKey.slice(1)}`]) {
      expect((await get('/checkouts', { authorization })).status).toBe(401);
    }
    expect((await get('/checkouts')).status).toBe(200);
    expect(JSON.stringify(logs)).not.toContain(apiKey);
  });

  it("opens nothing to a page, not even the shop's", async () => {
    const origin = 'https://shop.example';
    const { get, url } = await withRoutes({}, { allowedOrigins: [origin] });
    const preflight = await fetch(`${url}/admin/checkouts`, {
      method: 'OPTIONS',
      headers: { origin, 'access-control-request-method': 'GET' },
    });
    for (const { headers } of [preflight, await get('/checkouts', { origin })]) {
      expect([...headers.keys()].filter((name) => name.startsWith('access-control'))).toEqual([]);
      expect(headers.get('cache-control')).toBe('no-store');
    }
  });
});

describe('an action', () => {
  it('needs an Idempotency-Key, replays under it, and refuses it for anything else', async () => {
    const { post, buyer, id, runs } = await withRoutes();
    const path = `/checkouts/${id}/refund`;
    const five = { amount: '5.00' };
    expect(verdict(await post(path, five, ''))).toBe('400 idempotency_key_required');
    expect(verdict(await post(path, five, 'x'.repeat(256)))).toBe('400 invalid_request');
    expect(verdict(await post(path, { amount: '91.00' }, 'rma-7'))).toBe('409 amount_too_high');

    const first = await post(path, five, 'rma-7');
    expect(first).toMatchObject({ status: 200, body: { refundedAmount: '5.00' } });
    await post(path, { amount: '1.00' });
    expect((await post(path, five, 'rma-7')).body).toEqual(first.body);

    const other = await buyer.buy();
    for (const [target, body] of [
      [path, { amount: '6.00' }],
      [`/checkouts/${id}/capture`, five],
      [`/checkouts/${other.id}/refund`, five],
    ]) {
      expect(verdict(await post(target, body, 'rma-7'))).toBe('409 idempotency_conflict');
    }
    expect(runs('refund')).toBe(2);
  });

  it('gives a repeat that overtakes the first request the same answer', async () => {
    const { post, simulator, id, calls } = await withRoutes();
    const { reached, release } = holdCall(simulator, 'refund', 'after');
    const answers = Promise.all([1, 2, 3].map(() => post(`/checkouts/${id}/refund`, {}, 'rma-7')));
    await reached;
    release();
    const [first, ...repeats] = (await answers).map(({ body }) => body);
    expect(first.status).toBe('refunded');
    expect(repeats).toEqual([first, first]);
    expect(calls('refund')).toHaveLength(1);
  });

  it('answers 402 to a refusal, also when it is repeated', async () => {
    const { post, simulator, id, calls } = await withRoutes();
    simulator.script({ call: 'refund', answer: { RESULT: '105', RESPMSG: 'Credit error' } });
    const first = await post(`/checkouts/${id}/refund`, {}, 'rma-7');
    expect(first).toMatchObject({
      status: 402,
      body: { status: 'paid', refundableAmount: '90.00', error: { message: 'Credit error' } },
    });
    expect(await post(`/checkouts/${id}/refund`, {}, 'rma-7')).toMatchObject({
      status: 402,
      body: first.body,
    });
    expect(calls('refund')).toHaveLength(1);
  });

  it('answers 202 to an unknown outcome, until a person resolves it', async () => {
    const { post, ids, simulator, id, pass, calls, eventTypes } = await withRoutes();
    simulator.script({ call: 'refund', answer: TIMEOUT });
    const refund = () => post(`/checkouts/${id}/refund`, {}, 'rma-7');
    expect((await refund()).status).toBe(202);
    await pass(2 * MINUTE);
    expect((await refund()).status).toBe(202);
    expect(await ids('/checkouts?needsAttention=true')).toEqual([id]);

    const resolve = (body) => post(`/checkouts/${id}/resolve`, body);
    expect(verdict(await resolve({ outcome: 'maybe' }))).toBe('400 invalid_request');
    const { body } = await resolve({ outcome: 'succeeded', note: 'Seen at PayPal' });
    expect(body).toMatchObject({ status: 'refunded', attention: [] });
    expect(verdict(await resolve({ outcome: 'failed' }))).toBe('409 invalid_state');
    expect(await refund()).toMatchObject({
      status: 200,
      body: { operation: { settledBy: 'person', resolution: 'Seen at PayPal' } },
    });
    expect(await ids('/checkouts?needsAttention=true')).toEqual([]);
    expect(calls('refund')).toHaveLength(1);
    await pass();
    expect(eventTypes()).toEqual([
      'checkout.paid',
      'checkout.needs_attention',
      'checkout.refunded',
    ]);
  });

  it.each([
    ['by itself', []],
    ["behind the host's parsers", [express.json(), express.urlencoded()]],
  ])(
    'never takes an amount that it cannot read for the whole balance, %s',
    async (_, middleware) => {
      const { post, send, id, calls } = await withRoutes({}, { middleware });
      const path = `/checkouts/${id}/refund`;
      const asForm = {
        'content-type': 'application/x-www-form-urlencoded',
        'idempotency-key': 'a',
      };
      expect(verdict(await post(`${path}?amount=5.00`))).toBe('400 invalid_request');
      expect(verdict(await post(path, { amout: '5.00' }))).toBe('400 invalid_request');
      expect(verdict(await post(path, ['5.00']))).toBe('400 invalid_request');
      expect(verdict(await post(path, { amount: null }))).toBe('400 invalid_amount');
      expect((await send('POST', path, 'amout=5.00', asForm)).status).toBe(400);
      expect((await post(path, { amount: '90.01' })).body.error).toEqual({
        code: 'amount_too_high',
        message: '90.01 USD is more than is left. What remains is 90.00 USD',
        remaining: '90.00',
      });
      expect(calls('refund')).toEqual([]);
      expect((await post(path, { amount: '5.00' })).body.refundedAmount).toBe('5.00');
    },
  );

  it('reaches agreements and profiles too', async () => {
    const agreement = { description: 'Tea club', type: 'RecurringBilling' };
    const { post, get, ids, checkout } = await withRoutes({ agreement });
    const { agreementId } = checkout;
    const made = await post('/profiles', { agreementId, amount: '15.00', period: 'monthly' });
    expect(made).toMatchObject({ status: 200, body: { status: 'active' } });
    expect((await get(`/profiles/${made.body.gatewayId}`)).body.id).toBe(made.body.id);
    expect((await post(`/profiles/${made.body.id}/cancel`, undefined, '')).status).toBe(200);
    expect(await ids('/profiles?status=canceled')).toEqual([made.body.id]);
    expect((await post(`/agreements/${agreementId}/cancel`)).body.status).toBe('canceled');
    expect(await ids('/agreements?status=canceled')).toEqual([agreementId]);
    const charge = { amount: '1.00', currency: 'USD' };
    expect(verdict(await post(`/agreements/${agreementId}/charge`, charge))).toBe(
      '409 agreement_canceled',
    );
  });
});

describe('reading', () => {
  it("finds a checkout by our id or PayPal's, in the documented shape", async () => {
    const { get, id, simulator } = await withRoutes();
    const { body } = await get(`/checkouts/${id}`);
    expect(checkoutRecordSchema.parse(body)).toEqual(body);
    expect((await get(`/checkouts/${simulator.ledger()[0].ppref}`)).body).toEqual(body);
    for (const kind of ['checkouts', 'agreements', 'profiles', 'events']) {
      expect(verdict(await get(`/${kind}/nothing%00`))).toBe('404 not_found');
    }
  });

  it('filters, and pages by a cursor that new records do not shift', async () => {
    const { get, ids, buyer, simulator, id: first } = await withRoutes();
    simulator.advanceClock(2 * DAY);
    const day = new Date(simulator.now()).toISOString().slice(0, 10);
    const open = (await buyer.start({ reference: "A&B's" })).id;
    simulator.advanceClock(1);
    const last = (await buyer.buy()).id;

    expect(await ids('/checkouts?status=paid')).toEqual([last, first]);
    expect(await ids("/checkouts?reference=A%26B's")).toEqual([open]);
    expect(await ids(`/checkouts?createdFrom=${day}`)).toEqual([last, open]);
    expect(await ids(`/checkouts?createdBefore=${day}T00:00:00Z`)).toEqual([first]);
    expect(await ids('/checkouts?createdFrom=1900-01-01&createdBefore=9999-01-01')).toHaveLength(3);
    expect(await ids('/checkouts?createdBefore=1900-01-01')).toEqual([]);

    const { nextCursor } = (await get('/checkouts?limit=2')).body;
    await buyer.start();
    expect((await get(`/checkouts?limit=1&cursor=${nextCursor}`)).body).toMatchObject({
      data: [{ id: first }],
      nextCursor: null,
    });
    for (const query of ['limit=0', 'limit=201', 'status=x', 'state=paid', 'createdFrom=today']) {
      expect(verdict(await get(`/checkouts?${query}`))).toBe('400 invalid_request');
    }
  });
});

describe('events', () => {
  it('are filtered and paged', async () => {
    const { get, ids, buyer, id } = await withRoutes();
    await buyer.post(`/checkouts/${(await buyer.start()).id}/cancel`, {});
    const [canceled, paid] = await ids('/events');
    expect(await ids('/events?type=checkout.canceled')).toEqual([canceled]);
    expect(await ids(`/events?checkoutId=${id}`)).toEqual([paid]);
    const { nextCursor } = (await get('/events?limit=1')).body;
    expect(await ids(`/events?cursor=${nextCursor}`)).toEqual([paid]);
    const { body } = await get(`/events/${paid}`);
    expect(eventRecordSchema.parse(body)).toEqual(body);
  });

  it('can be delivered again after the webhook was given up', async () => {
    const hook = await startWebhook();
    hook.respond = (response) => response.writeHead(500).end();
    const { get, post, ids, pass } = await withRoutes({}, { ...hook.settings, onEvent: undefined });
    await pass();
    const [id] = await ids('/events?delivery=pending');
    await pass(4 * DAY);
    expect(await ids('/events?delivery=failed')).toEqual([id]);

    hook.respond = (response) => response.end();
    hook.received.length = 0;
    expect((await post(`/events/${id}/redeliver`)).status).toBe(200);
    await pass();
    expect(hook.received).toMatchObject([{ id, webhookId: id, type: 'checkout.paid' }]);
    expect((await get(`/events/${id}`)).body.deliveries).toMatchObject([{ status: 'delivered' }]);
  });
});

describe('the OpenAPI document', () => {
  it('is up to date in docs/ (run this test with --update to rewrite it)', async () => {
    const text = JSON.stringify(openApiDocument('https://shop.example/payflow', REPORTS), null, 2);
    await expect(`${text}\n`).toMatchFileSnapshot('../../docs/reference/openapi.json');
  });

  it('is served, and refers only to schemas that it holds', async () => {
    const { get, url } = await withRoutes();
    const { body } = await get('/openapi.json');
    expect(body.servers).toEqual([{ url }]);
    const references = JSON.stringify(body).match(/(?<="\$ref":")[^"]+/g);
    expect(new Set(references)).toEqual(
      new Set(Object.keys(body.components.schemas).map((name) => `#/components/schemas/${name}`)),
    );
  });
});
