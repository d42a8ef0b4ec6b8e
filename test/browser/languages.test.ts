import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { approve, visitShop } from './journey.fixture.js';

const LANGUAGES = readdirSync(new URL('../../packages/widget/src/locales/', import.meta.url)).map(
  (file) => file.replace('.json', ''),
);

const widget = (attributes = '') =>
  `<payflow-checkout sku="mug" label="pay" ${attributes}></payflow-checkout>`;

/** Waits until no translation is on its way, and gives the buttons' names. */
async function labelsOf({ page, button }) {
  await button.first().waitFor();
  await expect.poll(() => page.locator('.translating').count()).toBe(0);
  return button.evaluateAll((buttons) => buttons.map(({ ariaLabel }) => ariaLabel));
}

/** Loads the page again, and collects the tags that it asks the backend for. */
async function requestedTags({ page }) {
  const tags = [];
  page.on('request', (request) => tags.push(...(/(?<=\/locales\/).*/.exec(request.url()) ?? [])));
  await page.reload();
  return tags;
}

it('falls back from a region, a variant and an unknown language', async () => {
  const tags = ['it-CH', 'de_DE_formal', 'el', 'zh-TW', 'zz', '{{ lang }}'];
  const visit = await visitShop({ body: tags.map((tag) => widget(`lang="${tag}"`)).join('') });
  expect(await labelsOf(visit)).toEqual([
    'Paga con PayPal',
    'Mit PayPal zahlen',
    'Πληρωμή με PayPal',
    '使用 PayPal 付款',
    'Pay with PayPal',
    'Pay with PayPal',
  ]);
});

it.each([
  ['ar', 'ar_EG', 'تم دفع'],
  ['he', 'he_IL', 'שולם סכום של'],
])('runs %s right to left, with the logo unmirrored', async (lang, code, paid) => {
  const visit = await visitShop({ body: `<div lang="${lang}">${widget('mode="popup"')}</div>` });
  await labelsOf(visit);
  const leftOf = async (selector) => (await visit.button.locator(selector).first().boundingBox()).x;
  expect(await leftOf('svg')).toBeLessThan(await leftOf('b'));
  expect(await leftOf('b')).toBeLessThan(await leftOf('span'));

  await approve(await visit.openPopup());
  await visit.shows(paid);
  const status = visit.page.getByRole('status');
  expect(await status.evaluate((line) => getComputedStyle(line).direction)).toBe('rtl');
  expect(await status.textContent()).toMatch(/12\.50|١٢٫٥٠/);
  expect(visit.calls('set')[0].request.LOCALECODE).toBe(code);
});

it('asks once for a language that buttons share, and never for English', async () => {
  const visit = await visitShop({
    body: `<div lang="fr">${widget().repeat(3)}${widget('lang="en-GB"')}</div>${widget('lang="ja"')}${widget()}`,
  });
  await labelsOf(visit);
  const tags = await requestedTags(visit);
  expect(await labelsOf(visit)).toEqual([
    ...Array(3).fill('Payer avec PayPal'),
    'Pay with PayPal',
    'PayPalで支払う',
    'Pay with PayPal',
  ]);
  expect(tags.toSorted()).toEqual(['fr', 'ja']);
});

it("follows a change of the page's language", async () => {
  const visit = await visitShop({ body: widget() });
  for (const [lang, label] of [
    ['sv', 'Betala med PayPal'],
    ['en', 'Pay with PayPal'],
  ]) {
    await visit.page.evaluate((tag) => (document.documentElement.lang = tag), lang);
    await expect.poll(() => labelsOf(visit)).toEqual([label]);
  }
});

it("puts a merchant's texts over the translation, and keeps the rest", async () => {
  const texts = JSON.stringify({ pay: 'Bestellen mit PayPal', paid: '<b>{amount}</b> erhalten' });
  const visit = await visitShop({ body: widget(`lang="de" mode="popup" texts='${texts}'`) });
  expect(await labelsOf(visit)).toEqual(['Bestellen mit PayPal']);
  const paypal = await visit.openPopup();
  await visit.shows('Schließen Sie die Zahlung im PayPal-Fenster ab.');
  await approve(paypal);
  await visit.shows('<b>12,50 $</b> erhalten');
});

it.each([
  ['a dropped connection', (request) => request.socket.destroy()],
  [
    "a proxy's error page",
    (_request, response) =>
      response.status(502).set('Access-Control-Allow-Origin', '*').send('<h1>Bad gateway</h1>'),
  ],
])('sells in English when the translation ends in %s', async (_name, fail) => {
  const middleware = (request, response, next) =>
    request.path.startsWith('/locales/') ? fail(request, response) : next();
  const visit = await visitShop({
    body: widget('lang="he" mode="popup"'),
    backendOptions: { middleware: [middleware] },
  });
  expect(await labelsOf(visit)).toEqual(['Pay with PayPal']);
  expect(await visit.page.locator('[lang=en][dir=ltr] > [part=button]').count()).toBe(1);
  await approve(await visit.openPopup());
  await visit.shows('Thank you.');
});

it('shows every language in its own words', async () => {
  const visit = await visitShop({ body: LANGUAGES.map((tag) => widget(`lang="${tag}"`)).join('') });
  const labels = await labelsOf(visit);
  expect(LANGUAGES.filter((_tag, index) => labels[index] === 'Pay with PayPal')).toEqual(['en']);
});
