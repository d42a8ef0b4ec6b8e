import { describe, expect, it } from 'vitest';
import { stage } from '../support/stage.js';

const items = [{ sku: 'book' }];
const book = (line) => ({ items: [{ sku: 'book', ...line }] });
const usd = (amount) => ({ amount, currency: 'USD' });

describe('a bad request to start a checkout', () => {
  it.each([
    [{ items: [{ sku: 'hat' }] }, 400, 'unknown_sku', '"hat"'],
    [{ items: [{ sku: '__proto__' }] }, 400, 'unknown_sku', '__proto__'],
    ...[0, -1, 1.5, '2', 10_000, null].map((quantity) => [
      book({ quantity }),
      400,
      'invalid_quantity',
      'items[0].quantity',
    ]),
    [book({ price: '0.01' }), 400, 'invalid_request', 'price'],
    ...['shipping', 'tax', 'discount'].map((field) => [
      { items, [field]: '1.00' },
      400,
      'invalid_request',
      field,
    ]),
    [{ items, ...usd('0.01') }, 400, 'invalid_request', 'only one'],
    [{ items, currency: 'JPY' }, 400, 'invalid_request', 'priced in USD'],
    [{ items: [...items, { sku: 'tea' }] }, 400, 'invalid_order', 'USD and JPY'],
    [{ items: [] }, 400, 'invalid_request', 'empty'],
    [{ items: [{ sku: 'gift' }] }, 400, 'invalid_amount', 'nothing to pay'],
    [{}, 400, 'invalid_request', 'Name what is bought'],
    [usd('0.01'), 400, 'invalid_amount', 'from 1.00 to 500.00 USD'],
    [usd('500.01'), 400, 'invalid_amount', 'from 1.00 to 500.00 USD'],
    [usd('5.0055'), 400, 'invalid_amount', 'more decimals'],
    [usd('5.005'), 400, 'invalid_amount', 'a thousands separator or three decimals'],
    [usd('-5'), 400, 'invalid_amount', 'must not be negative'],
    ...['1e2', '5,0,0', ''].map((amount) => [usd(amount), 400, 'invalid_amount', 'not an amount']),
    [usd(5), 400, 'invalid_amount', 'decimal string'],
    [{ amount: '1200.50', currency: 'HUF' }, 400, 'invalid_amount', 'whole amounts only'],
    [{ amount: '5.00' }, 400, 'invalid_request', 'currency'],
    [{ amount: '5.00', currency: 'EUR' }, 403, 'amount_not_allowed', 'PAYFLOW_OPEN_AMOUNTS'],
    [{ items, intent: 'order' }, 403, 'intent_not_allowed', 'PAYFLOW_INTENTS'],
    [{ items, reference: 'a\u0000b' }, 400, 'invalid_request', 'reference'],
    [{ items, pageUrl: 'javascript:alert(1)' }, 400, 'invalid_request', 'pageUrl'],
    ...['pageUrl', 'successUrl', 'cancelUrl'].map((field) => [
      { items, [field]: 'https://other.example/' },
      403,
      'origin_not_allowed',
      `${field} is on "https://other.example"`,
    ]),
  ])('%j gets %i %s', async (fields, status, code, cause) => {
    const { buyer, calls, payflow } = await stage({ openAmounts: 'USD 1.00-500.00, HUF 100-9000' });
    expect(await buyer.request(fields)).toMatchObject({
      status,
      body: { error: { code, message: expect.stringContaining(cause) } },
    });
    expect(calls()).toEqual([]);
    expect(await payflow.core.checkouts.list({ limit: 1 })).toEqual([]);
  });

  it('is told that its JSON is broken', async () => {
    const { buyer } = await stage();
    expect(await buyer.post('/checkouts', '{"items": [')).toMatchObject({
      status: 400,
      body: { error: { code: 'invalid_json' } },
    });
  });

  it('is refused from an origin that is not allowed, with no CORS header', async () => {
    const { buyer, calls } = await stage({ allowedOrigins: 'https://shop.example' });
    const refused = await buyer.request({ items }, { origin: 'https://other.example' });
    expect(refused).toMatchObject({ status: 403, body: { error: { code: 'origin_not_allowed' } } });
    expect(refused.headers.get('access-control-allow-origin')).toBeNull();
    expect(calls()).toEqual([]);
    const allowed = await buyer.request({ items }, { origin: 'https://shop.example' });
    expect(allowed.headers.get('access-control-allow-origin')).toBe('https://shop.example');
  });
});

describe('a bad return', () => {
  it.each(['return?token=EC-WRONG&PayerID=X', 'return?PayerID=X', 'cancel?token=EC-WRONG'])(
    '%s changes nothing',
    async (path) => {
      const { buyer, url, calls, record } = await stage();
      const { id } = await buyer.approve();
      const before = await record(id);
      const response = await buyer.visit(`${url}/checkouts/${id}/${path}`);
      expect(response.status).toBe(400);
      expect((await response.json()).error.code).toBe('invalid_token');
      expect(calls()).toHaveLength(1);
      expect(await record(id)).toEqual(before);
    },
  );

  it('is explained on a page to a person', async () => {
    const { buyer, url } = await stage();
    const response = await buyer.visit(`${url}/checkouts/%3Cb%3E/return?token=x`, {
      accept: 'text/html',
    });
    expect(response.status).toBe(404);
    expect(await response.text()).toContain('There is no checkout &#34;&#60;b&#62;');
  });

  it.each([
    ['%00', 404],
    ['%E0%A4%A', 400],
    ['chk_none', 404],
  ])('for the id %s gets %i', async (id, status) => {
    const { url } = await stage();
    expect((await fetch(`${url}/checkouts/${id}`)).status).toBe(status);
  });
});

describe('a Set that fails', () => {
  it("names the cause by a code, and gives the gateway's words to the log alone", async () => {
    const { buyer, logs } = await stage({ password: 'not-the-password' });
    const { status, body } = await buyer.request({ items });
    expect([status, body.error.code]).toEqual([502, 'gateway_credentials']);
    expect(logs).toContainEqual(
      expect.objectContaining({
        level: 'error',
        result: 1,
        cause: expect.stringMatching(/authentication/i),
      }),
    );
    expect(JSON.stringify([body, logs])).not.toContain('not-the-password');
  });
});
