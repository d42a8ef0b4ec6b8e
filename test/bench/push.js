/* global document, window */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { startSimulator } from '../../packages/server/dist/simulator/index.js';
import { root } from '../../scripts/commands.js';
import { startBrowser, startShop } from './browser.js';
import { alternate, median, ms } from './figures.js';
import { atEnd, scratchFolder, sqliteDatabase } from './processes.js';

const ROUNDS = 11;
const COOP = { 'Cross-Origin-Opener-Policy': 'same-origin' };

/** The real `serve`, at an address that a browser can come back to. */
async function serve(simulator, shop) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const url = `http://127.0.0.1:${port}`;
  const env = {
    PORT: port,
    DATABASE_URL: sqliteDatabase(),
    PAYFLOW_ENV: 'simulator',
    PAYFLOW_GATEWAY_URL: simulator.settings.gatewayUrl,
    PAYFLOW_PUBLIC_URL: url,
    PAYFLOW_ALLOWED_ORIGINS: shop,
    PAYFLOW_OPEN_AMOUNTS: 'USD 1.00-500.00',
    PAYFLOW_RATE_LIMIT: '0',
  };
  const bin = join(root, 'packages/server/bin/payflow-checkout.js');
  const options = { cwd: scratchFolder(), env, stdio: ['ignore', 'ignore', 'pipe'] };
  const child = spawn(process.execPath, [bin, 'serve'], options);
  const ended = once(child, 'exit');
  atEnd(() => child.kill() && ended);
  const [output] = await once(child.stderr, 'data');
  if (!String(output).startsWith('Listening')) throw new Error(String(output));
  return url;
}

/** One purchase in a popup. The page and this process read the same system clock. */
async function purchase(page, simulator) {
  await page.evaluate(() => {
    window.succeeded = new Promise((resolve, reject) => {
      document.addEventListener('payflow-success', () => resolve(Date.now()));
      document.addEventListener('payflow-error', ({ detail }) => reject(new Error(detail.message)));
    });
  });
  let reached, release;
  const isReached = new Promise((resolve) => (reached = resolve));
  const until = new Promise((resolve) => (release = resolve));
  simulator.script({ call: 'do', hold: { at: 'after', until, reached } });

  const [popup] = await Promise.all([
    page.context().waitForEvent('page'),
    page.locator('[part=button]').click(),
  ]);
  await popup.getByRole('button', { name: 'Pay Now' }).click({ noWaitAfter: true });
  const succeeded = page.evaluate(() => window.succeeded);
  await Promise.race([isReached, succeeded]);
  // Of uneven length, so that a poll on a timer could not fall into step with it.
  await pause(300 + Math.random() * 200);

  let requests = 0;
  const countRequest = () => (requests += 1);
  page.on('request', countRequest);
  const answeredAt = Date.now();
  release();
  const time = (await succeeded) - answeredAt;
  page.off('request', countRequest);
  await popup.close();
  return { time, requests };
}

export async function measure() {
  const simulator = await startSimulator();
  atEnd(() => simulator.close());
  simulator.configure({ sendIpns: false });
  const shop = await startShop((path) => ({
    headers: path === '/coop' ? COOP : {},
    body: `<script src="${backend}/widget.js"></script>
      <payflow-checkout amount="12.50" currency="USD"></payflow-checkout>`,
  }));
  const backend = await serve(simulator, shop);
  const browser = await startBrowser();

  const contenders = [];
  for (const path of ['/', '/coop']) {
    const page = await (await browser.newContext()).newPage();
    await page.goto(shop + path);
    contenders.push(() => purchase(page, simulator));
  }
  await alternate(1, contenders);
  return (await alternate(ROUNDS, contenders)).map((rounds, index) => {
    const times = rounds.map(({ time }) => time);
    const asked = rounds.filter(({ requests }) => requests > 0).length;
    return [
      `Do's answer to \`payflow-success\`, ${index === 0 ? 'without' : 'with'} COOP`,
      `${ms(median(times))}, slowest ${ms(Math.max(...times))}`,
      '',
      `${ROUNDS - asked} of ${ROUNDS} came on a request already open`,
      'Under 50 ms at the median, pushed',
    ];
  });
}
