import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { FAILURE_CODES } from './gateway/failures.js';
import { CHECKOUT_STATUSES } from './checkouts/record/transitions.js';
import { parseSettings, settingsFromEnv } from './settings.js';
import { languageFor } from './languages.js';
import { resultPage } from './http/buyer/result-page.js';

const LANGUAGES = readdirSync(new URL('../../../widget/src/locales/', import.meta.url)).map(
  (file) => file.replace('.json', ''),
);

it.each([
  ['it-CH', 'it'],
  ['de_DE_formal', 'de'],
  ['FR-ca', 'fr'],
  ['es-419', 'es'],
  ['zh-CN', 'zh'],
  ['zh-TW', 'zh-Hant'],
  ['zh-HK', 'zh-Hant'],
  ['zh-Hans-HK', 'zh'],
  ['pt-BR', 'pt'],
  ['pt_pt', 'pt-PT'],
  ['pt-AO', 'pt-PT'],
  ['no', 'nb'],
  ['nn-NO', 'nb'],
  ['iw', 'he'],
  ['de-!', 'de'],
  ['zz', 'en'],
  ['und', 'en'],
  ['', 'en'],
  [undefined, 'en'],
  ['{{ lang }}', 'en'],
  ['constructor', 'en'],
  ['x-'.repeat(100), 'en'],
])('reads the tag %j as %s', (tag, lang) => {
  const language = languageFor(tag, {});
  expect(language.lang).toBe(lang);
  expect(language.money('12.50', 'EUR')).toMatch(/12[.,]50/);
});

it('runs Arabic and Hebrew right to left, and no other', () => {
  expect(LANGUAGES.filter((tag) => languageFor(tag, {}).dir === 'rtl')).toEqual(['ar', 'he']);
});

it.each([
  ['en', '12.00', 'USD', '$12.00'],
  ['de', '1234.50', 'EUR', '1.234,50 €'],
  ['en', '1500', 'JPY', '¥1,500'],
  ['ja', '1500', 'JPY', '￥1,500'],
  ['hu', '15000', 'HUF', '15 000 Ft'],
  ['en', '1500', 'HUF', 'HUF 1,500'],
  ['en', '1500', 'TWD', 'NT$1,500'],
  ['zh-TW', '1500', 'TWD', '$1,500'],
])('in %s writes %s %s as %s', (tag, amount, currency, expected) => {
  expect(languageFor(tag, {}).money(amount, currency).replace(/\s/g, ' ')).toBe(expected);
});

it.each(LANGUAGES)('words every status and failure in %s', (tag) => {
  const language = languageFor(tag, {});
  expect(language.lang).toBe(tag);
  const views = [
    ...CHECKOUT_STATUSES.map((status) => ({ status })),
    ...FAILURE_CODES.map((code) => ({ status: 'failed', error: { code, message: 'Sold out.' } })),
    ...[true, false].map((accepted) => ({
      status: 'paid',
      agreement: { accepted, description: 'Tea' },
    })),
  ];
  for (const view of views) {
    const { title, paragraphs } = resultPage(
      { amount: '1.50', currency: 'EUR', ...view },
      language,
    );
    // Neither nothing, nor a bare key, nor an unfilled placeholder.
    for (const text of [title, ...paragraphs]) expect(text).not.toMatch(/^([a-z]\w*)?$|[{}]/);
  }
});

describe('the pageTexts setting', () => {
  const base = { env: 'simulator', publicUrl: 'http://localhost/payflow' };
  const fromEnv = (json) =>
    parseSettings({ ...base, ...settingsFromEnv({ PAYFLOW_PAGE_TEXTS: json }) });

  it('is read as JSON from the environment, and changes one text of one language', () => {
    const { pageTexts } = fromEnv('{"de":{"paidTitle":"Danke!"}}');
    expect(languageFor('de-AT', pageTexts).text('paidTitle')).toBe('Danke!');
    expect(languageFor('de-AT', pageTexts).text('backAction')).toBe('Zurück zum Shop');
    expect(languageFor('en', pageTexts).text('paidTitle')).toBe('Payment complete');
  });

  it.each([
    ['{"de":{"payedTitle":"Danke!"}}', 'has an unknown key "payedTitle" in de'],
    ['{"de-AT":{"paidTitle":"Danke!"}}', 'has the language "de-AT", which is not one of: ar, cs'],
    ['{"paidTitle":"Thanks!"}', 'must be JSON like'],
    ['{"en":{"paidTitle":1}}', 'must be JSON like'],
    ['{en:', 'must be JSON like'],
  ])('refuses %s', (json, problem) => {
    expect(() => fromEnv(json)).toThrow(`PAYFLOW_PAGE_TEXTS (pageTexts) ${problem}`);
  });
});
