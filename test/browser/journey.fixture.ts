import { expect, onTestFinished } from 'vitest';
import { startBackend } from '../support/backend.js';
import { sharedBrowser } from '../support/browser.js';
import { startShop } from '../support/shop.js';
import { keepIntercepting } from './interception.fixture.js';

/** Runs in every page and window, before their own scripts. */
function reportToTest() {
  for (const name of ['success', 'pending', 'cancel', 'error']) {
    document.addEventListener(`payflow-${name}`, ({ detail, target }) =>
      window.reportEvent({ name, button: target.id, ...detail }),
    );
  }
  document.addEventListener('securitypolicyviolation', (event) =>
    window.reportFault(`${event.violatedDirective} blocked ${event.blockedURI}`),
  );
}

/**
 * A buyer on a shop page, with a backend and a simulator of their own. The test fails if any page
 * has an uncaught error or breaks its content security policy. A test that calls `page.route()` sets
 * `routed`, which also turns the browser's cache off.
 */
export async function visitShop({
  attributes = 'sku="mug"',
  body = `<payflow-checkout ${attributes}></payflow-checkout>`,
  path = '/',
  headers,
  backendOptions,
  contextOptions,
  routed = false,
} = {}) {
  const [events, faults] = [[], []];
  const shop = await startShop();
  const backend = await startBackend({
    allowedOrigins: [shop.origin],
    ...backendOptions,
  });
  const browser = await sharedBrowser();
  const context = await browser.newContext(contextOptions);
  onTestFinished(async () => {
    await context.close();
    await Promise.all([backend.close(), shop.close()]);
    expect(faults).toEqual([]);
  });

  // Below the test's own limit, so that a failure names the step that hung.
  context.setDefaultTimeout(30_000);
  context.on('weberror', (error) => faults.push(error.error().message));
  await context.exposeFunction('reportEvent', (event) => events.push(event));
  await context.exposeFunction('reportFault', (fault) => faults.push(fault));
  await context.addInitScript(reportToTest);
  shop.serve(`<script src="${backend.url}/widget.js" async></script>${body}`, headers);
  const page = await context.newPage();
  if (routed) await keepIntercepting(page);
  await page.goto(shop.origin + path);
  if (!(await page.evaluate(() => !!customElements.get('payflow-checkout')))) {
    throw new Error('The backend did not serve widget.js. Run "npm run build" first.');
  }

  const { simulator } = backend;
  const button = page.locator('[part=button]');
  const outcomes = () => events.map(({ name }) => name);
  return {
    shop,
    backend,
    simulator,
    context,
    page,
    button,
    events,
    outcomes,
    calls: (name) => simulator.exchanges().filter(({ call }) => call === name),
    charges: () => simulator.ledger().map(({ amount, currency }) => `${amount} ${currency}`),
    action: (name) => page.getByRole('button', { name, exact: true }),
    shows: (text) => page.getByRole('status').filter({ hasText: text }).waitFor(),
    /** Waits until the page has had exactly these outcome events. */
    reported: (...names) => expect.poll(outcomes).toEqual(names),
    async openPopup(click = () => button.click()) {
      const [popup] = await Promise.all([context.waitForEvent('page'), click()]);
      return popup;
    },
    /** Stops the next such gateway call until the returned function is called. */
    hold(call, fault) {
      let release;
      const until = new Promise((resolve) => (release = resolve));
      simulator.script({ call, hold: { at: 'before', until }, ...fault });
      return release;
    },
  };
}

export const payButton = (paypal) => paypal.getByRole('button', { name: 'Pay Now' });

async function press(paypal, button) {
  await button.waitFor();
  // The backend holds the return while a payment is in doubt, and tests go on meanwhile.
  await button.click({ noWaitAfter: true }).catch((error) => {
    // A popup can be done and gone before the click is acknowledged.
    if (!paypal.isClosed()) throw error;
  });
}

export async function approve(paypal, outcome = 'pay') {
  await paypal.locator(`input[value="${outcome}"]`).check();
  await press(paypal, payButton(paypal));
}

export const cancelAtPayPal = (paypal) =>
  press(paypal, paypal.getByRole('button', { name: 'Cancel and return' }));

/** Approves and returns in the buyer's place, which is quicker than PayPal's page. */
export async function pay({ simulator }, popup) {
  await popup.waitForURL(/token=/, { waitUntil: 'commit' });
  await (await fetch(simulator.approve(popup.url()))).text();
}

/** Collects the page's console warnings from now on. */
export function warningsOf({ page }) {
  const warnings = [];
  page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  return warnings;
}
