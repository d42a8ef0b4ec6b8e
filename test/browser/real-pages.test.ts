import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { approve, openShop, pay, visitShop } from './journey.fixture.js';

const MUG = '<payflow-checkout sku="mug"></payflow-checkout>';
const library = (name) =>
  `<script>${readFileSync(createRequire(import.meta.url).resolve(name), 'utf8')}</script>`;

async function expectOneMug(visit) {
  await visit.reported('success');
  expect(visit.charges()).toEqual(['12.50 USD']);
}

it.each([
  ['popup', '/thanks?from=shop#top'],
  ['redirect', '/'],
])(
  'gives success-url the id after a %s, where a button reports nothing more',
  async (mode, path) => {
    const visit = await visitShop({ attributes: `sku="mug" mode="${mode}" success-url="${path}"` });
    const { page } = visit;
    if (mode === 'popup') await pay(visit, await visit.openPopup());
    else await visit.button.click().then(() => approve(page));
    await visit.reported('success');
    const { id } = visit.events[0].checkout;
    const url = new URL(path, visit.shop.origin);
    url.searchParams.append('payflow_checkout', id);
    await expect.poll(() => visit.page.getByRole('status').textContent()).toBe('');
    await page.waitForURL(url.href);
    await page.reload();
    await page.locator('[part=button][aria-disabled=false]').waitFor();
    expect(page.url()).toBe(url.href);
    await expectOneMug(visit);
  },
);

it.each(['popup', 'redirect'])(
  'completes a %s whose return a service worker answers',
  async (mode) => {
    const shell = `<!doctype html><html lang="en-US"><script src="/widget.js"></script>
    <payflow-checkout sku="mug" mode="${mode}"></payflow-checkout>`;
    const worker = `addEventListener('fetch', (event) => event.request.mode === 'navigate' && event.respondWith(
    new Response(${JSON.stringify(shell)}, { headers: { 'Content-Type': 'text/html' } })))`;
    const shop = express
      .Router()
      .get('/worker.js', (_, response) => response.type('js').send(worker))
      .get('/', (_, response) => response.send(shell));
    const visit = await openShop({ backendOptions: { path: '', middleware: [shop] } });
    const { page } = visit;
    await page.goto(visit.backend.url);
    await page.evaluate(async () => {
      await navigator.serviceWorker.register('/worker.js');
      await navigator.serviceWorker.ready;
    });
    const paypal =
      mode === 'popup' ? await visit.openPopup() : await visit.button.click().then(() => page);
    const returned = visit.context.waitForEvent('response', (response) =>
      response.url().includes('/return?'),
    );
    await approve(paypal);
    expect((await returned).fromServiceWorker()).toBe(true);
    await visit.shows('Paid');
    await expect.poll(() => visit.context.pages().length).toBe(1);
    await expectOneMug(visit);
  },
);

it('validates, follows its fieldset and reviews without what Safari 15 lacks', async () => {
  const visit = await openShop();
  const { page } = visit;
  await page.addInitScript(() => {
    delete HTMLElement.prototype.attachInternals;
    delete ShadowRoot.prototype.adoptedStyleSheets;
    delete Document.prototype.adoptedStyleSheets;
    delete CSSStyleSheet.prototype.replaceSync;
    delete Array.prototype.at;
    delete Object.hasOwn;
    const define = customElements.define.bind(customElements);
    customElements.define = (name, type) =>
      define(name, Object.assign(type, { formAssociated: false }));
  });
  visit.shop.serve(`<script src="${visit.backend.url}/widget.js"></script>
    <form><input name="quantity" required><fieldset disabled>
    <payflow-checkout sku="mug" from-form user-action="continue"></payflow-checkout></fieldset></form>`);
  await page.goto(visit.shop.origin);
  expect(await visit.button.evaluate((button) => [button.disabled, button.offsetHeight])).toEqual([
    true,
    48,
  ]);
  await page.evaluate(() => (document.querySelector('fieldset').disabled = false));
  await visit.button.click();
  await page.keyboard.type('1');
  await pay(visit, await visit.openPopup());
  const confirm = visit.action('Pay $12.50');
  expect(await confirm.evaluate((button) => getComputedStyle(button).fontWeight)).toBe('600');
  await confirm.click();
  await expectOneMug(visit);
});

it('is one tab stop at the end of a focus trap, and takes focus()', async () => {
  const visit = await visitShop({
    body: `${library('tabbable/dist/index.umd.min.js')}${library('focus-trap/dist/focus-trap.umd.min.js')}
      <aside><button>Close</button>${MUG}</aside><a href="#">Outside</a>`,
  });
  const { page } = visit;
  const focused = () =>
    page.evaluate(() => (document.activeElement.shadowRoot ?? document).activeElement?.textContent);
  await page.evaluate(
    () => void (window.trap = window.focusTrap.createFocusTrap('aside').activate()),
  );
  await expect.poll(focused).toBe('Close');
  const stops = [];
  for (const key of ['Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab']) {
    await page.keyboard.press(key);
    stops.push(await focused());
  }
  expect(stops).toEqual(['PayPal Checkout', 'Close', 'PayPal Checkout', 'Close']);

  await page.evaluate(() => {
    window.trap.deactivate({ returnFocus: false });
    const options = { tabbableOptions: { getShadowRoot: true }, delayInitialFocus: false };
    window.focusTrap.createFocusTrap('aside', options).activate();
  });
  for (const stop of ['PayPal Checkout', 'Close']) {
    await page.keyboard.press('Tab');
    expect(await focused()).toBe(stop);
  }
  await page.evaluate(() => document.querySelector('payflow-checkout').focus());
  await pay(visit, await visit.openPopup(() => page.keyboard.press('Enter')));
  await expectOneMug(visit);
});

describe("an optimiser's copy of the script", () => {
  async function visitCopy(path, attributes) {
    const visit = await openShop();
    const { backend, page } = visit;
    await page.route('**/cache/**', async (route) =>
      route.request().url().endsWith(path)
        ? route.fulfill({ response: await route.fetch({ url: `${backend.url}/widget.js` }) })
        : route.fulfill({ status: 404 }),
    );
    await page.route(`${visit.shop.origin}/payflow/**`, async (route) => {
      const url = route.request().url().replace(`${visit.shop.origin}/payflow`, backend.url);
      await route.fulfill({ response: await route.fetch({ url }) }).catch(() => {});
    });
    visit.shop.serve(`<script src="${path}"></script>
      <payflow-checkout sku="mug" user-action="continue" ${attributes(backend)}></payflow-checkout>`);
    await page.goto(visit.shop.origin);
    await pay(visit, await visit.openPopup());
    await visit.action('Pay $12.50').click();
    await visit.reported('success');
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    return visit.charges();
  }

  it('under another name uses /payflow', async () => {
    expect(await visitCopy('/cache/min/all.js', () => '')).toEqual(['12.50 USD']);
  });

  it('under its own name gets the panel from the endpoint', async () => {
    const charges = await visitCopy('/cache/widget.js', ({ url }) => `endpoint="${url}"`);
    expect(charges).toEqual(['12.50 USD']);
  });
});

it('pays from a srcdoc frame', async () => {
  const visit = await visitShop({ body: '<iframe></iframe>' });
  const srcdoc = `<script src="${visit.backend.url}/widget.js"></script>${MUG}`;
  await visit.page.locator('iframe').evaluate((frame, html) => (frame.srcdoc = html), srcdoc);
  const frame = visit.page.frameLocator('iframe');
  await pay(visit, await visit.openPopup(() => frame.locator('[part=button]').click()));
  await frame.getByText('Paid $12.50').waitFor();
  expect(visit.charges()).toEqual(['12.50 USD']);
});
