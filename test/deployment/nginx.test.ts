import { randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { Agent, fetch } from 'undici';
import { describe, expect, it, onTestFinished } from 'vitest';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { exampleIn } from '../support/manual.js';
import { NGINX, startNginx } from './nginx.fixture.js';

const PAGE = 'docs/reference/deployment.md';
const BOOK = randomBytes(1024 * 1024);
const PASSWORD = 'a password for the desk';

// Only Linux has the loopback addresses from which the buyers come.
const canRun = Boolean(NGINX) && process.platform === 'linux';
if (!canRun)
  process.stderr.write('Skipped the nginx tests: they need Linux, and nginx or NGINX_PATH.\n');

/** `serve`, with a simulator of its own, behind nginx. Both are set up as the manual says. */
async function startProxiedShop(settings) {
  const [port, serverPort] = await Promise.all([freePort(), freePort()]);
  const site = exampleIn(PAGE, 'nginx', 'proxy_pass');
  const { certificateFile } = await startNginx(site, { port, serverPort });
  const manual = parseEnv(exampleIn(PAGE, 'ini', 'pay.shop.example/payflow'));
  const url = manual.PAYFLOW_PUBLIC_URL.replace('pay.shop.example', `127.0.0.1:${port}`);

  const cwd = await emptyFolder();
  await mkdir(join(cwd, 'files'));
  await writeFile(join(cwd, 'files/book.pdf'), BOOK);
  await writeFile(
    join(cwd, 'catalog.csv'),
    'sku,name,price,currency,digital,file\nbook,Book,9.00,USD,yes,book.pdf\n',
  );
  const env = {
    ...manual,
    ...settings,
    PAYFLOW_ENV: 'simulator',
    PAYFLOW_PUBLIC_URL: url,
    PAYFLOW_CATALOG: 'catalog.csv',
    PAYFLOW_FILES: 'files',
    PORT: serverPort,
    // The server reaches its simulator through nginx too.
    NODE_EXTRA_CA_CERTS: certificateFile,
  };
  await spawnCommand(['serve'], { cwd, env }).printed(/Listening/);
  const ca = await readFile(certificateFile);
  const { origin } = new URL(url);

  function visitorAt(localAddress) {
    const dispatcher = new Agent({ localAddress, connect: { ca } });
    onTestFinished(() => dispatcher.destroy());
    const get = (address, headers) => fetch(address, { dispatcher, headers, redirect: 'manual' });
    const post = (path, body, headers) =>
      fetch(url + path, {
        dispatcher,
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify(body),
      });
    const start = (fields, headers) =>
      post(
        '/checkouts',
        { items: [{ sku: 'book' }], pageUrl: origin, ...fields },
        { origin, ...headers },
      );
    return { get, post, start };
  }
  return { url, origin, visitorAt };
}

describe.runIf(canRun)("behind the manual's nginx configuration", () => {
  it('a buyer pays from a page with a long address, is told at once, and resumes a download', async () => {
    const { url, origin, visitorAt } = await startProxiedShop({ PAYFLOW_MAX_WAITING: '1' });
    const buyer = visitorAt('127.0.0.2');
    expect(await (await buyer.get(`${url}/widget.js`)).text()).toContain('payflow-checkout');
    const pageUrl = `${origin}/shop?campaign=`.padEnd(8192, 'x');
    const { id, redirectUrl } = await (await buyer.start({ pageUrl, mode: 'redirect' })).json();

    // There is room for one to wait, so the refusal of either shows that the other is being held.
    const asked = [1, 2].map(() => buyer.get(`${url}/checkouts/${id}?seen=open`));
    expect((await Promise.race(asked)).status).toBe(503);

    const token = new URL(redirectUrl).searchParams.get('token');
    const approval = await (await buyer.post('/simulator/control/approve', { token })).json();
    const back = await buyer.get(approval.url);
    expect(back.status).toBe(303);
    expect(back.headers.get('location')).toContain(pageUrl);
    const held = (await Promise.all(asked)).find(({ ok }) => ok);
    expect((await held.json()).status).toMatch(/^(processing|paid)$/);
    expect(await (await buyer.get(`${url}/checkouts/${id}`)).json()).toMatchObject({
      status: 'paid',
      receiptUrl: `${url}/checkouts/${id}/receipt`,
    });

    const rest = await buyer.get(`${url}/checkouts/${id}/files/book`, { range: 'bytes=1000-' });
    expect(rest.status).toBe(206);
    expect(rest.headers.get('content-range')).toBe(`bytes 1000-${BOOK.length - 1}/${BOOK.length}`);
    expect(BOOK.subarray(1000).equals(Buffer.from(await rest.arrayBuffer()))).toBe(true);
  });

  it('the rate limit counts each buyer by their real address', async () => {
    const { visitorAt } = await startProxiedShop({ PAYFLOW_RATE_LIMIT: '1' });
    const [first, second] = ['127.0.0.2', '127.0.0.3'].map(visitorAt);
    expect((await first.start()).status).toBe(201);
    expect((await first.start()).status).toBe(429);
    expect((await first.start({}, { 'x-forwarded-for': '127.0.0.4' })).status).toBe(429);
    expect((await second.start()).status).toBe(201);
  });

  it('the merchant signs in to the desk, from its public origin alone', async () => {
    const { url, origin, visitorAt } = await startProxiedShop({ PAYFLOW_DESK_PASSWORD: PASSWORD });
    const merchant = visitorAt('127.0.0.2');
    const signInFrom = (origin) =>
      merchant.post('/desk/session', { password: PASSWORD }, { origin });
    expect((await signInFrom(origin.replace('https:', 'http:'))).status).toBe(403);

    const [cookie, ...attributes] = (await signInFrom(origin)).headers
      .get('set-cookie')
      .split('; ');
    expect(cookie).toMatch(/^__Secure-/);
    expect(attributes).toEqual(expect.arrayContaining(['Secure', 'Path=/payflow/desk']));
    const orders = `${url}/desk/admin/checkouts`;
    expect((await merchant.get(orders)).status).toBe(401);
    expect((await merchant.get(orders, { cookie })).status).toBe(200);
  });
});
