import { expect, it } from 'vitest';
import { pay, payButton, visitShop } from './journey.fixture.js';
import { panelOf } from './review.fixture.js';

const gift = (attributes, script = '') => `<form>
  <input name="amount" aria-label="Amount" value="50">
  <payflow-checkout currency="USD" ${attributes}></payflow-checkout>
</form><script>${script}</script>`;

const copyOn = (type) => `addEventListener('${type}', () =>
  (document.querySelector('payflow-checkout').amount = document.forms[0].amount.value))`;

async function atPayPal(body) {
  const visit = await visitShop({ body });
  const first = await visit.openPopup();
  await first.waitForURL(/token=/, { waitUntil: 'commit' });
  return { ...visit, first, firstUrl: first.url(), amount: visit.page.getByLabel('Amount') };
}

/** Leaves the page's status requests unanswered until it tries to cancel. */
function keepNewsUntilCancel(page) {
  let hasCanceled = false;
  return page.route('**/checkouts/**', (route) => {
    hasCanceled ||= route.request().url().endsWith('/cancel');
    return hasCanceled && route.continue();
  });
}

it.each([
  ['the form', gift('from-form')],
  ['a script that follows the field', gift('amount="50"', copyOn('input'))],
  ['a payflow-start listener', gift('', copyOn('payflow-start'))],
])('a purchase changed by %s starts afresh, and an unchanged one does not', async (_, body) => {
  const visit = await atPayPal(body);
  await visit.amount.click();
  await visit.button.click();
  expect([visit.first.isClosed(), visit.context.pages().length]).toEqual([false, 2]);

  await visit.amount.fill('5');
  const second = await visit.openPopup();
  await second.waitForURL(/token=/, { waitUntil: 'commit' });
  await fetch(visit.simulator.approve(visit.firstUrl));
  await pay(visit, second);
  await visit.reported('success');
  expect(visit.first.isClosed()).toBe(true);
  expect(visit.calls('set')).toHaveLength(2);
  expect(visit.charges()).toEqual(['5.00 USD']);
});

it('reports a payment that the page had not heard of, and starts no second', async () => {
  const visit = await visitShop({ body: gift('from-form'), routed: true });
  await keepNewsUntilCancel(visit.page);
  await pay(visit, await visit.openPopup());
  await visit.page.getByLabel('Amount').fill('5');
  await visit.button.click();
  await visit.shows('Paid $50.00');
  await visit.reported('success');
  await expect.poll(() => visit.context.pages().length).toBe(1);
  expect(visit.calls('set')).toHaveLength(1);
  expect(visit.charges()).toEqual(['50.00 USD']);
});

it('waits for a payment that is being taken, and starts no second', async () => {
  const visit = await visitShop({ body: gift('from-form'), routed: true });
  await keepNewsUntilCancel(visit.page);
  const release = visit.hold('do');
  const paying = pay(visit, await visit.openPopup());
  await expect.poll(() => visit.calls('do').length).toBe(1);
  await visit.page.getByLabel('Amount').fill('5');
  await visit.button.click();
  await visit.shows('Confirming');
  release();
  await paying;
  await visit.reported('success');
  expect(visit.calls('set')).toHaveLength(1);
  expect(visit.charges()).toEqual(['50.00 USD']);
});

it('buys the changed form after a reload', async () => {
  const visit = await atPayPal(gift('from-form'));
  await visit.page.reload();
  await visit.amount.fill('5');
  const second = await visit.openPopup();
  await payButton(second).waitFor();
  await fetch(visit.simulator.approve(visit.firstUrl));
  await pay(visit, second);
  await visit.reported('success');
  expect(visit.charges()).toEqual(['5.00 USD']);
});

it('does not let the review panel pay for what the form has since replaced', async () => {
  const visit = await atPayPal(gift('from-form user-action="continue"'));
  await pay(visit, visit.first);
  await panelOf(visit.page).waitFor();
  await visit.amount.fill('5');
  await pay(visit, await visit.openPopup(() => visit.action('Pay $50.00').click()));
  await visit.action('Pay $5.00').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['5.00 USD']);
});

it('does not let the review panel pay when the changed form is invalid', async () => {
  const visit = await atPayPal(gift('from-form user-action="continue"'));
  await pay(visit, visit.first);
  await panelOf(visit.page).waitFor();
  await visit.amount.evaluate((input) => (input.required = true));
  await visit.amount.fill('');
  await visit.action('Pay $50.00').click();
  await visit.amount.fill('5');
  await pay(visit, await visit.openPopup(() => visit.action('Pay $50.00').click()));
  await visit.action('Pay $5.00').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['5.00 USD']);
});

it('keeps the values of a form that is frozen after the press', async () => {
  const visit = await atPayPal(
    gift('from-form amount="1"').replace('<form>', '<form><input name="note">'),
  );
  await visit.amount.evaluate((input) => (input.disabled = true));
  await visit.page.locator('[part=action]').first().click();
  expect([visit.first.isClosed(), visit.context.pages().length]).toEqual([false, 2]);

  await visit.page.locator('payflow-checkout').evaluate((element) => (element.note = 'For Ada'));
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.calls('set')).toHaveLength(2);
  expect(visit.charges()).toEqual(['50.00 USD']);
});
