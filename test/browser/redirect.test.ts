import { expect, it } from 'vitest';
import { checkoutIdOf } from '../support/gateway.js';
import { approve, payButton, visitShop } from './journey.fixture.js';

const attributes = 'sku="mug" mode="redirect"';

it.each([
  ['returns null', 'window.open = () => null'],
  ['throws', 'window.open = () => { throw new Error("No windows here"); }'],
])('redirects on the same click when window.open %s', async (_, script) => {
  const visit = await visitShop({
    body: `<script>${script}</script><payflow-checkout sku="mug" mode="popup"></payflow-checkout>`,
  });
  await visit.button.click();
  await approve(visit.page);
  await visit.reported('success');
  expect(visit.calls('set')).toHaveLength(1);
  expect(visit.charges()).toEqual(['12.50 USD']);
});

it('redirects on a phone without being asked to', async () => {
  const userAgent = 'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Mobile/15E148';
  const visit = await visitShop({ contextOptions: { userAgent } });
  await visit.button.click();
  await payButton(visit.page).waitFor();
  expect(visit.context.pages()).toHaveLength(1);
});

it('ends at the exact address it left, where a reload repeats nothing', async () => {
  const path = '/shop?a=1&token=mine&q=a%20b+c#/cart?step=2';
  const visit = await visitShop({ attributes, path });
  await visit.button.click();
  await approve(visit.page);
  await visit.shows('Paid');
  expect(await visit.page.evaluate(() => location.href)).toBe(visit.shop.origin + path);
  await visit.page.reload();
  await visit.button.waitFor();
  expect(await visit.page.getByRole('status').textContent()).toBe('');
  expect(visit.outcomes()).toEqual(['success']);
  expect(visit.charges()).toEqual(['12.50 USD']);
});

it('reports on the button that was pressed, and on no other', async () => {
  const body = `<payflow-checkout id="top" ${attributes}></payflow-checkout>
    <payflow-checkout id="bottom" ${attributes}></payflow-checkout>`;
  const visit = await visitShop({ body });
  await visit.button.last().click();
  await approve(visit.page);
  await visit.shows('Paid');
  await visit.reported('success');
  expect(visit.events[0].button).toBe('bottom');
});

it('has a working button after Back from PayPal', async () => {
  const visit = await visitShop({ attributes });
  // Playwright loses its hold on a page restored from the back-forward cache, so the page reports.
  await visit.page.evaluate(() =>
    addEventListener('pageshow', ({ persisted }) => {
      if (persisted) setTimeout(() => document.querySelector('payflow-checkout').start());
    }),
  );
  await visit.button.click();
  await payButton(visit.page).waitFor();
  await visit.page.evaluate(() => void setTimeout(() => history.back()));
  await expect.poll(() => visit.calls('set').length).toBe(2);
  expect(visit.outcomes()).toEqual([]);
});

it('takes no address typed by hand for a success', async () => {
  const visit = await visitShop({ attributes });
  await visit.button.click();
  await payButton(visit.page).waitFor();
  const id = checkoutIdOf(visit.calls('set')[0]);

  await visit.page.goto(`${visit.shop.origin}/?status=paid&PayerID=X&payflow_checkout=${id}`);
  await visit.shows('not finished');
  await visit.page.goto(`${visit.shop.origin}/?status=paid&payflow_checkout=made-up`);
  await visit.shows('not found');
  await visit.reported('error');
  expect(visit.charges()).toEqual([]);
});

it('charges once, and tells the merchant once, when the return is loaded many times', async () => {
  const visit = await visitShop({ attributes });
  await visit.button.click();
  await payButton(visit.page).waitFor();
  const returnUrl = visit.simulator.approve(visit.page.url());
  const returns = await Promise.all(Array.from({ length: 5 }, () => fetch(returnUrl)));
  expect(new Set(returns.map(({ url }) => url)).size).toBe(1);
  await visit.page.goto(returnUrl);
  await visit.reported('success');
  await expect.poll(() => visit.backend.events.map(({ type }) => type)).toEqual(['checkout.paid']);
  expect(visit.calls('do')).toHaveLength(1);
  expect(visit.charges()).toEqual(['12.50 USD']);
});
