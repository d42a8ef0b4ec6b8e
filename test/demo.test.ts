import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { SIMULATOR_CREDENTIALS } from '../packages/simulator/src/index.js';
import { keepIntercepting } from './browser/interception.fixture.js';
import { checkout, removeFolder, temporaryFolder } from './packages/commands.fixture.js';
import { startDemo } from './packages/demo-command.fixture.js';
import { launchBrowser } from './support/browser.js';

const command = `node "${join(checkout, 'packages/server/bin/payflow-checkout.js')}" demo`;

/** What a merchant's shell may hold, none of which the demo should act on. */
const strangeSettings = {
  PAYFLOW_ENV: 'live',
  PAYFLOW_CATALOG: 'missing.csv',
  PAYFLOW_API_KEY: 'too short',
  DATABASE_URL: 'file:merchant.db',
};

let folder, demo, browser;

beforeAll(async () => {
  folder = await temporaryFolder();
  demo = await startDemo(`${command} --port 0`, folder, strangeSettings);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await demo?.stop();
  await removeFolder(folder);
});

async function openShop({ url = demo.url, routed = false, ...options } = {}) {
  const context = await browser.newContext(options);
  onTestFinished(() => context.close());
  const origins = new Set();
  context.on('request', (request) => origins.add(new URL(request.url()).origin));
  const page = await context.newPage();
  if (routed) await keepIntercepting(page);
  await page.goto(url);
  return { page, origins };
}

const payButton = (page, section) => page.locator(`${section} [part=button]`);
const statusOf = (page, section) => page.locator(`${section} [part=status]`).textContent();

async function payInPopup(page, section) {
  const [popup] = await Promise.all([page.waitForEvent('popup'), payButton(page, section).click()]);
  await popup
    .getByRole('button', { name: 'Pay Now' })
    .click({ noWaitAfter: true })
    .catch((error) => {
      // A popup can be done and gone before the click is acknowledged.
      if (!popup.isClosed()) throw error;
    });
}

async function exchanges() {
  return (await fetch(`${demo.url}/exchanges`)).json();
}

async function lastCharge() {
  const { request, response } = (await exchanges()).findLast((call) => call.request.ACTION === 'D');
  return { amount: request.AMT, result: response.RESULT };
}

describe('the demo shop', () => {
  test('sells one item by popup, across three loopback origins', async () => {
    const { page, origins } = await openShop();
    expect(await page.locator('#single .price').textContent()).toBe('$24.00');
    await payInPopup(page, '#single');

    await expect.poll(() => statusOf(page, '#single')).toContain('Paid $24.00');
    expect(await lastCharge()).toEqual({ amount: '24.00', result: '0' });
    expect([...origins].map((origin) => new URL(origin).hostname)).toEqual(
      Array(3).fill('127.0.0.1'),
    );
  });

  test("shows the widget's events, and the gateway calls without credentials", async () => {
    const { page } = await openShop({ url: demo.url.replace('127.0.0.1', 'localhost') });
    await payInPopup(page, '#single');

    await expect
      .poll(() => page.locator('#events summary').allTextContents())
      .toEqual([
        expect.stringContaining('payflow-success'),
        expect.stringContaining('payflow-start'),
      ]);
    await expect
      .poll(() => page.locator('#exchanges details').first().textContent())
      .toMatch(/Do payment RESULT=0.*PWD=\*\*\*.*PNREF=/s);
    expect(JSON.stringify(await exchanges())).not.toContain(SIMULATOR_CREDENTIALS.password);
  });

  test('charges a cart with the shipping picked at its review, and keeps the cart over a redirect', async () => {
    const { page } = await openShop();
    await page.getByLabel('Redirect').check();
    await page.getByLabel('Add one Bud vase').click();
    expect(await page.locator('#total').textContent()).toBe('$129.00');
    await payButton(page, '#cart').click();
    await page.getByRole('button', { name: 'Continue' }).click();
    await page.getByRole('radio', { name: 'Express' }).check();
    await page.getByRole('button', { name: 'Pay $141.00' }).click();

    await expect.poll(() => statusOf(page, '#cart')).toContain('Paid $141.00');
    expect(await lastCharge()).toEqual({ amount: '141.00', result: '0' });
    expect(await statusOf(page, '#single')).toBe('');
    expect(await page.locator('#total').textContent()).toBe('$129.00');
    expect(await page.getByLabel('Redirect').isChecked()).toBe(true);
    expect(await page.locator('#events summary').first().textContent()).toContain(
      'payflow-success',
    );
  });

  test('asks for an item when the cart is empty', async () => {
    const { page } = await openShop();
    const before = (await exchanges()).length;
    await page.getByLabel('Remove one Round teapot').click({ clickCount: 2 });
    await page.getByLabel('Breakfast bowl quantity').fill('0');
    expect(await page.locator('#total').textContent()).toBe('$0.00');
    await payButton(page, '#cart').click();
    await expect.poll(() => statusOf(page, '#cart')).toContain('Choose at least one item.');
    expect(await exchanges()).toHaveLength(before);
  });

  test('takes a typed donation only within its range', async () => {
    const { page } = await openShop();
    await page.getByLabel('Other amount').fill('501');
    await payButton(page, '#donation').click();
    await expect.poll(() => statusOf(page, '#donation')).toContain('from $1.00 to $500.00');

    await page.getByLabel('Other amount').fill('7,5');
    await payInPopup(page, '#donation');
    await expect.poll(() => statusOf(page, '#donation')).toContain('Paid $7.50');
    expect(await lastCharge()).toEqual({ amount: '7.50', result: '0' });
  });

  test('fits a small phone', async () => {
    const { page } = await openShop({ viewport: { width: 320, height: 640 } });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
  });
});

describe('the back office', () => {
  const books = async () => (await fetch(`${demo.url}/merchant/books`)).json();

  async function ledger() {
    const entries = await (await fetch(`${demo.simulatorUrl}/control/ledger`)).json();
    return entries.map(({ type, amount }) => `${type} ${amount}`);
  }

  /** Buys without a page, as a buyer who writes their own request. */
  async function buy(request) {
    const post = async (url, body) => {
      const headers = { 'Content-Type': 'application/json' };
      return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).json();
    };
    const { id, redirectUrl } = await post(`${demo.backendUrl}/checkouts`, {
      ...request,
      pageUrl: demo.url,
    });
    const token = new URL(redirectUrl).searchParams.get('token');
    const { url } = await post(`${demo.simulatorUrl}/control/approve`, { token });
    await fetch(url, { redirect: 'manual' });
    return id;
  }

  async function act(card, verb, amount, expected) {
    const field = card.getByLabel(`Amount to ${verb}`);
    await field.fill(amount);
    await field.press('Enter');
    await expect.poll(() => card.getByRole('status').textContent()).toContain(expected);
  }

  test('captures, refunds, voids and charges what the shop sold, on a phone', async () => {
    const before = (await ledger()).length;
    const { page } = await openShop();
    for (const [section, outcome] of [
      ['#commission', 'Approved'],
      ['#club', 'Paid $18.00'],
    ]) {
      await payInPopup(page, section);
      await expect.poll(() => statusOf(page, section)).toContain(outcome);
    }
    await page.getByRole('link', { name: 'the back office', exact: true }).click();
    await page.setViewportSize({ width: 320, height: 640 });

    const platter = page.getByRole('article', { name: 'Tide platter' });
    const honorEnd = await platter.locator('.hold time').first().getAttribute('datetime');
    expect((Date.parse(honorEnd) - Date.now()) / 86_400_000).toBeCloseTo(3, 1);
    await act(platter, 'capture', '50', 'Captured $50.00');
    await act(platter, 'capture', '70.01', 'more than is left. What remains is 70.00 USD');
    await act(platter, 'capture', '30', 'Captured $30.00');
    await platter.getByLabel('Capture to refund').selectOption({ label: 'From capture 2, $30.00' });
    await act(platter, 'refund', '12.50', 'Refunded $12.50');
    expect(await platter.locator('dd').allTextContents()).toEqual([
      '$80.00',
      '$12.50',
      '$40.00',
      '$67.50',
    ]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    await platter.getByRole('button', { name: 'Void the rest' }).press('Enter');
    await expect.poll(() => platter.getByRole('status').textContent()).toBe('Released $40.00.');
    expect(await platter.and(page.locator(':focus')).count()).toBe(1);

    await act(page.locator('#agreements article'), 'charge', '9', 'Charged $9.00');
    await act(
      page.getByRole('article', { name: '$9.00 Cup club' }),
      'refund',
      '',
      'Refunded $9.00',
    );

    expect((await ledger()).slice(before)).toEqual([
      'authorization 120.00',
      'sale 18.00',
      'capture 50.00',
      'capture 30.00',
      'refund 12.50',
      'void 40.00',
      'sale 9.00',
      'refund 9.00',
    ]);
  });

  test("shows a buyer's text as text, and refunds once when an answer is lost", async () => {
    const description = '<img src=x onerror=alert(1)>';
    const id = await buy({ amount: '20.00', currency: 'USD', description });
    const before = (await ledger()).length;
    const { page } = await openShop({ url: `${demo.url}/merchant.html`, routed: true });
    const card = page.locator(`[id="${id}"]`);
    expect(await card.locator('h3').textContent()).toContain(description);

    await page.route('**/refund', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await act(card, 'refund', '5', 'No answer came');
    await act(card, 'refund', '5', 'Refunded $5.00');
    expect((await ledger()).slice(before)).toEqual(['refund 5.00']);
  });

  test('authorizes an order from the playground, and captures it', async () => {
    const id = await buy({ items: [{ sku: 'mug' }], intent: 'order' });
    const before = (await ledger()).length;
    const { page } = await openShop({ url: `${demo.url}/merchant.html` });
    const card = page.locator(`[id="${id}"]`);
    await act(card, 'authorize', '', 'Authorized $24.00');
    await act(card, 'capture', '', 'Captured $24.00');
    expect((await ledger()).slice(before)).toEqual(['authorization 24.00', 'capture 24.00']);
  });

  test('answers no other site', async () => {
    const id = await buy({ items: [{ sku: 'mug', quantity: 1 }] });
    for (const from of [{ Origin: demo.simulatorUrl }, { Origin: 'null' }, {}]) {
      const headers = { ...from, 'Idempotency-Key': 'from-elsewhere' };
      const response = await fetch(`${demo.url}/merchant/checkouts/${id}/refund`, {
        method: 'POST',
        headers,
      });
      expect(response.status).toBe(403);
    }
    expect((await books()).checkouts[0]).toMatchObject({ id, refundedAmount: '0.00' });

    const renamed = await new Promise((resolve) =>
      get(`${demo.url}/merchant/books`, { headers: { Host: 'other.example' } }, resolve),
    );
    expect(renamed.resume().statusCode).toBe(403);
    const { headers } = await fetch(`${demo.url}/merchant.html`);
    expect(headers.get('Content-Security-Policy')).toBe("frame-ancestors 'self'");
  });
});

test('the demo shop takes a picked donation every month', async () => {
  const { page } = await openShop();
  await page.getByRole('radio', { name: '$25' }).check();
  await page.getByRole('radio', { name: 'Monthly' }).check();
  await payInPopup(page, '#donation');
  await expect.poll(() => statusOf(page, '#donation')).toContain('25.00 USD every month');
  expect(await lastCharge()).toEqual({ amount: '25.00', result: '0' });
  await expect
    .poll(async () => (await exchanges()).find(({ call }) => call === 'profile')?.request)
    .toMatchObject({ AMT: '25.00', PAYPERIOD: 'MONT' });
});

describe('the demo command', () => {
  test('keeps its own database in the working folder', () => {
    expect(existsSync(join(folder, 'payflow-demo.db'))).toBe(true);
    expect(existsSync(join(folder, 'merchant.db'))).toBe(false);
  });

  test('says so when the port chosen by PORT is in use', async () => {
    const { port } = new URL(demo.url);
    await expect(startDemo(command, folder, { PORT: port })).rejects.toThrow(
      `Port ${port} is in use`,
    );
  });
});
