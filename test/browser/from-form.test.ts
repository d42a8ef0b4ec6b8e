import { expect, it } from 'vitest';
import { pay, visitShop, warningsOf } from './journey.fixture.js';
import { panelOf } from './review.fixture.js';

const product = (attributes) => `<form>
  <select name="sku" aria-label="Item"><option>mug</option><option>book</option></select>
  <input name="option[Colour]" aria-label="Colour" value="Green">
  <input name="quantity" aria-label="Quantity" value="3" required>
  <textarea name="note" aria-label="Note"></textarea>
  <input name="password" value="secret"><input name="intent" value="secret">
  <payflow-checkout sku="mug" ${attributes}></payflow-checkout>
</form>`;

const gift = (attributes = '', more = '') => `<form>${more}
  <input name="amount" aria-label="Amount">
  <payflow-checkout from-form currency="USD" ${attributes}></payflow-checkout>
</form>`;

const recordOf = ({ backend, events }) => backend.payflow.checkouts.get(events.at(-1).checkout.id);

it('buys what the form shows, reviews it as text, and sends no other field', async () => {
  const visit = await visitShop({ body: product('from-form user-action="continue"') });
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

it('buys the attributes without from-form, and warns of the fields', async () => {
  const visit = await visitShop({ body: product('') });
  const warnings = warningsOf(visit);
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.charges()).toEqual(['12.50 USD']);
  expect(warnings).toEqual([expect.stringContaining('Set from-form')]);
});

it('buys an order sheet that a listener freezes', async () => {
  const visit = await visitShop({
    body: `<form id="sheet"><fieldset>
        <input name="quantity[mug]" value="2"><input name="quantity[lamp]"><input name="quantity[book]" value="1">
      </fieldset></form>
      <payflow-checkout from-form form="sheet"></payflow-checkout>
      <script>addEventListener('payflow-start', () => (sheet.firstElementChild.disabled = true))</script>`,
  });
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect(visit.charges()).toEqual(['74.00 USD']);
});

it('starts on Enter, says what to change, and reads an amount as it was typed', async () => {
  const visit = await visitShop({ body: gift() });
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

it('gives monthly, with a note and no address', async () => {
  const visit = await visitShop({
    body: gift('period="monthly" no-shipping note="For Ada"'),
    backendOptions: { openPeriods: 'monthly' },
  });
  await visit.page.getByLabel('Amount').fill('15');
  await pay(visit, await visit.openPopup());
  await visit.shows('You agreed to');
  await visit.reported('success');
  expect(visit.charges()).toEqual(['15.00 USD']);
  expect(visit.calls('set')[0].request.NOSHIPPING).toBe('1');
  expect((await recordOf(visit)).note).toBe('For Ada');
});

const MONTHLY =
  '<input type="checkbox" name="period" value="monthly" aria-label="Monthly" checked>';

it('gives once when the box is unticked, whatever the attribute says', async () => {
  const visit = await visitShop({
    body: gift('period="monthly"', MONTHLY),
    backendOptions: { openPeriods: 'monthly' },
  });
  await visit.page.getByLabel('Amount').fill('15');
  await visit.page.getByLabel('Monthly').uncheck();
  await pay(visit, await visit.openPopup());
  await visit.reported('success');
  expect([visit.charges(), visit.events[0].checkout.agreement]).toEqual([['15.00 USD'], undefined]);
});

it('does not put back what the buyer unticks while the shop is slow', async () => {
  const visit = await visitShop({
    body: `${gift('', `${MONTHLY}<input type="checkbox" name="note" value="For Ada" checked>`)}
      <script>addEventListener('payflow-start', (event) =>
        event.waitUntil(new Promise((resolve) => (window.proceed = resolve))))</script>`,
    backendOptions: { openPeriods: 'monthly' },
  });
  const popup = await visit.openPopup();
  for (const box of await visit.page.getByRole('checkbox').all()) await box.uncheck();
  await visit.page.getByLabel('Amount').fill('120');
  await visit.page.evaluate(() => window.proceed());
  await pay(visit, popup);
  await visit.reported('success');
  expect([visit.charges(), visit.events[0].checkout.agreement]).toEqual([
    ['120.00 USD'],
    undefined,
  ]);
  expect((await recordOf(visit)).note).toBeUndefined();
});

it('names each bad purchase, with no gateway call and no window left', async () => {
  const options = (count, value) =>
    JSON.stringify([
      {
        sku: 'mug',
        options: Object.fromEntries([...Array(count).keys()].map((n) => [`o${n}`, value])),
      },
    ]);
  const cases = [
    [`items='${options(11, 'x')}'`, 'invalid_option'],
    [`items='${options(1, 'x'.repeat(201))}'`, 'invalid_option'],
    ['amount="5" currency="USD" period="hourly"', 'invalid_period'],
    ['amount="1,000" currency="USD"', 'invalid_amount'],
    ['amount="" currency="USD"', 'invalid_amount'],
    ['sku="mug" quantity="0"', 'invalid_quantity'],
    ['from-form', 'misconfigured'],
  ];
  const visit = await visitShop({
    body: cases
      .map(([attributes]) => `<payflow-checkout ${attributes}></payflow-checkout>`)
      .join(''),
  });
  for (const index of cases.keys()) {
    await visit.button.nth(index).click();
    await expect.poll(() => visit.events.length).toBe(index + 1);
  }
  expect(visit.events.map(({ code }) => code)).toEqual(cases.map(([, code]) => code));
  expect((await visit.page.getByRole('status').allTextContents()).slice(3, 6)).toEqual(
    visit.events.slice(3, 6).map(({ advice }) => advice),
  );
  await expect.poll(() => visit.context.pages().length).toBe(1);
  expect(visit.calls('set')).toEqual([]);
});
