import { describe, expect, it } from 'vitest';
import { stage } from '../support/stage.js';

it.each(['manual', 'sdk'])('records the recipient and the phone, spelt as %s', async (spelling) => {
  const { buyer, simulator, record } = await stage();
  simulator.configure({ spelling });
  const person = {
    email: 'mia@example.com',
    firstName: 'Mia',
    lastName: 'Roth',
    business: 'Roth & Co',
    phone: '+4930123456',
  };
  const place = { name: 'Jan van Roth', street: 'Ufer 4', city: 'Berlin', country: 'DE' };
  const { id } = await buyer.buy({}, { buyer: { ...person, address: { ...place, zip: '10999' } } });
  expect(await record(id)).toMatchObject({
    status: 'paid',
    buyer: person,
    shippingAddress: { ...place, postalCode: '10999' },
  });
});

describe('an address that PayPal refuses', () => {
  const CODES = [10424, 10474, 10745, ...Array.from({ length: 18 }, (_, index) => 10719 + index)];
  const refusal = (code) => ({
    RESULT: ['7', '12', '1000'][code % 3],
    RESPMSG: `Refused: ${code}-Check the shipping address`,
  });

  it('is named as the cause when Set is refused', async () => {
    const { buyer, simulator } = await stage();
    for (const code of CODES) {
      simulator.script({ call: 'set', answer: refusal(code) });
      const { status, body } = await buyer.request({ items: [{ sku: 'mug' }] });
      expect([status, body.error.code], String(code)).toEqual([400, 'invalid_address']);
    }
  });

  it('is named as the cause when Do is refused', async () => {
    const { buyer, simulator } = await stage();
    for (const code of CODES) {
      simulator.script({ call: 'do', answer: refusal(code) });
      const { status, error } = await buyer.buy();
      expect([status, error.code], String(code)).toEqual(['failed', 'invalid_address']);
    }
  });
});

it.each([
  ['Norwegian', { nb: 'no_NO', nn: 'no_NO', no: 'no_NO', 'nb-NO': 'no_NO' }],
  ['Canada', { 'fr-CA': 'fr_CA', 'en-CA': 'CA' }],
  ['Belgium', { 'fr-BE': 'fr_BE', 'nl-BE': 'nl_BE', 'en-BE': 'en_BE', 'de-BE': 'DE' }],
  ['Switzerland', { 'de-CH': 'CH', 'fr-CH': 'fr_CH', 'en-CH': 'en_CH', 'it-CH': 'IT' }],
  ['Hebrew', { he: 'he_IL', 'iw-IL': 'he_IL', 'he-US': 'he_IL' }],
  ['Chinese', { zh: 'zh_CN', 'zh-SG': 'zh_CN', 'zh-TW': 'zh_TW', 'zh-Hant-HK': 'zh_HK' }],
  ['other regions', { 'es-MX': 'es_MX', 'en-IN': 'en_IN', 'ar-SA': 'ar_SA', 'sv-FI': 'sv_SE' }],
])('gives PayPal the locales that it lists for %s', async (_name, codes) => {
  const { buyer, calls } = await stage();
  for (const [locale, code] of Object.entries(codes)) {
    await buyer.start({ locale });
    expect(calls('set').at(-1).request.LOCALECODE, locale).toBe(code);
  }
});
