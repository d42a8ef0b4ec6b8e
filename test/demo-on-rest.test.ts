import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openTab } from './browser/tab.fixture.js';
import { checkout } from './packages/commands.fixture.js';
import { startDemo } from './packages/demo-command.fixture.js';
import { emptyFolder } from './support/command.js';

const bin = join(checkout, 'packages/server/bin/payflow-checkout.js');

test('the demo on REST offers what REST has, sells, shows its calls and gets its webhooks', async () => {
  const demo = await startDemo(`node "${bin}" demo --gateway rest --port 0`, await emptyFolder());
  onTestFinished(demo.stop);
  const { page } = await openTab();
  await page.goto(demo.url);

  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.locator('#single [part=button]').click(),
  ]);
  await popup
    .getByRole('button', { name: 'Pay Now' })
    .click({ noWaitAfter: true })
    .catch((error) => {
      // A popup can be done and gone before the click is acknowledged.
      if (!popup.isClosed()) throw error;
    });
  await page.locator('#single').getByText('Paid $24.00').waitFor();
  expect(await page.locator('#club').innerText()).toContain('need the Payflow gateway');
  expect(await page.locator('#club [part=button]').isVisible()).toBe(false);
  expect(await page.getByText('Monthly').isVisible()).toBe(false);

  const panel = page.locator('#exchanges');
  await expect.poll(() => panel.textContent()).toMatch(/Pay order\s+201 COMPLETED/);
  expect(await panel.textContent()).toContain('POST /v2/checkout/orders');
  expect(await panel.textContent()).toContain('"access_token": "***"');
  expect(await panel.textContent()).not.toContain('simulator-client');

  const [sale] = await (await fetch(`${demo.simulatorUrl}/control/ledger`)).json();
  await fetch(`${demo.simulatorUrl}/control/refund`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ ppref: sale.ppref }),
  });
  await page.goto(`${demo.url}/desk`);
  const orders = `${demo.backendUrl}/desk/admin/checkouts`;
  await expect
    .poll(async () => (await (await page.request.get(orders)).json()).data)
    .toMatchObject([{ gateway: 'rest', status: 'refunded' }]);
});
