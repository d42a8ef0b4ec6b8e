import { expect, it } from 'vitest';
import { pay, visitShop } from './journey.fixture.js';

const FORM = `<form><fieldset>
  <payflow-checkout sku="mug" user-action="continue"></payflow-checkout>
</fieldset></form>`;

/** What shops do to keep an order from changing while it is being paid. */
const FREEZE = `<script>addEventListener('payflow-start', () =>
  (document.querySelector('fieldset').disabled = true))</script>`;

/** By the mouse alone, because Playwright will not click inside a disabled fieldset. */
async function clickOn(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  await locator.page().mouse.click(x + width / 2, y + height / 2);
}

it("opens the popup from the merchant's own handler, for what that has just set", async () => {
  const visit = await visitShop({
    body: `<form><button>Order</button><payflow-checkout hidden disabled></payflow-checkout></form>
      <script>addEventListener('submit', (event) => {
        event.preventDefault();
        const checkout = document.querySelector('payflow-checkout');
        Object.assign(checkout, { items: [{ sku: 'mug', quantity: 3 }], disabled: false }).start();
      })</script>`,
    full: true,
  });
  await pay(visit, await visit.openPopup(() => visit.action('Order').click()));
  await visit.reported('success');
  expect(visit.charges()).toEqual(['37.50 USD']);
});

it('leaves Cancel and the review panel working in a fieldset that is disabled during the checkout', async () => {
  const visit = await visitShop({ body: FORM + FREEZE });
  await visit.openPopup();
  await visit.shows('Finish your payment');
  expect(await visit.button.isDisabled()).toBe(true);
  await clickOn(visit.action('Cancel'));
  await visit.reported('cancel');

  await visit.page.locator('fieldset').evaluate((fieldset) => (fieldset.disabled = false));
  await pay(visit, await visit.openPopup());
  await clickOn(visit.page.locator('[part=confirm]'));
  await visit.reported('cancel', 'success');
  expect(visit.charges()).toEqual(['12.50 USD']);
});
