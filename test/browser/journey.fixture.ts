import { expect, onTestFinished } from 'vitest';
import { startBackend } from '../support/backend.js';
import { startShop } from '../support/shop.js';
import { keepIntercepting } from './interception.fixture.js';
import { openTab } from './tab.fixture.js';

/**
 * A buyer with a blank tab, and a shop with a backend and a simulator of its own. A test that calls
 * `page.route()` sets `routed`, which also turns the browser's cache off. Other options are the tab's.
 */
export async function openShop({
  attributes = 'sku="mug"',
  body = `<payflow-checkout ${attributes}></payflow-checkout>`,
  headers,
  backendOptions,
  routed = false,
  ...tabOptions
} = {}) {
  const shop = await startShop();
  const backend = await startBackend({
    allowedOrigins: [shop.origin],
    ...backendOptions,
  });
  onTestFinished(() => Promise.all([backend.close(), shop.close()]));
  const { context, page, events } = await openTab(tabOptions);
  shop.serve(`<script src="${backend.url}/widget.js" async></script>${body}`, headers);
  if (routed) await keepIntercepting(page);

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

/** The same, with the buyer on the shop's page. */
export async function visitShop({ path = '/', ...options } = {}) {
  const visit = await openShop(options);
  await visit.page.goto(visit.shop.origin + path);
  if (!(await visit.page.evaluate(() => !!customElements.get('payflow-checkout')))) {
    throw new Error('The backend did not serve widget.js. Run "npm run build" first.');
  }
  return visit;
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
