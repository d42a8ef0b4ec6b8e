import { describe, expect, it } from 'vitest';
import { ON_PAYFLOW, tokenOf } from '../support/gateway.js';
import { approve, visitShop } from './journey.fixture.js';
import {
  STANDARD,
  continueAtPayPal,
  order as sample,
  panelOf,
  pickExpress,
} from './review.fixture.js';

// Express adds under 15% here. For more, REST sends the buyer to approve the payment again.
const [standard, express] = sample.shippingOptions;
const order = { ...sample, shippingOptions: [standard, { ...express, amount: '8.00' }] };
const EXPRESS = '40.50';

const attributes = 'sku="mug" user-action="continue"';

function visitWith({ backendOptions, ...options } = {}) {
  return visitShop({
    attributes,
    backendOptions: { priceOrder: () => order, ...backendOptions },
    ...options,
  });
}

async function reachReview(visit, outcome) {
  await continueAtPayPal(await visit.openPopup(), outcome);
  await panelOf(visit.page).waitFor();
}

it('reviews after a popup, loads the panel only then, and charges the option picked once', async () => {
  const visit = await visitWith({
    headers: { 'Content-Security-Policy': "require-trusted-types-for 'script'; style-src 'none'" },
  });
  const { page } = visit;
  const loads = [];
  page.on('request', (request) => request.url().includes('/review.') && loads.push(request));
  const popup = await visit.openPopup();
  await visit.shows('Finish your payment');
  expect(loads).toEqual([]);
  await continueAtPayPal(popup);

  await visit.action(`Pay $${STANDARD}`).waitFor();
  await expect.poll(() => popup.isClosed()).toBe(true);
  expect(await panelOf(page).innerText()).toMatch(
    /Test Buyer.*buyer@example\.com.*1 Main St.*United States.*Stoneware mug ×\s2\s+\$25\.00.*Discount\s+-\$3\.00/s,
  );
  expect(visit.calls('do')).toEqual([]);

  await pickExpress(page);
  const release = visit.hold('do');
  await visit.action(`Pay $${EXPRESS}`).dblclick();
  await visit.shows('Confirming');
  // While the money moves, the panel keeps showing what is being charged.
  await page.getByRole('radio', { name: 'Standard' }).click({ force: true });
  expect(await page.getByRole('radio', { name: 'Express' }).isChecked()).toBe(true);
  release();
  await visit.shows(`Paid $${EXPRESS}`);
  await visit.reported('success');
  expect(visit.calls('do')).toHaveLength(1);
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
  expect(loads).toHaveLength(1);
  expect(await panelOf(page).count()).toBe(0);
});

it('reviews after a redirect and a reload', async () => {
  const visit = await visitWith({ attributes: `${attributes} mode="redirect"` });
  await visit.button.click();
  await continueAtPayPal(visit.page);
  await panelOf(visit.page).waitFor();
  await visit.page.reload();
  await visit.action(`Pay $${STANDARD}`).click();
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${STANDARD} USD`]);
  expect(await visit.page.evaluate(() => location.search)).toBe('');
});

it('reviews after a popup and a reload, and cancels for good', async () => {
  const visit = await visitWith();
  await reachReview(visit);
  await visit.page.reload();
  await panelOf(visit.page).getByRole('button', { name: 'Cancel' }).click();
  await visit.shows('Payment canceled');
  await visit.reported('cancel');
  expect(await visit.page.getByText('1 Main St').count()).toBe(0);
  expect(visit.calls('do')).toEqual([]);
});

it('pays once when the answer to Pay is lost', async () => {
  const visit = await visitWith({ routed: true });
  await reachReview(visit);
  await pickExpress(visit.page);
  const loseAnswer = async (route) => {
    await route.fetch();
    await route.abort();
  };
  await visit.page.route('**/confirm', loseAnswer, { times: 1 });
  await visit.action(`Pay $${EXPRESS}`).click();
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
});

it('reviews again after a funding failure', async () => {
  const visit = await visitWith();
  await reachReview(visit, 'funding-failure');
  // With the window still open, the widget would offer to show it, not to open another.
  await expect.poll(() => visit.context.pages().length).toBe(1);
  await pickExpress(visit.page);
  await visit.action(`Pay $${EXPRESS}`).click();
  await visit.shows('Choose another one');
  await continueAtPayPal(await visit.openPopup(() => visit.action('Continue to PayPal').click()));
  await visit.action(`Pay $${EXPRESS}`).click();
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
});

it('asks again if the total changed behind the panel', async () => {
  let amount = '1.00';
  const quoteShipping = () => [{ id: 'post', label: 'Post', amount }];
  const visit = await visitShop({ backendOptions: { quoteShipping } });
  await approve(await visit.openPopup());
  await visit.action('Pay $13.50').waitFor();
  amount = '1.50';
  await fetch(visit.simulator.approve(tokenOf(visit.calls('set')[0])));
  await visit.action('Pay $13.50').click();
  await visit.shows('The total has changed');
  // Neither a key that is still held nor the rest of a double click accepts the new total.
  await visit.page.keyboard.press('Enter');
  await visit.action('Pay $14.00').dispatchEvent('click', { detail: 2 });
  await visit.shows('The total has changed');
  expect(visit.charges()).toEqual([]);
  await visit.action('Pay $14.00').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['14.00 USD']);
});

it("shows the merchant's refusal as text", async () => {
  const visit = await visitWith({
    backendOptions: { beforePayment: () => ({ refuse: '<b>Sold</b> out.' }) },
  });
  await reachReview(visit);
  await visit.action(`Pay $${STANDARD}`).click();
  await visit.shows('<b>Sold</b> out.');
  await visit.reported('error');
  expect(visit.calls('do')).toEqual([]);
});

it("falls back to the backend's form when the panel cannot load", async () => {
  const visit = await visitWith({ routed: true });
  await visit.page.route('**/review.*.js', (route) => route.abort());
  await continueAtPayPal(await visit.openPopup());
  await visit.action('Review your order').click();
  await pickExpress(visit.page);
  await visit.action('Confirm and pay').click();
  await visit.shows(`Paid $${EXPRESS}`);
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
});

it.runIf(ON_PAYFLOW).each([
  ['pay', 'You agreed to: A mug each month'],
  ['decline-agreement', 'No billing agreement was set up.'],
])('says what became of an agreement after %s', async (outcome, line) => {
  const priceOrder = () => ({ ...order, agreement: 'A mug each month' });
  const visit = await visitWith({ backendOptions: { priceOrder } });
  await reachReview(visit, outcome);
  const isMentioned = await visit.page.getByText('You also agree to: A mug each month').isVisible();
  expect(isMentioned).toBe(outcome === 'pay');
  await visit.action(`Pay $${STANDARD}`).click();
  await visit.reported('success');
  await visit.shows(`Paid $${STANDARD}. Thank you. ${line}`);
});

describe('a plain form with JavaScript off', () => {
  async function submitForm(userAction) {
    const visit = await visitWith();
    const context = await visit.context.browser().newContext({ javaScriptEnabled: false });
    visit.context.on('close', () => void context.close());
    visit.shop.serve(`<form method="post" action="${visit.backend.url}/checkouts">
      <input type="hidden" name="sku" value="mug">
      <input type="hidden" name="userAction" value="${userAction}">
      <button>Buy</button>
    </form>`);
    const page = await context.newPage();
    await page.goto(visit.shop.origin);
    await page.getByRole('button').click();
    return { ...visit, page };
  }

  it('buys with Pay Now', async () => {
    const { page, charges } = await submitForm('commit');
    await approve(page);
    await page.getByText(`Paid $${STANDARD}`).waitFor();
    expect(charges()).toEqual([`${STANDARD} USD`]);
  });

  it('buys after a review that shows only the total of the option picked', async () => {
    const { page, charges } = await submitForm('continue');
    const totals = () => page.locator('.total dd:visible').allInnerTexts();
    await continueAtPayPal(page);
    await expect.poll(totals).toEqual([`$${STANDARD}`]);
    await pickExpress(page);
    expect(await totals()).toEqual([`$${EXPRESS}`]);
    await page.getByRole('button', { name: 'Confirm and pay' }).click();
    await page.getByText(`Paid $${EXPRESS}`).waitFor();
    expect(charges()).toEqual([`${EXPRESS} USD`]);
  });
});
