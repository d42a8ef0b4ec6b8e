import { expect, it } from 'vitest';
import { paypalLocale } from './locale.js';

it.each([
  ['en', 'US'],
  ['en-GB', 'GB'],
  ['GB', 'GB'],
  ['it-CH', 'IT'],
  ['de_DE_formal', 'DE'],
  ['pt', 'pt_BR'],
  ['pt-PT', 'pt_PT'],
  ['zh-Hant', 'zh_TW'],
  ['ar', 'ar_EG'],
  ['zh-Hans-HK', 'zh_CN'],
  ['zh-MO', 'zh_HK'],
  ['pt-AO', 'pt_PT'],
  ['es-419', 'ES'],
  ['fil', 'tl_PH'],
  ['in', 'id_ID'],
  ['uk', undefined],
  ['constructor', undefined],
  ['zz', undefined],
  ['&x=1', undefined],
])('gives %s to PayPal as %s', (tag, expected) => {
  expect(paypalLocale(tag)).toBe(expected);
});
