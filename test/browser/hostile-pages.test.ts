import { fileURLToPath } from 'node:url';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startShop } from '../support/shop.js';
import { approve, openShop, pay, visitShop } from './journey.fixture.js';

const LIT = fileURLToPath(new URL('../../node_modules/lit-html', import.meta.url));
const STRICT = "default-src 'self'; require-trusted-types-for 'script'; trusted-types";

/** A page on the backend's own origin, as `default-src 'self'` needs. */
async function visitUnderPolicy(policy, attributes, more = '') {
  const site = express
    .Router()
    .use((_request, response, next) => {
      response.set('Content-Security-Policy', policy);
      next();
    })
    .use('/lit', express.static(LIT))
    .get('/shop', (_request, response) => {
      response.send(`<!doctype html><html lang="en"><title>Shop</title>${more}
        <script src="widget.js" async></script>
        <payflow-checkout sku="mug" ${attributes}></payflow-checkout>`);
    });
  const visit = await openShop({ backendOptions: { middleware: [site] } });
  await visit.page.goto(`${visit.backend.url}/shop`);
  return visit;
}

describe('under a strict content security policy', () => {
  it('a popup pays with no Trusted Types policy at all', async () => {
    const visit = await visitUnderPolicy(`${STRICT} 'none'`, '');
    const complaints = [];
    const listen = (page) =>
      page.on('console', (message) => {
        if (/Security Policy|Trusted/.test(message.text())) complaints.push(message.text());
      });
    listen(visit.page).on('popup', listen);
    expect((await visit.button.boundingBox()).height).toBe(48);
    const release = visit.hold('set');
    const popup = await visit.openPopup();
    expect(await popup.evaluate(() => getComputedStyle(document.body).textAlign)).toBe('center');
    release();
    await approve(popup);
    await visit.reported('success');
    await expect.poll(() => popup.isClosed()).toBe(true);
    expect(complaints).toEqual([]);
  });

  it.each([
    ["with only Lit's policy", 'lit-html', ''],
    [
      "beside the page's own Lit",
      "lit-html 'allow-duplicates'",
      '<script type="module" src="lit/lit-html.js"></script>',
    ],
  ])('the review panel works %s', async (_, names, script) => {
    const visit = await visitUnderPolicy(`${STRICT} ${names}`, 'user-action="continue"', script);
    await pay(visit, await visit.openPopup());
    await visit.page.locator('[part=confirm]').click();
    await visit.reported('success');
    expect(await visit.page.evaluate(() => window.litHtmlVersions.length)).toBe(script ? 2 : 1);
  });

  it("a review panel that may not load gives way to the backend's review page", async () => {
    const visit = await visitUnderPolicy(`${STRICT} 'none'`, 'user-action="continue"');
    // This violation is the point of the test.
    await visit.page.evaluate(() => (window.reportFault = () => undefined));
    await pay(visit, await visit.openPopup());
    await visit.action('Review your order').click();
    await visit.action('Confirm and pay').click();
    await expect.poll(visit.charges).toEqual(['12.50 USD']);
  });
});

describe('in a frame on another origin', () => {
  const SANDBOX = 'allow-scripts allow-same-origin';

  async function visitFramed(sandbox, attributes = '') {
    const visit = await openShop({ attributes: `sku="mug" ${attributes}`, full: true });
    const portal = await startShop();
    onTestFinished(portal.close);
    portal.serve(`<iframe src="${visit.shop.origin}" sandbox="${sandbox}"></iframe>`);
    await visit.page.goto(portal.origin.replace('localhost', '127.0.0.1'));
    const frame = visit.page.frames()[1];
    return { ...visit, frame, click: () => frame.locator('[part=button]').click() };
  }

  it('a popup pays if the sandbox allows it', async () => {
    const visit = await visitFramed(`${SANDBOX} allow-popups allow-popups-to-escape-sandbox`);
    const popup = await visit.openPopup(visit.click);
    await approve(popup);
    await visit.reported('success');
    await expect.poll(() => popup.isClosed()).toBe(true);
    expect(visit.frame.url()).toBe(`${visit.shop.origin}/`);
  });

  it('the whole tab goes to PayPal if popups are forbidden', async () => {
    const visit = await visitFramed(`${SANDBOX} allow-top-navigation-by-user-activation`);
    await visit.click();
    await approve(visit.page);
    await visit.reported('success');
    expect(visit.page.url()).toBe(`${visit.shop.origin}/`);
  });

  it('a sandbox that forbids both gets an error, and leaves nothing to pay', async () => {
    const visit = await visitFramed(SANDBOX, 'cancel-url="/canceled"');
    const created = visit.page.waitForResponse(/checkouts$/);
    await visit.click();
    const { redirectUrl } = await (await created).json();
    await visit.reported('error');
    expect(visit.events).toMatchObject([{ code: 'blocked', checkout: { status: 'canceled' } }]);
    await fetch(visit.simulator.approve(redirectUrl));
    expect(visit.charges()).toEqual([]);
    expect(visit.frame.url()).toBe(`${visit.shop.origin}/`);
  });
});

it('works two shadow roots deep, with storage blocked', async () => {
  const visit = await visitShop({
    body: `<div id="app"><template shadowrootmode="open"><div><template shadowrootmode="open">
        <payflow-checkout sku="mug" mode="redirect"></payflow-checkout>
      </template></div></template></div>
      <script>
        const get = () => { throw new DOMException('Blocked', 'SecurityError'); };
        for (const name of ['localStorage', 'sessionStorage', 'indexedDB'])
          Object.defineProperty(window, name, { get });
        Object.defineProperty(document, 'cookie', { get, set: get });
      </script>`,
  });
  await visit.button.click();
  await approve(visit.page);
  await visit.reported('success');
  expect(visit.events[0].button).toBe('app');
});

it('before a click, fetches only its script and language, and stores nothing', async () => {
  const { shop, page, context, backend, button } = await openShop({
    attributes: 'sku="mug" lang="de"',
  });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(shop.origin);
  await button.hover();
  await button.focus();
  await page.waitForLoadState('networkidle');
  expect(requests).toEqual([page.url(), `${backend.url}/widget.js`, `${backend.url}/locales/de`]);
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => [sessionStorage.length, history.state])).toEqual([0, null]);

  // Either of these can keep a page out of the back-forward cache.
  const session = await context.newCDPSession(page);
  const { result } = await session.send('Runtime.evaluate', {
    expression: 'Object.keys(getEventListeners(window))',
    includeCommandLineAPI: true,
    returnByValue: true,
  });
  expect(result.value.filter((type) => /pageshow|unload/.test(type))).toEqual(['pageshow']);
});
