import { expect, it } from 'vitest';
import { tokenOf } from '../support/gateway.js';
import { pay, visitShop } from './journey.fixture.js';
import { EXPRESS, order, pickExpress } from './review.fixture.js';

it('asks again if the total changed behind the panel', async () => {
  let amount = '1.00';
  const quoteShipping = () => [{ id: 'post', label: 'Post', amount }];
  const visit = await visitShop({ backendOptions: { quoteShipping } });
  await pay(visit, await visit.openPopup());
  await visit.action('Pay $13.50').waitFor();
  amount = '1.50';
  await fetch(visit.simulator.approve(tokenOf(visit.calls('set')[0])));
  await visit.action('Pay $13.50').click();
  await visit.shows('Your order or details changed');
  // Neither a key that is still held nor the rest of a double click accepts the new total.
  await visit.page.keyboard.press('Enter');
  await visit.action('Pay $14.00').dispatchEvent('click', { detail: 2 });
  await visit.shows('Your order or details changed');
  expect(visit.charges()).toEqual([]);
  await visit.action('Pay $14.00').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['14.00 USD']);
});

it("falls back to the backend's form when the panel cannot load", async () => {
  const visit = await visitShop({
    attributes: 'sku="mug" user-action="continue"',
    backendOptions: { priceOrder: () => order },
    routed: true,
  });
  await visit.page.route('**/review.*.js', (route) => route.abort());
  await pay(visit, await visit.openPopup());
  await visit.action('Review your order').click();
  await pickExpress(visit.page);
  await visit.action('Confirm and pay').click();
  await visit.shows(`Paid $${EXPRESS}`);
  await visit.reported('success');
  expect(visit.charges()).toEqual([`${EXPRESS} USD`]);
});
