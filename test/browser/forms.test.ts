import { describe, expect, it } from 'vitest';
import { approve, payButton, visitShop } from './journey.fixture.js';

const inForm = (attributes = '') => `<form><fieldset>
  <input aria-label="Name" required>
  <payflow-checkout sku="mug" ${attributes}></payflow-checkout>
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

it('opens nothing for an invalid form or a canceled start, and then sells', async () => {
  const visit = await visitShop({
    body: `${inForm()}<script>
      addEventListener('payflow-start', (event) => event.preventDefault(), { once: true });
    </script>`,
  });
  await visit.button.click();
  await visit.page.keyboard.type('Ada');
  expect(await visit.page.getByLabel('Name').inputValue()).toBe('Ada');
  await visit.button.click();
  expect(await visit.page.getByRole('status').textContent()).toBe('');
  expect(visit.context.pages()).toHaveLength(1);

  await approve(await visit.openPopup());
  await visit.reported('success');
  expect(visit.calls('set')).toHaveLength(1);
  expect(visit.page.url()).toBe(`${visit.shop.origin}/`);
});

it("opens the popup from the merchant's own handler, for what that has just set", async () => {
  const visit = await visitShop({
    body: `<form><button>Order</button><payflow-checkout hidden disabled></payflow-checkout></form>
      <script>addEventListener('submit', (event) => {
        event.preventDefault();
        const checkout = document.querySelector('payflow-checkout');
        Object.assign(checkout, { items: [{ sku: 'mug', quantity: 3 }], disabled: false }).start();
      })</script>`,
  });
  await approve(await visit.openPopup(() => visit.action('Order').click()));
  await visit.reported('success');
  expect(visit.charges()).toEqual(['37.50 USD']);
});

describe('a fieldset that is disabled during the checkout', () => {
  it('leaves Cancel working', async () => {
    const visit = await visitShop({ body: inForm() + FREEZE });
    await visit.page.getByLabel('Name').fill('Ada');
    await payButton(await visit.openPopup()).waitFor();
    expect(await visit.button.isDisabled()).toBe(true);
    await clickOn(visit.action('Cancel'));
    await visit.reported('cancel');
  });

  it('leaves the review panel working', async () => {
    const visit = await visitShop({ body: inForm('user-action="continue"') + FREEZE });
    await visit.page.getByLabel('Name').fill('Ada');
    const popup = await visit.openPopup();
    await popup.waitForURL(/token=/);
    await fetch(visit.simulator.approve(popup.url()));
    await clickOn(visit.page.locator('[part=confirm]'));
    await visit.reported('success');
    expect(visit.charges()).toEqual(['12.50 USD']);
  });
});

it('sells through a plain form, with JavaScript off and form-action restricted', async () => {
  const { shop, backend, simulator, context, charges } = await visitShop();
  const origins = [backend.url, simulator.settings.paypalUrl].map((url) => new URL(url).origin);
  shop.serve(
    `<form method="post" action="${backend.url}/checkouts">
      <input type="hidden" name="sku" value="mug">
      <input type="hidden" name="pageUrl" value="${shop.origin}/mug">
      <input type="hidden" name="successUrl" value="${shop.origin}/thanks">
      <input type="number" name="quantity" value="2">
      <button>Buy</button>
    </form>`,
    { 'Content-Security-Policy': `default-src 'none'; form-action ${origins.join(' ')}` },
  );
  const page = await context.browser().newPage({ javaScriptEnabled: false });
  await page.goto(shop.origin);
  await page.getByRole('button').click();
  await approve(page);
  await page.waitForURL(`${shop.origin}/thanks?payflow_checkout=*`);
  expect(charges()).toEqual(['25.00 USD']);
  await page.close();
});
