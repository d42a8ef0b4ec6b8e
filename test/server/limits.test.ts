import { describe, expect, it } from 'vitest';
import { stage } from '../support/stage.js';

const items = [{ sku: 'mug' }];
const from = (addresses) => ({ 'x-forwarded-for': addresses });

async function statuses(buyer, ...headers) {
  const answers = [];
  for (const each of headers) answers.push((await buyer.request({ items }, each)).status);
  return answers;
}

describe('the rate limit', () => {
  it('refuses new checkouts in a way that the page can read, and never a returning buyer', async () => {
    const origin = 'http://127.0.0.1:1';
    const { buyer, calls } = await stage({ rateLimit: 1, allowedOrigins: [origin] });
    const { id, returnUrl } = await buyer.approve();
    const { status, headers, body } = await buyer.request({ items }, { origin });
    expect([status, body.error.code, headers.get('access-control-allow-origin')]).toEqual([
      429,
      'rate_limited',
      origin,
    ]);
    expect(Number(headers.get('retry-after'))).toBeGreaterThan(0);
    expect(calls('set')).toHaveLength(1);
    await buyer.visit(returnUrl);
    expect((await buyer.view(id)).status).toBe('paid');
  });

  it('believes no forwarded address unless told to, and says so once', async () => {
    const { buyer, logs } = await stage({ rateLimit: 1 });
    expect(await statuses(buyer, from('192.0.2.1'), from('192.0.2.2'), from('192.0.2.3'))).toEqual([
      201, 429, 429,
    ]);
    expect(logs.filter(({ msg }) => msg.includes('PAYFLOW_TRUST_PROXY'))).toHaveLength(1);
  });

  it('behind a proxy counts by what the proxy saw', async () => {
    const { buyer } = await stage({ rateLimit: 1, trustProxy: 1 });
    const headers = [
      '192.0.2.1',
      '192.0.2.2:4711',
      '192.0.2.9, 192.0.2.2',
      '2001:db8::1',
      '[2001:db8::2]:80',
      // IPv4 buyers, as a proxy that listens on both families sees them.
      '::ffff:192.0.2.3',
      '::ffff:192.0.2.4',
    ];
    expect(await statuses(buyer, ...headers.map(from))).toEqual([
      201, 201, 429, 201, 429, 201, 201,
    ]);
  });
});

it('past the cap on waiting requests, refuses to wait but still tells news', async () => {
  const { buyer } = await stage({ maxWaiting: 1 });
  const { id } = await buyer.start();
  const waits = [buyer.view(id, '?seen=open'), buyer.view(id, '?seen=open')];
  expect((await Promise.race(waits)).error.code).toBe('busy');
  expect((await buyer.view(id, '?seen=review')).status).toBe('open');
  await buyer.post(`/checkouts/${id}/cancel`);
  expect((await Promise.all(waits)).map(({ status }) => status)).toContain('canceled');
});

it('takes the largest order, and refuses one past each limit', async () => {
  const { buyer } = await stage();
  const lines = (count) => Array.from({ length: count }, () => ({ sku: 'mug' }));
  expect((await buyer.buy({ items: lines(500) })).amount).toBe('6250.00');
  expect((await buyer.buy({ items: [{ sku: 'mug', quantity: 9999 }] })).status).toBe('paid');
  for (const [fields, status, cause] of [
    [{ items: lines(501) }, 400, '500 lines'],
    [{ items: [{ sku: 'mug', quantity: 10_000 }] }, 400, '9999'],
    [{ items, description: 'x'.repeat(256 * 1024) }, 413, '256 kB'],
  ]) {
    expect(await buyer.request(fields)).toMatchObject({
      status,
      body: { error: { message: expect.stringContaining(cause) } },
    });
  }
});
