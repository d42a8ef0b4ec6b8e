import { expect, it } from 'vitest';
import { HOUR } from '../../packages/server/src/core/time.js';
import { buyerOf } from '../support/buyer.js';
import { violationsInBothSchemes } from './axe.fixture.js';
import { holdRequest } from './interception.fixture.js';
import { openShop, visitShop } from './journey.fixture.js';
import { EXPRESS, STANDARD, order, panelOf } from './review.fixture.js';

/** A shop that is light or dark as the buyer's system is, and gives axe nothing to find itself. */
const shopWith = (markup) => `<meta name="viewport" content="width=device-width">
  <style>
    html { background: #fff; color: #222; font-family: system-ui }
    @media (prefers-color-scheme: dark) { html { background: #16181d; color: #e6e6e6; color-scheme: dark } }
  </style>
  <main><h1>Shop</h1>${markup}</main>`;

const button = (attributes = '') => `<payflow-checkout sku="mug" ${attributes}></payflow-checkout>`;

async function audit(page, state) {
  expect.soft(await violationsInBothSchemes(page), state).toEqual([]);
}

/** The part name, or else the tag, of what has the focus inside the widget. */
const focusOf = (page) =>
  page.evaluate(() => {
    const element = document.activeElement.shadowRoot?.activeElement;
    return element && (element.part.value || element.localName);
  });

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Approves in the popup without driving its page, which is PayPal's to make accessible. */
async function approveIn(popup, { simulator }, approval) {
  await popup.waitForURL(/token=/);
  const returnUrl = simulator.approve(popup.url(), approval);
  await popup.evaluate((url) => void setTimeout(() => location.assign(url)), returnUrl);
}

it('has one named native button in every colour', async () => {
  const colors = ['blue', 'gold', 'navy', 'white', 'black'];
  const buttons = [
    ...colors.map((color) => button(`color="${color}" label="pay"`)),
    button('disabled'),
  ];
  const { page, action } = await visitShop({ body: shopWith(buttons.join('<br>')) });
  expect(await action('Pay with PayPal').count()).toBe(colors.length);
  expect(await page.getByRole('button').count()).toBe(buttons.length);
  await audit(page, 'idle');
});

it('goes through a review by keyboard, announcing each step and never losing the focus', async () => {
  const visit = await visitShop({
    body: shopWith(button('user-action="continue"')),
    backendOptions: { priceOrder: () => order },
    routed: true,
  });
  const { page } = visit;
  // A screen reader speaks only for a live region that was there before its text.
  const spoken = await page.getByRole('status').evaluateHandle((region) => {
    const texts = [];
    new MutationObserver(() => texts.push(region.textContent)).observe(region, {
      childList: true,
      subtree: true,
    });
    return texts;
  });
  async function reach(state, text, focus) {
    await visit.shows(text);
    await expect.poll(() => focusOf(page), { message: state }).toBe(focus);
    await audit(page, state);
  }

  let release = visit.hold('set');
  const popup = await visit.openPopup(() => press(page, 'Tab', 'Enter'));
  await reach('opening', 'Opening PayPal', 'button');
  release();
  await reach('waiting', 'Finish your payment', 'button');
  await popup.getByRole('radio').first().waitFor();
  await press(popup, 'Tab', 'Tab');
  await press(popup, 'Enter').catch((error) => {
    if (!popup.isClosed()) throw error;
  });

  await reach('review', 'Check your order', 'review');
  // A key that is still held from PayPal's page must not pay.
  await press(page, 'Enter', 'Tab', 'ArrowDown');
  expect(await focusOf(page)).toBe('input');
  expect(await panelOf(page).locator('[aria-live]').innerText()).toContain(EXPRESS);

  await page.route('**/confirm', (route) => route.abort());
  await press(page, 'Tab');
  expect(await focusOf(page)).toBe('confirm');
  await press(page, 'Space');
  await reach('offline', 'Reconnecting', 'confirm');
  await page.unroute('**/confirm');
  await reach('paid', 'Paid', 'button');

  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
  expect(await spoken.jsonValue()).toEqual(
    expect.arrayContaining([
      'Opening PayPal…',
      'Finish your payment in the PayPal window.',
      'Check your order, then confirm it.',
      'Confirming your payment…',
      `Paid $${EXPRESS}. Thank you.`,
    ]),
  );

  await approveIn(await visit.openPopup(() => press(page, 'Space')), visit, {
    outcome: 'funding-failure',
  });
  await panelOf(page).waitFor();
  // With the window still open, a funding failure would offer to show it, not to open another.
  await expect.poll(() => visit.context.pages().length).toBe(1);
  release = visit.hold('do');
  await press(page, 'Tab', 'Tab', 'Enter');
  await reach('confirming in the panel', 'Confirming', 'confirm');
  release();
  await reach('funding failed', 'Choose another one', 'button');

  await approveIn(await visit.openPopup(() => press(page, 'Tab', 'Enter')), visit);
  await visit.action(`Pay $${STANDARD}`).waitFor();
  await press(page, 'Tab', 'Tab', 'Tab', 'Enter');
  await reach('canceled after a payment', 'Paid $43.50', 'button');
});

it('keeps the focus on the button through the other states', async () => {
  const visit = await visitShop({ body: shopWith(button()), routed: true });
  const { page } = visit;
  async function reach(state, text) {
    await visit.shows(text);
    expect(await focusOf(page), state).toBe('button');
    await audit(page, state);
  }

  await approveIn(await visit.openPopup(() => press(page, 'Tab', 'Space')), visit, {
    outcome: 'decline',
  });
  await reach('declined', 'PayPal declined');

  const release = visit.hold('do');
  await approveIn(await visit.openPopup(() => press(page, 'Tab', 'Enter')), visit, {
    outcome: 'echeck',
  });
  await reach('confirming', 'Confirming');
  release();
  await reach('pending', 'is pending');

  await page.route('**/review.*.js', (route) => route.abort());
  await page.locator('payflow-checkout').evaluate((element) => (element.userAction = 'continue'));
  await approveIn(await visit.openPopup(() => press(page, 'Enter')), visit);
  await visit.action('Review your order').waitFor();
  await reach('review with no panel', 'Check your order');

  const { held } = await holdRequest(page, '**/cancel');
  await press(page, 'Tab', 'Tab', 'Enter');
  await reach('checking', 'Checking');
  await (await held).continue();
  await visit.reported('error', 'pending', 'cancel');
});

it('fits long names into a 320 px screen, in the panel and on the review page', async () => {
  const items = [
    { name: 'Hand-thrown stoneware mug with an ash glaze, one of forty', unitPrice: '1249.50' },
  ];
  const visit = await visitShop({
    body: shopWith(button('user-action="continue"')),
    backendOptions: { priceOrder: () => ({ ...order, items }) },
  });
  const { page, backend } = visit;
  await page.setViewportSize({ width: 320, height: 640 });
  const overflowOf = (box) =>
    box.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);
  await approveIn(await visit.openPopup(), visit, {
    buyer: { email: `${'m'.repeat(60)}@example.com` },
  });
  expect(await overflowOf(panelOf(page))).toBe(0);
  await page.goto(`${backend.url}/checkouts/${visit.calls('set')[0].request.CUSTOM}/review`);
  expect(await overflowOf(page.locator('form'))).toBe(0);
});

it("finds nothing on the backend's pages", async () => {
  const visit = await openShop({ backendOptions: { priceOrder: () => order } });
  const { page, backend, simulator } = visit;
  const buyer = buyerOf(backend);
  async function startByForm(userAction = 'commit') {
    const body = new URLSearchParams({ sku: 'mug', pageUrl: visit.shop.origin, userAction });
    const response = await fetch(`${backend.url}/checkouts`, {
      method: 'POST',
      body,
      redirect: 'manual',
    });
    return response.headers.get('location');
  }
  async function open(url, title) {
    await page.goto(url);
    expect(await page.title()).toBe(title);
    await audit(page, title);
  }

  await open(simulator.approve(await startByForm('continue')), 'Review your order');
  await press(page, 'Tab', 'ArrowDown', 'Tab', 'Enter');
  await page.getByText(`Paid $${EXPRESS}`).waitFor();
  await audit(page, 'Payment complete');

  await open(simulator.approve(await startByForm(), { outcome: 'echeck' }), 'Payment pending');
  await open(simulator.cancel(await startByForm()), 'Payment canceled');
  await open(`${backend.url}/checkouts/unknown/result`, 'This did not work');
  const late = simulator.approve(await startByForm());
  simulator.advanceClock(3 * HOUR);
  await open(late, 'Payment not completed');

  const { id, returnUrl } = await buyer.approve({ mode: 'popup' });
  const release = visit.hold('do');
  const returning = buyer.visit(returnUrl);
  await buyer.view(id, '?seen=open');
  // This page reloads itself, which would cut the audit short.
  await page.route('**/result', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { 'content-type': 'text/html' } });
  });
  await open(`${backend.url}/checkouts/${id}/result`, 'Confirming your payment');
  release();
  await returning;
});
