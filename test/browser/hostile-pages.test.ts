import { fileURLToPath } from 'node:url';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startShop } from '../support/shop.js';
import { approve, payButton, visitShop } from './journey.fixture.js';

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
  const visit = await visitShop({ body: '', backendOptions: { middleware: [site] } });
  await visit.page.goto(`${visit.backend.url}/shop`);
  return visit;
}

async function reachReview(visit) {
  const popup = await visit.openPopup();
  await popup.getByRole('button', { name: 'Continue', exact: true }).waitFor();
  await fetch(visit.simulator.approve(popup.url()));
}

describe('under a strict content security policy', () => {
  it('a popup pays with no Trusted Types policy at all', async () => {
    const visit = await visitUnderPolicy(`${STRICT} 'none'`, '');
    const complaints = [];
    visit.context.on('console', (message) => {
      if (/Security Policy|Trusted/.test(message.text())) complaints.push(message.text());
    });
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
    await reachReview(visit);
    await visit.page.locator('[part=confirm]').click();
    await visit.reported('success');
    expect(await visit.page.evaluate(() => window.litHtmlVersions.length)).toBe(script ? 2 : 1);
  });

  it("a review panel that may not load gives way to the backend's review page", async () => {
    const visit = await visitUnderPolicy(`${STRICT} 'none'`, 'user-action="continue"');
    // This violation is the point of the test.
    await visit.page.evaluate(() => (window.reportFault = () => undefined));
    await reachReview(visit);
    await visit.action('Review your order').click();
    await visit.action('Confirm and pay').click();
    await expect.poll(visit.charges).toEqual(['12.50 USD']);
  });
});

describe('in a frame on another origin', () => {
  const SANDBOX = 'allow-scripts allow-same-origin';

  async function visitFramed(sandbox, attributes = '') {
    const visit = await visitShop({ attributes: `sku="mug" ${attributes}` });
    const portal = await startShop();
    onTestFinished(portal.close);
    portal.serve(
      `<iframe src="${visit.shop.origin}" ${sandbox && `sandbox="${sandbox}"`}></iframe>`,
    );
    await visit.page.goto(portal.origin.replace('localhost', '127.0.0.1'));
    const frame = visit.page.frames()[1];
    return { ...visit, frame, click: () => frame.locator('[part=button]').click() };
  }

  it.each(['', `${SANDBOX} allow-popups allow-popups-to-escape-sandbox`])(
    'a popup pays, under sandbox "%s"',
    async (sandbox) => {
      const visit = await visitFramed(sandbox);
      const popup = await visit.openPopup(visit.click);
      await approve(popup);
      await visit.reported('success');
      await expect.poll(() => popup.isClosed()).toBe(true);
      expect(visit.frame.url()).toBe(`${visit.shop.origin}/`);
    },
  );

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

it('reports once when a router leaves mid-checkout, and later renders a new button', async () => {
  const visit = await visitShop();
  const popup = await visit.openPopup();
  await payButton(popup).waitFor();
  const html = await visit.page.evaluate(() => document.body.innerHTML);
  const go = (...route) =>
    visit.page.evaluate(([path, content]) => {
      history.pushState({}, '', path);
      document.body.innerHTML = content;
    }, route);
  await go('/help', 'Help');
  await approve(popup);
  await expect.poll(visit.charges).toEqual(['12.50 USD']);
  expect(visit.outcomes()).toEqual([]);
  await go('/', html);
  await visit.shows('Paid');
  await visit.reported('success');
});

it('offers another try when the backend is down at the click', async () => {
  let isDown = true;
  const outage = (request, _response, next) =>
    isDown && request.method === 'POST' ? request.socket.destroy() : next();
  const visit = await visitShop({ backendOptions: { middleware: [outage] } });
  await visit.button.click();
  await visit.reported('error');
  expect(visit.events[0].code).toBe('network_error');
  await expect.poll(() => visit.context.pages().length).toBe(1);
  isDown = false;
  await approve(await visit.openPopup(() => visit.action('Try again').click()));
  await visit.reported('error', 'success');
});

it('locks while the network is gone, and then reports the payment made meanwhile', async () => {
  let isCut = false;
  const sockets = new Set();
  const network = (request, _response, next) => {
    // Only the widget's requests name an origin.
    if (!request.headers.origin) return next();
    sockets.add(request.socket);
    return isCut ? request.socket.destroy() : next();
  };
  const visit = await visitShop({ backendOptions: { middleware: [network] } });
  const popup = await visit.openPopup();
  await payButton(popup).waitFor();
  isCut = true;
  for (const socket of sockets) socket.destroy();
  await visit.shows('Reconnecting');
  await approve(popup);
  await expect.poll(() => popup.isClosed()).toBe(true);
  await visit.button.click({ force: true });
  expect(visit.outcomes()).toEqual([]);
  isCut = false;
  await visit.reported('success');
  expect(visit.calls('set')).toHaveLength(1);
  expect(visit.charges()).toEqual(['12.50 USD']);
});

it('before a click, fetches only its script and language, and stores nothing', async () => {
  const { page, context, backend, button } = await visitShop({ attributes: 'sku="mug" lang="de"' });
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));
  await page.reload();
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
