import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { parseSettings } from '../../packages/server/src/core/settings.js';
import { DAY, MINUTE } from '../../packages/server/src/core/time.js';
import { stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';

const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;

/** A sale whose event has had its first attempt, which the webhook answered like this. */
async function answered(status, headers, change = () => ({})) {
  const hook = await startWebhook();
  const requests = [];
  hook.respond = (response) => {
    requests.push(response.req);
    response.writeHead(status, headers).end();
  };
  const scene = await stage({ ...hook.settings, ...change(hook.settings), sweeping: false });
  await scene.buyer.buy();
  await scene.pass();
  const attemptsAfter = async (ms) => (await scene.pass(ms), hook.received.length);
  return { ...scene, hook, requests, attemptsAfter };
}

describe('a webhook', () => {
  it.each([
    ['shop:hunter22%40%2F%C3%A9', 'shop:hunter22@/é'],
    ['hunter22', 'hunter22:'],
    ['shop:hunter22%', 'shop:hunter22%'],
  ])('gets the login %s of its URL, which is never logged or stored', async (written, meant) => {
    const { requests, logs, payflow } = await answered(500, {}, ({ webhookUrl }) => ({
      webhookUrl: webhookUrl.replace('//', `//${written}@`),
    }));
    const encoded = Buffer.from(meant).toString('base64');
    expect(requests[0].headers.authorization).toBe(`Basic ${encoded}`);
    const told = JSON.stringify([logs, await payflow.events.list()]);
    expect(told).toContain('HTTP 500');
    for (const secret of ['hunter22', encoded]) expect(told).not.toContain(secret);
  });

  it.each([
    [429, () => '600', 10],
    [500, () => '600', 10],
    [503, () => new Date(Date.now() + 10 * MINUTE).toUTCString(), 10],
    [429, () => '9'.repeat(400), 60],
  ])('that answers %i is left alone as it asks, up to an hour', async (status, value, minutes) => {
    const { attemptsAfter } = await answered(status, { 'retry-after': value() });
    expect(await attemptsAfter((minutes - 1) * MINUTE)).toBe(1);
    expect(await attemptsAfter(2 * MINUTE)).toBe(2);
  });

  it.each([
    [429, 'soon'],
    [429, '-5'],
    [503, new Date(0).toUTCString()],
    [400, '600'],
  ])('that answers %i with Retry-After: %s is retried as usual', async (status, value) => {
    const { attemptsAfter } = await answered(status, { 'retry-after': value });
    expect(await attemptsAfter(MINUTE)).toBe(2);
  });

  it('that is busy gets no other event meanwhile', async () => {
    const { buyer, attemptsAfter, hook } = await answered(429, { 'retry-after': '600' });
    hook.respond = (response) => response.end();
    await buyer.buy();
    expect(await attemptsAfter(MINUTE)).toBe(1);
    expect(await attemptsAfter(10 * MINUTE)).toBe(3);
  });

  it('that is gone gets no retry, and the event can be redelivered', async () => {
    const { attemptsAfter, hook, logs, payflow } = await answered(410);
    expect(await attemptsAfter(DAY)).toBe(1);
    const [{ id }] = (await payflow.events.list({ delivery: 'failed' })).data;
    expect(logs.filter(({ level }) => level === 'error')).toMatchObject([
      { eventId: id, msg: expect.stringContaining('events redeliver') },
    ]);
    hook.respond = (response) => response.end();
    await payflow.events.redeliver(id);
    expect(await attemptsAfter(0)).toBe(2);
    expect((await payflow.events.list({ delivery: 'failed' })).data).toEqual([]);
  });

  it.each([301, 302, 307, 308])('that redirects with %i has failed', async (status) => {
    const { attemptsAfter, requests } = await answered(status, { location: '/elsewhere' });
    await attemptsAfter(MINUTE);
    expect(requests.map(({ url }) => url)).toEqual(['/hook', '/hook']);
  });

  it.each(['OURS,OTHER', 'OTHER, OURS'])('verifies with its one secret of %s', async (list) => {
    const { requests } = await answered(204, {}, ({ webhookSecret }) => ({
      webhookSecret: list.replace(/\w+/g, (name) =>
        name === 'OURS' ? webhookSecret : newSecret(),
      ),
    }));
    expect(requests[0].headers['webhook-signature']).toMatch(/^v1,\S+ v1,\S+$/);
    expect(requests[0].headers.authorization).toBeUndefined();
  });
});

describe('the settings of a live webhook', () => {
  const parse = (webhookUrl, webhookSecret = newSecret()) =>
    parseSettings({
      env: 'live',
      publicUrl: 'https://shop.example',
      partner: 'PayPal',
      vendor: 'shop',
      password: 'secret',
      webhookUrl,
      webhookSecret,
    });

  it.each([',', `${newSecret()},short`])('refuse a list with no secret or a bad one', (list) => {
    expect(() => parse('https://shop.example/hook', list)).toThrow('whsec_');
  });

  it('let a login go over plain http on this machine only', () => {
    expect(() => parse('http://shop:secret@localhost:8000/hook')).not.toThrow();
    expect(() => parse('http://localhost:80@shop.example/hook')).toThrow('https');
  });
});
