import { expect, it } from 'vitest';
import { approve, cancelAtPayPal, pay, visitShop } from './journey.fixture.js';
import { panelOf } from './review.fixture.js';

const PRODUCT = `<form>
  <select name="sku" aria-label="Item"><option>mug</option><option>book</option></select>
  <input name="option[Colour]" aria-label="Colour" value="Green">
  <input name="quantity" aria-label="Quantity" value="3" required>
  <textarea name="note" aria-label="Note"></textarea>
  <input name="password" value="secret"><input name="intent" value="secret">
  <payflow-checkout sku="mug" from-form user-action="continue"></payflow-checkout>
</form>`;

const GIFT = `<form>
  <input name="amount" aria-label="Amount">
  <payflow-checkout from-form currency="USD"></payflow-checkout>
</form>`;

const recordOf = ({ backend, events }) => backend.payflow.checkouts.get(events.at(-1).checkout.id);

it('buys what the form shows, reviews it as text, and sends no other field', async () => {
  const visit = await visitShop({ body: PRODUCT });
  const { page } = visit;
  await page.getByLabel('Item').selectOption('book');
  await page.getByLabel('Note').fill('<b>Wrap</b> it');
  const request = page.waitForRequest('**/checkouts');
  await pay(visit, await visit.openPopup());
  expect((await request).postData()).not.toContain('secret');
  await panelOf(page).getByText('Colour: Green').waitFor();
  await panelOf(page).getByText('<b>Wrap</b> it').waitFor();
  await visit.action('Pay $147.00').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['147.00 USD']);
  expect(await recordOf(visit)).toMatchObject({
    note: '<b>Wrap</b> it',
    items: [{ sku: 'book', quantity: 3, options: { Colour: 'Green' } }],
  });
});

it('starts on Enter, says what to change, and reads an amount as it was typed', async () => {
  const visit = await visitShop({ body: GIFT });
  const amount = visit.page.getByLabel('Amount');
  for (const [index, typed] of ['', '0.50'].entries()) {
    await amount.fill(typed);
    await visit.button.click();
    await expect.poll(() => visit.events.length).toBe(index + 1);
    await visit.shows(/\$1\.00.*\$500\.00/);
    expect(visit.events[index]).toMatchObject({ code: 'invalid_amount', field: 'amount' });
    expect(await amount.evaluate((input) => input.matches(':focus'))).toBe(true);
  }
  await expect.poll(() => visit.context.pages().length).toBe(1);
  expect(visit.calls('set')).toEqual([]);

  await amount.fill('20,00 ');
  await pay(visit, await visit.openPopup(() => amount.press('Enter')));
  await visit.reported('error', 'error', 'success');
  expect(visit.charges()).toEqual(['20.00 USD']);
  expect(visit.page.url()).toBe(`${visit.shop.origin}/`);
});

it('buys the changed form after a reload, and the first checkout can never be paid', async () => {
  const visit = await visitShop({ body: GIFT });
  const amount = visit.page.getByLabel('Amount');
  await amount.fill('50');
  const first = await visit.openPopup();
  await first.waitForURL(/token=/, { waitUntil: 'commit' });
  await visit.page.reload();
  await amount.fill('5');
  const second = await visit.openPopup();
  await second.waitForURL(/token=/, { waitUntil: 'commit' });
  await fetch(visit.simulator.approve(first.url()));
  await pay(visit, second);
  await visit.reported('success');
  expect(visit.charges()).toEqual(['5.00 USD']);
});

it('brings the form and its total back from a redirect, retries the same, and keeps the result', async () => {
  const body = `<div style="height: 2000px"></div><form>
    <input name="quantity" aria-label="Quantity" value="1"> <payflow-price></payflow-price>
    <payflow-checkout sku="mug" from-form mode="redirect"></payflow-checkout></form>`;
  const visit = await visitShop({ body });
  const { page } = visit;
  await page.getByLabel('Quantity').fill('2');
  await page.getByText('$25.00').waitFor();
  await visit.button.click();
  await cancelAtPayPal(page);
  await page.locator('[part=status]:focus').waitFor();
  await page.getByText('$25.00').waitFor();
  await visit.button.click();
  await approve(page);
  await visit.shows('Paid $25.00');
  await page.reload();
  await visit.shows(/Paid \$25\.00.*×.2/s);
  expect([visit.outcomes(), visit.charges()]).toEqual([['cancel', 'success'], ['25.00 USD']]);
});

it("buys nothing if the form's code cannot load", async () => {
  const visit = await visitShop({ body: PRODUCT, routed: true });
  await visit.page.route('**/form.*.js', (route) => route.abort());
  await visit.page.reload();
  await visit.button.click();
  await visit.reported('error');
  expect(visit.calls('set')).toEqual([]);
});
