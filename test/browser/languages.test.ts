import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { visitShop } from './journey.fixture.js';

const LANGUAGES = readdirSync(new URL('../../packages/widget/src/locales/', import.meta.url)).map(
  (file) => file.replace('.json', ''),
);

const widget = (attributes) =>
  `<payflow-checkout sku="mug" label="pay" ${attributes}></payflow-checkout>`;

/** Waits until no translation is on its way, and gives the buttons' names. */
async function labelsOf({ page, button }) {
  await button.first().waitFor();
  await expect.poll(() => page.locator('.translating').count()).toBe(0);
  return button.evaluateAll((buttons) => buttons.map(({ ariaLabel }) => ariaLabel));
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

it('shows every language in its own words', async () => {
  const visit = await visitShop({ body: LANGUAGES.map((tag) => widget(`lang="${tag}"`)).join('') });
  const labels = await labelsOf(visit);
  expect(LANGUAGES.filter((_tag, index) => labels[index] === 'Pay with PayPal')).toEqual(['en']);
});
