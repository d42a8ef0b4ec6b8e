import { expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { pay, visitShop, warningsOf } from './journey.fixture.js';

const orderSecret = 'the-secret-that-the-shop-signs-orders-with';
const orderFor = (unitPrice) =>
  signOrder(
    { reference: `cart-${unitPrice}`, currency: 'USD', items: [{ name: 'Cart', unitPrice }] },
    orderSecret,
  );

/** A shop whose `/order` answers each request only when the test says so. */
async function visitSlowShop(body) {
  const visit = await visitShop({ body, backendOptions: { orderSecret }, routed: true });
  const waiting = [];
  await visit.page.route('**/order', (route) => waiting.push(route));
  async function answer(response) {
    await expect.poll(() => waiting.length).toBe(1);
    const route = waiting.pop();
    const request = {
      method: route.request().method(),
      body: route.request().postData(),
      ...(await route.request().allHeaders()),
    };
    await (response ? route.fulfill(response) : route.abort());
    return request;
  }
  return { ...visit, answer };
}

const listening = async (
  wrap,
) => `<payflow-checkout order="${await orderFor('10.00')}"></payflow-checkout>
  <script>addEventListener('payflow-start', (event) => ${wrap}(fetch('/order')
    .then((response) => response.text()).then((order) => (event.target.order = order))))</script>`;

it('opens the window at once, and buys the order that waitUntil waited for', async () => {
  const visit = await visitSlowShop(await listening('event.waitUntil'));
  const warnings = warningsOf(visit);
  const popup = await visit.openPopup(() => visit.button.dblclick());
  await visit.shows('Opening PayPal');
  await popup.getByRole('progressbar').waitFor();
  await visit.answer({ body: await orderFor('30.00') });
  await pay(visit, popup);
  await visit.reported('success');
  expect(visit.charges()).toEqual(['30.00 USD']);
  expect(warnings).toEqual([]);
});

it('warns of an order that a listener sets too late, and buys it at the next press', async () => {
  const visit = await visitSlowShop(await listening(''));
  const warnings = warningsOf(visit);
  await visit.openPopup();
  await visit.answer({ body: await orderFor('30.00') });
  await expect.poll(() => warnings).toEqual([expect.stringContaining('waitUntil')]);
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.charges()).toEqual(['30.00 USD']);
});

it('asks order-url with cookies and the form, and again once the buyer has used the page', async () => {
  const visit = await visitSlowShop(`<script>document.cookie = 'cart=7'</script><form>
    <input name="quantity" aria-label="Quantity" value="1"><input name="card" value="secret">
    <button type="button">Add a gift box</button>
    <payflow-checkout from-form order-url="/order"></payflow-checkout></form>`);
  const first = await visit.openPopup();
  expect(await visit.answer({ body: `${await orderFor('10.00')}\n` })).toMatchObject({
    method: 'POST',
    cookie: 'cart=7',
    body: 'quantity=1',
  });
  await first.waitForURL(/token=/, { waitUntil: 'commit' });
  const firstUrl = first.url();
  await visit.button.click();
  expect([first.isClosed(), visit.context.pages().length]).toEqual([false, 2]);

  await visit.action('Add a gift box').click();
  const second = await visit.openPopup();
  await visit.answer({ json: { order: await orderFor('30.00') } });
  await second.waitForURL(/token=/, { waitUntil: 'commit' });
  await fetch(visit.simulator.approve(firstUrl));
  await pay(visit, second);
  await visit.reported('success');
  expect(visit.charges()).toEqual(['30.00 USD']);
});

it('names an order that fails, is no order or is late, and leaves no window', async () => {
  const visit = await visitSlowShop('<payflow-checkout order-url="/order"></payflow-checkout>');
  const { page, events } = visit;
  const order = await orderFor('10.00');
  const answers = [
    undefined,
    { status: 500, body: order },
    { body: '<h1>Log in</h1>' },
    { json: { id: 7 } },
  ];
  for (const [index, response] of answers.entries()) {
    await visit.button.click();
    await visit.answer(response);
    await expect.poll(() => events.length).toBe(index + 1);
  }

  await page.evaluate(() =>
    addEventListener(
      'payflow-start',
      (event) => event.waitUntil(Promise.reject(new Error('Sold out'))),
      { once: true },
    ),
  );
  await visit.button.click();
  await expect.poll(() => events[4]?.message).toContain('Sold out');

  await page.clock.install();
  await visit.openPopup();
  await page.clock.fastForward(30_000);
  await expect
    .poll(() => events.map(({ code }) => code))
    .toEqual([...Array(5).fill('order_failed'), 'order_timeout']);
  await visit.answer({ body: order });
  await visit.action('Try again').waitFor();
  await expect.poll(() => visit.context.pages().length).toBe(1);
  expect(visit.calls('set')).toEqual([]);
});
