import { describe, expect, it } from 'vitest';
import { PayflowClient } from '../../packages/server/src/core/gateway/payflow/client/index.js';
import { parseSettings } from '../../packages/server/src/core/settings.js';
import { CATALOG } from '../support/backend.js';
import { buyerOf } from '../support/buyer.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { startProxy } from '../support/proxy.js';
import { stage } from '../support/stage.js';
import { startWebhook } from '../support/webhook.js';
import { merchantStage } from './merchant.fixture.js';

const callsThrough = ({ carried }) => carried.match(/x-vps-request-id/gi)?.length ?? 0;

describe('the egress proxy', () => {
  it('carries gateway calls and the check of a notification, but no webhook', async () => {
    const [proxy, hook] = [await startProxy(), await startWebhook()];
    const { buyer, calls, simulator } = await stage({ ...hook.settings, proxyUrl: proxy.url });
    expect((await buyer.buy()).status).toBe('paid');
    await buyer.post('/ipn', 'txn_id=1');
    await expect.poll(() => hook.received).toHaveLength(1);
    expect([calls().length, callsThrough(proxy)]).toEqual([3, 3]);
    expect(proxy.carried).toContain('cmd=_notify-validate&txn_id=1');
    expect(proxy.carried).not.toMatch(/authorization:/i);
    expect(new Set(proxy.targets)).toEqual(new Set([new URL(simulator.url).host]));
  });

  it('carries every call of doctor and of a command', async () => {
    const proxy = await startProxy();
    const { buyer, calls, env } = await merchantStage();
    const { id } = await buyer.buy();
    const before = calls().length;
    const options = { cwd: await emptyFolder(), env: { ...env, PAYFLOW_PROXY_URL: proxy.url } };
    for (const args of [['refund', id], ['doctor']])
      expect((await spawnCommand(args, options).ended).code).toBe(0);
    expect(callsThrough(proxy)).toBeGreaterThan(1);
    expect(callsThrough(proxy)).toBe(calls().length - before);
    expect(proxy.carried).toContain('HEAD /control/clock');
  });

  it('is not used for a simulator that the server runs itself', async () => {
    const [proxy, PORT] = [await startProxy(), await freePort()];
    const url = `http://127.0.0.1:${PORT}`;
    const env = {
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: url,
      PAYFLOW_CATALOG: CATALOG,
      PAYFLOW_PROXY_URL: proxy.url,
      PORT,
    };
    await spawnCommand(['serve'], { cwd: await emptyFolder(), env }).printed(/Listening/);
    await buyerOf({ url }).start();
    expect(proxy.targets).toEqual([]);
  });

  it('is named in the log when it refuses the login, and is not gone around', async () => {
    const proxy = await startProxy();
    const proxyUrl = proxy.url.replace(/shop:.*@/, 'shop:hunter22@');
    const { buyer, calls, logs } = await stage({ proxyUrl });
    const answers = [
      await buyer.request({ items: [{ sku: 'mug' }] }),
      await buyer.post('/ipn', 'txn_id=1'),
    ];
    expect(answers.map(({ status }) => status >= 500)).toEqual([true, true]);
    expect(calls()).toEqual([]);
    const told = JSON.stringify([logs, answers]);
    expect(told).toMatch(/the proxy 127.0.0.1:\d+ made no tunnel: HTTP status 407/);
    for (const secret of ['hunter22', btoa('shop:hunter22')]) expect(told).not.toContain(secret);
  });

  it.each(['proxy:3128', 'socks5://shop:hunter22@proxy', 'http://shop:1/hunter22@proxy'])(
    'cannot be %s, and the error does not repeat it',
    (proxyUrl) => {
      const refusal = /^(?!.*hunter22).*proxyUrl.* must be like/s;
      const login = { env: 'sandbox', partner: 'a', vendor: 'b', password: 'c', proxyUrl };
      expect(() => new PayflowClient(login)).toThrow(refusal);
      expect(() => parseSettings({ ...login, publicUrl: 'http://localhost' })).toThrow(refusal);
    },
  );
});

describe('a call through the proxy', () => {
  const open = (client) => client.write('HTTP/1.1 200 OK\r\n\r\n');
  const cutOff = (client) => (open(client), client.once('data', () => client.destroy()));

  it.each([
    [false, 'is down', 'http', undefined],
    [false, 'hangs up', 'http', (client) => client.destroy()],
    [false, 'never answers', 'http', () => undefined],
    [false, 'cannot reach the gateway', 'http', (client) => client.end('HTTP/1.1 502 No\r\n\r\n')],
    [false, 'speaks no HTTP', 'http', (client) => client.end('Hello\r\n')],
    [false, 'opens a tunnel in which TLS fails', 'https', cutOff],
    [false, 'opens a tunnel in which TLS stalls', 'https', open],
    [true, 'takes the request and hangs up', 'http', cutOff],
  ])('has sent: %s if the proxy %s', async (sent, _, protocol, tunnel) => {
    const proxy = await startProxy();
    if (tunnel) proxy.tunnel = tunnel;
    else proxy.close();
    const client = new PayflowClient({
      env: 'sandbox',
      gatewayUrl: `${protocol}://127.0.0.1:${await freePort()}`,
      proxyUrl: proxy.url,
      partner: 'a',
      vendor: 'b',
      password: 'c',
      retries: 0,
      timeoutSeconds: sent ? 30 : 0.3,
    });
    await expect(client.inquire({ pnref: 'EFHP0D426838' })).rejects.toMatchObject({
      name: 'PayflowTransportError',
      sent,
    });
  });
});
