import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { violationsInBothSchemes } from './browser/axe.fixture.js';
import { openTab } from './browser/tab.fixture.js';
import { checkout, removeFolder, temporaryFolder } from './packages/commands.fixture.js';
import { startDemo } from './packages/demo-command.fixture.js';

const command = `node "${join(checkout, 'packages/server/bin/payflow-checkout.js')}" demo --port 0`;

/** Runs in the page: the attributes of the live button, and of the one on the clipboard. */
async function liveAndCopied() {
  const copied = new DOMParser().parseFromString(await navigator.clipboard.readText(), 'text/html');
  return [document, copied].map((page) => {
    const { attributes } = page.querySelector('payflow-checkout');
    return Object.fromEntries([...attributes].map(({ name, value }) => [name, value]));
  });
}

test('the playground sets every attribute, copies the button that it shows, and sells', async () => {
  const folder = await temporaryFolder();
  onTestFinished(() => removeFolder(folder));
  const demo = await startDemo(command, folder);
  onTestFinished(() => demo.stop());
  const { page } = await openTab({
    contextOptions: {
      viewport: { width: 320, height: 640 },
      permissions: ['clipboard-read', 'clipboard-write'],
    },
  });
  const field = (name) => page.getByLabel(name, { exact: true });
  await page.goto(demo.url);
  await page.getByRole('link', { name: 'playground' }).click();
  await page.waitForURL('**/playground.html');

  const offered = [];
  for (const way of ['sku', 'items', 'amount', 'order-url', 'from-form', 'order']) {
    await field('Priced by').selectOption(way);
    offered.push(...(await page.locator('#controls code').allTextContents()));
  }
  const declared = await page.evaluate("customElements.get('payflow-checkout').observedAttributes");
  expect(offered).toEqual(expect.arrayContaining(declared));
  await expect.poll(() => field('order').inputValue()).not.toBe('');

  const texts = `{"paid":"It's <b>{amount}</b> &amp; \\"thanks\\""}`;
  await field('texts').fill(texts);
  await field('mode').selectOption('redirect');
  await field('lang').selectOption('de');
  await field('A dark page').check();
  await field('--payflow-width').fill('100%');
  await field('--payflow-height').fill('calc(40px');
  await field('--payflow-radius').fill('12px');
  await page.getByText('Not a CSS height').waitFor();
  await page.getByRole('button', { name: 'Copy the snippet' }).click();
  await page.getByText('Copied.').waitFor();
  const order = await field('order').inputValue();
  const expected = { order, texts, mode: 'redirect', lang: 'de', style: '--payflow-radius: 12px' };
  expect(await page.evaluate(liveAndCopied)).toEqual([expected, expected]);

  await page.locator('[part=button]').click();
  await page.getByRole('button', { name: 'Pay Now' }).click();
  await page.locator('#preview').getByText(`It's <b>55,00 $</b> &amp; "thanks"`).waitFor();
  expect(await page.locator('#events summary').textContent()).toContain('payflow-success');
  const ledger = await (await fetch(`${demo.simulatorUrl}/control/ledger`)).json();
  expect(ledger).toMatchObject([{ type: 'sale', amount: '55.00' }]);

  await page.getByRole('button', { name: 'Reset everything' }).click();
  async function pay(amount) {
    const [popup] = await Promise.all([
      page.waitForEvent('popup'),
      page.locator('[part=button]').click(),
    ]);
    await popup.getByRole('button', { name: 'Pay Now' }).click({ noWaitAfter: true });
    await page.locator('#preview').getByText(`Paid ${amount}`).waitFor();
  }
  await field('Priced by').selectOption('from-form');
  await page.locator('#preview').getByLabel('Quantity').fill('3');
  await pay('$72.00');
  await field('Priced by').selectOption('order-url');
  await pay('$55.00');
  await field('Priced by').selectOption('from-form');
  expect(await page.locator('#snippet').textContent()).toMatch(
    /<form>.*"sku".*from-form.*<\/form>/s,
  );

  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
  expect(await violationsInBothSchemes(page)).toEqual([]);
});
