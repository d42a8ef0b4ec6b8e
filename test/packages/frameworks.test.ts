import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import express from 'express';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { approve, visitShop } from '../browser/journey.fixture.js';
import { continueAtPayPal } from '../browser/review.fixture.js';
import { exampleIn } from '../support/manual.js';
import { checkout, removeFolder, run, temporaryFolder } from './commands.fixture.js';
import { installInto, installTimeout, pack } from './consumer.fixture.js';

/** Installed for this test alone, so that they do not slow the first `npm start`. */
const frameworks = {
  '@types/react': '19.3.4',
  '@types/react-dom': '19.3.0',
  '@vitejs/plugin-vue': '6.1.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
  vue: '3.5.48',
  'vue-tsc': '3.4.3',
};

let scratch, project;

beforeAll(async () => {
  scratch = await temporaryFolder();
  project = join(scratch, 'project');
  // At our own versions, these two are in npm's cache.
  const { packages } = JSON.parse(await readFile(join(checkout, 'package-lock.json'), 'utf8'));
  const tools = ['typescript', 'vite'].map((name) => [
    name,
    packages[`node_modules/${name}`].version,
  ]);
  const { tarball } = await pack('widget', scratch);
  await installInto(project, tarball, { ...frameworks, ...Object.fromEntries(tools) });
  await cp(new URL('frameworks', import.meta.url), project, { recursive: true });
  await writeFile(
    join(project, 'pay-for-cart.tsx'),
    exampleIn('docs/reference/embedding.md', 'tsx', 'waitUntil'),
  );
  await run('npx --no vite build', project);
}, installTimeout);

afterAll(() => removeFolder(scratch));

test('JSX, Vue templates and listeners are type-checked', { timeout: installTimeout }, async () => {
  expect(await run('npx --no vue-tsc', project).catch((error) => error.message)).toBe('');
});

test.each([
  ['React', 'popup', 'react.html'],
  ['hydrated React', 'redirect', 'react.html?hydrate'],
  ['Vue', 'popup', 'vue.html'],
  ['Vue', 'redirect', 'vue.html'],
])('a %s app sells its cart once, by %s', async (_name, mode, path) => {
  const middleware = [express.static(join(project, 'dist'))];
  const visit = await visitShop({ backendOptions: { middleware, allowedOrigins: undefined } });
  const { page, button } = visit;
  const warnings = [];
  page.on('console', (message) => {
    if (['warning', 'error'].includes(message.type())) warnings.push(message.text());
  });
  await page.goto(`${visit.backend.url}/${path}`);
  await visit.action('One more').click();
  await page.locator('payflow-checkout').evaluate((element, to) => (element.mode = to), mode);

  const paypal = mode === 'popup' ? await visit.openPopup() : await button.click().then(() => page);
  await continueAtPayPal(paypal);
  await visit.action('Pay $25.00').click();

  await expect.poll(() => page.locator('#receipts').textContent()).toBe('25.00');
  await expect.poll(() => button.evaluate(({ disabled }) => disabled)).toBe(true);
  expect(visit.charges()).toEqual(['25.00 USD']);
  expect(warnings).toEqual([]);
});

test("the manual's React example pays for the order that the shop makes at the click", async () => {
  const orderSecret = 's'.repeat(32);
  let answer;
  const mayAnswer = new Promise((resolve) => (answer = resolve));
  const shop = express.Router().post('/orders', express.json(), async ({ body }, response) => {
    await mayAnswer;
    const items = [{ name: 'Mug', unitPrice: '10.00', quantity: body.quantity }];
    response.send(await signOrder({ reference: 'A-1', currency: 'USD', items }, orderSecret));
  });
  const middleware = [shop, express.static(join(project, 'dist'))];
  const visit = await visitShop({
    backendOptions: { path: '', middleware, orderSecret, allowedOrigins: undefined },
  });
  await visit.page.goto(`${visit.backend.url}/react-order.html`);
  await visit.page
    .locator('payflow-checkout')
    .evaluate((element) => (element.endpoint = location.origin));
  await visit.action('One more').click();
  await visit.action('One more').click();

  const popup = await visit.openPopup();
  await visit.shows('Opening PayPal');
  expect(visit.calls('set')).toEqual([]);
  answer();
  await approve(popup);
  await visit.reported('success');
  expect(visit.charges()).toEqual(['30.00 USD']);
});
