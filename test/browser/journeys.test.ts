// The whole journeys, which run on both gateways. Their variants are in the widget's own tests.

import { expect, it } from 'vitest';
import { ON_PAYFLOW } from '../support/gateway.js';
import { approve, cancelAtPayPal, payButton, visitShop } from './journey.fixture.js';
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

// No gateway changes what the popup blocker or the back-forward cache does.
const full = ON_PAYFLOW;

async function expectOnlyResultStored({ context, page }) {
  expect(await context.cookies()).toEqual([]);
  const stored = await page.evaluate(() => Object.values({ ...localStorage, ...sessionStorage }));
  expect(stored).toEqual([expect.stringMatching(/^chk_[\w-]+$/)]);
}

it('by popup, a buyer cancels, and then pays once through extra clicks and a funding failure', async () => {
  const visit = await visitShop({
    attributes: 'sku="mug" quantity="2" reference="A-1"',
    full,
  });
  await cancelAtPayPal(await visit.openPopup());
  await visit.shows('Payment canceled');
  await visit.reported('cancel');

  const releaseSet = visit.hold('set');
  const popup = await visit.openPopup(() => visit.button.click({ clickCount: 3 }));
  await popup.getByText('Opening PayPal').waitFor();
  await visit.shows('Opening PayPal');
  releaseSet();
  await payButton(popup).waitFor();
  await visit.button.click();
  await expect.poll(() => visit.context.pages().length).toBe(2);

  await approve(popup, 'funding-failure');
  await popup.getByText('Your funding source failed').waitFor();
  const releaseDo = visit.hold('do');
  const approval = approve(popup);
  await visit.shows('Confirming');
  await visit.button.click({ force: true });
  releaseDo();
  await approval;
  await visit.shows('Paid $25.00');
  await visit.reported('cancel', 'success');
  expect(visit.events[1].checkout).toMatchObject({ status: 'paid', reference: 'A-1' });
  expect(visit.calls('set')).toHaveLength(2);
  expect(visit.charges()).toEqual(['25.00 USD']);
  await expect.poll(() => visit.context.pages().length).toBe(1);
  await expectOnlyResultStored(visit);
});

it('by redirect, a buyer cancels, is declined and pays, at the same address and button', async () => {
  const path = '/shop?a=1&token=mine&q=a%20b+c#/cart?step=2';
  const button = (id) =>
    `<payflow-checkout id="${id}" sku="mug" mode="redirect"></payflow-checkout>`;
  const visit = await visitShop({ body: button('top') + button('bottom'), path, full });
  const { page } = visit;
  await visit.button.last().click();
  await cancelAtPayPal(page);
  await visit.shows('Payment canceled');

  await visit.button.last().click();
  await approve(page, 'decline');
  await visit.shows('declined');
  expect(visit.charges()).toEqual([]);

  await visit.action('Try again').click();
  await approve(page, 'funding-failure');
  await page.getByText('Your funding source failed').waitFor();
  await approve(page);
  await visit.shows('Paid $12.50');
  expect(await page.evaluate(() => location.href)).toBe(visit.shop.origin + path);
  await expectOnlyResultStored(visit);

  await page.reload();
  await visit.button.last().waitFor();
  await expect
    .poll(() => page.getByRole('status').allTextContents())
    .toEqual(['', 'Paid $12.50. Thank you.']);
  expect(visit.events).toMatchObject([
    { name: 'cancel', button: 'bottom' },
    { name: 'error', button: 'bottom', code: 'declined' },
    { name: 'success', button: 'bottom' },
  ]);
  expect(visit.charges()).toEqual(['12.50 USD']);
});

const visitForReview = (attributes, options) =>
  visitShop({
    attributes: `sku="mug" user-action="continue" ${attributes}`,
    backendOptions: { priceOrder: () => order },
    ...options,
  });

it('reviews after a popup, loads the panel only then, and charges the option picked once', async () => {
  const visit = await visitForReview('', {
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

it('reviews after a redirect and a reload, and again after a funding failure', async () => {
  const visit = await visitForReview('mode="redirect"');
  const { page } = visit;
  await visit.button.click();
  await continueAtPayPal(page, 'funding-failure');
  await panelOf(page).waitFor();
  await page.reload();
  await visit.action(`Pay $${STANDARD}`).click();
  await visit.shows('Choose another one');
  await visit.action('Continue to PayPal').click();
  await continueAtPayPal(page);
  await visit.action(`Pay $${STANDARD}`).click();
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${STANDARD} USD`]);
  expect(await page.evaluate(() => location.search)).toBe('');
});
