import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PAGE } from '../../packages/server/src/cli/sample-shop.js';
import { signOrder } from '../../packages/server/src/core/orders/signed-order.js';
import { buyerOf } from '../support/buyer.js';
import { fileWith } from '../support/files.js';
import { exampleIn } from '../support/manual.js';
import { keyed } from '../support/merchant.js';
import { shopFiles } from '../support/shop-files.js';
import { violationsInBothSchemes } from './axe.fixture.js';
import { openShop, pay, visitShop } from './journey.fixture.js';

const PHONE = { width: 320, height: 640 };
const orderSecret = 'x'.repeat(32);

/** Runs axe in both colour schemes, and checks that the page needs no sideways scrolling. */
async function audit(page, state) {
  expect.soft(await violationsInBothSchemes(page), state).toEqual([]);
  expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), state).toBe(320);
}

it('pay pages and receipts are accessible on a phone, and keep markup as text', async () => {
  const markup = `<img src=x onerror="alert(1)">${'W'.repeat(60)}`;
  const settings = await shopFiles('country,shipping,currency\nUS,5.00,USD\n*,9.00,USD\n');
  const { page, backend, action } = await openShop({
    backendOptions: { ...settings, orderSecret, shopName: markup },
  });
  await page.setViewportSize(PHONE);
  const items = [{ sku: 'guide', name: markup, unitPrice: '9.00' }];
  const sign = (fields) =>
    signOrder({ reference: markup, currency: 'USD', items, ...fields }, orderSecret);
  const invoice = `${backend.url}/pay?order=${await sign()}`;
  async function check(state, heading, address) {
    if (address) await page.goto(address);
    await page.getByRole('heading', { name: heading }).waitFor();
    expect(await page.locator('main').innerText()).toContain(markup);
    expect(await page.locator('img').count()).toBe(0);
    await audit(page, state);
  }

  await check('item', 'Your order', `${backend.url}/pay?sku=mug`);
  await check(
    'expired',
    'This link has expired',
    `${backend.url}/pay?order=${await sign({ exp: 1 })}`,
  );
  await check('invoice', 'Your order', invoice);
  await action('Pay with PayPal').click();
  await action('Pay Now').click();
  await check('result', 'Payment complete');
  const [request] = await Promise.all([
    page.waitForRequest(/receipt$/),
    page.getByRole('link', { name: 'View receipt' }).click(),
  ]);
  expect(await request.allHeaders()).not.toHaveProperty('referer');
  await check('receipt', 'Receipt');
  await backend.payflow.checkouts.refund(/chk_\w+/.exec(page.url())[0], keyed());
  await check('refunded', 'Payment returned', page.url());
});

it('the widget links to the receipt, and says when the last one is gone', async () => {
  const shop = await visitShop({
    attributes: 'sku="vase"',
    backendOptions: await shopFiles(),
  });
  const { page, backend, events } = shop;
  const link = page.getByRole('link', { name: 'View receipt' });
  await pay(shop, await shop.openPopup());
  await shop.reported('success');
  const { receiptUrl } = await buyerOf(backend).view(events[0].checkout.id);
  expect(await link.getAttribute('href')).toBe(receiptUrl);
  await shop.button.click();
  await shop.shows('This is sold out, or too few are left. You were not charged.');
  // The receipt of the earlier payment stays.
  expect(await link.count()).toBe(1);
});

it("init's page and the guides' pages are accessible on a phone", async () => {
  const { page, backend } = await openShop();
  await page.setViewportSize(PHONE);
  const guides = ['sell-goods', 'take-donations', 'sell-a-download'].map((name) => [
    name,
    exampleIn(`docs/guides/${name}.md`, 'html', '<script'),
  ]);
  for (const [name, body] of [['init', PAGE], ...guides]) {
    const address = new URL(`/${name}`, backend.url).href;
    await page.route(address, (route) => route.fulfill({ contentType: 'text/html', body }));
    await page.goto(address);
    await page.locator('[part=button]').waitFor();
    // Without this, a phone lays the page out as a desktop would, and shrinks it.
    expect(body, name).toContain('width=device-width');
    await audit(page, name);
  }
});

it.each([
  ['init', 'mug', PAGE, 'Subtotal $19.00'],
  ['sell-goods', 'mug', undefined, 'Before shipping and tax: $19.00'],
  ['sell-a-download', 'field-guide', undefined, '$19.00'],
])("%s shows the sheet's price, and is not charged past it", async (name, sku, own, words) => {
  const sheet = (price) => `sku,name,price,currency\n${sku},Thing,${price},USD\n`;
  const catalog = fileWith('catalog.csv', sheet('19.00'));
  const shop = await openShop({ backendOptions: { catalog } });
  const { page, backend } = shop;
  const body = own ?? exampleIn(`docs/guides/${name}.md`, 'html', '<script');
  const address = new URL('/', backend.url).href;
  await page.route(address, (route) => route.fulfill({ contentType: 'text/html', body }));
  await page.goto(address);
  const shown = async () => (await page.locator('main').innerText()).replace(/\s+/g, ' ');
  await expect.poll(shown).toContain(words);

  writeFileSync(catalog, sheet('29.00'));
  await expect.poll(() => backend.payflow.sheets.catalog.get(sku).price).toBe(2900);
  await page.locator('[part=button]').click();
  await shop.shows('$29.00');
  await expect.poll(shown).toContain(words.replace('19', '29'));
  expect(backend.simulator.exchanges()).toEqual([]);
});
