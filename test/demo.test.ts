import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { SIMULATOR_CREDENTIALS } from '../packages/simulator/src/index.js';
import { violationsInBothSchemes } from './browser/axe.fixture.js';
import { openTab } from './browser/tab.fixture.js';
import { checkout, removeFolder, temporaryFolder } from './packages/commands.fixture.js';
import { startDemo } from './packages/demo-command.fixture.js';

const command = `node "${join(checkout, 'packages/server/bin/payflow-checkout.js')}" demo`;

/** What a merchant's shell may hold, none of which the demo should act on. */
const strangeSettings = {
  PAYFLOW_ENV: 'live',
  PAYFLOW_CATALOG: 'missing.csv',
  PAYFLOW_API_KEY: 'too short',
  DATABASE_URL: 'file:merchant.db',
};

let folder, demo;

beforeAll(async () => {
  folder = await temporaryFolder();
  demo = await startDemo(`${command} --port 0`, folder, strangeSettings);
});

afterAll(async () => {
  await demo?.stop();
  await removeFolder(folder);
});

async function openShop(url = demo.url) {
  const { context, page } = await openTab();
  const origins = new Set();
  const note = (request) => origins.add(new URL(request.url()).origin);
  context.on('request', note);
  onTestFinished(() => void context.off('request', note));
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
  test('sells one item by popup, across three loopback origins, and shows the events and the calls without credentials', async () => {
    const { page, origins } = await openShop();
    expect(await page.locator('#single .price').textContent()).toBe('$24.00');
    await payInPopup(page, '#single');

    await expect.poll(() => statusOf(page, '#single')).toContain('Paid $24.00');
    expect(await lastCharge()).toEqual({ amount: '24.00', result: '0' });
    expect([...origins].map((origin) => new URL(origin).hostname)).toEqual(
      Array(3).fill('127.0.0.1'),
    );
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
    await expect.poll(() => page.locator('#total').textContent()).toBe('$129.00');
    await payButton(page, '#cart').click();
    await page.getByRole('button', { name: 'Continue' }).click();
    await page.getByRole('radio', { name: 'Express' }).check();
    await page.getByRole('button', { name: 'Pay $141.00' }).click();

    await expect.poll(() => statusOf(page, '#cart')).toContain('Paid $141.00');
    expect(await lastCharge()).toEqual({ amount: '141.00', result: '0' });
    expect(await statusOf(page, '#single')).toBe('');
    await expect.poll(() => page.locator('#total').textContent()).toBe('$129.00');
    expect(await page.getByLabel('Redirect').isChecked()).toBe(true);
    expect(await page.locator('#events summary').first().textContent()).toContain(
      'payflow-success',
    );
  });

  test('fits a small phone, and asks for an item when the cart is empty', async () => {
    const { page } = await openShop();
    await page.setViewportSize({ width: 320, height: 640 });
    expect(await violationsInBothSchemes(page)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
    const before = (await exchanges()).length;
    await page.getByLabel('Remove one Round teapot').click({ clickCount: 2 });
    await page.getByLabel('Breakfast bowl quantity').fill('0');
    await expect.poll(() => page.locator('#total').textContent()).toBe('–');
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
});

describe("the demo's desk", () => {
  test.each(['127.0.0.1', 'localhost'])(
    'opens signed in from the shop at %s, and captures what the shop sold',
    async (host) => {
      const { page } = await openShop(demo.url.replace('127.0.0.1', host));
      await payInPopup(page, '#commission');
      await expect.poll(() => statusOf(page, '#commission')).toContain('Approved');
      await page.getByRole('link', { name: 'the order desk', exact: true }).click();
      await page.waitForURL((url) => url.href.startsWith(`${demo.backendUrl}/desk`));

      const captured = await page.evaluate(async (admin) => {
        const { data } = await (await fetch(`${admin}/checkouts?status=authorized`)).json();
        const headers = { 'Idempotency-Key': data[0].id };
        return (
          await fetch(`${admin}/checkouts/${data[0].id}/capture`, { method: 'POST', headers })
        ).json();
      }, `${demo.backendUrl}/desk/admin`);
      expect(captured).toMatchObject({ status: 'paid' });
      const ledger = await (await fetch(`${demo.simulatorUrl}/control/ledger`)).json();
      expect(ledger.at(-1)).toMatchObject({ type: 'capture', amount: '120.00' });
    },
  );

  test('signs in only a browser that came by its own address', async () => {
    const link = await fetch(`${demo.url}/merchant.html`, { redirect: 'manual' });
    const cookiesFor = (Host) =>
      new Promise((resolve) =>
        get(link.headers.get('location'), { headers: { Host } }, (answer) =>
          resolve(answer.resume().headers['set-cookie']),
        ),
      );
    expect(await cookiesFor(new URL(demo.backendUrl).host)).toHaveLength(1);
    expect(await cookiesFor('other.example')).toBeUndefined();
    expect((await fetch(`${demo.backendUrl}/desk/admin/checkouts`)).status).toBe(401);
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
