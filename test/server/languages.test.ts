import { expect, it } from 'vitest';
import { createPayflowCheckout } from '../../packages/server/src/index.js';
import { stage } from '../support/stage.js';

async function resultOf(buyer, fields) {
  const { returnUrl } = await buyer.approve({ mode: 'popup', ...fields });
  return (await buyer.visit(returnUrl)).text();
}

it("serves the widget's texts for a page's tag, to any origin and for caching", async () => {
  const { url } = await stage();
  const response = await fetch(`${url}/locales/iw-IL`);
  expect(response.headers.get('access-control-allow-origin')).toBe('*');
  expect(response.headers.get('cache-control')).toBe('public, max-age=3600');
  const { texts, ...language } = await response.json();
  expect(language).toEqual({ lang: 'he', dir: 'rtl' });
  expect(texts).toMatchObject({ pay: 'תשלום עם PayPal', tax: 'מס' });
  expect(texts).not.toHaveProperty('paidTitle');

  for (const tag of ['zz', 'de.json', encodeURIComponent('{{ lang }}')]) {
    expect(await (await fetch(`${url}/locales/${tag}`)).json()).toMatchObject({ lang: 'en' });
  }
});

it("gives a checkout's language to PayPal's page and to the result page", async () => {
  const { buyer, calls } = await stage();
  for (const [locale, code, root, title] of [
    ['it-CH', 'IT', 'lang="it" dir="ltr"', 'Pagamento completato'],
    ['de_DE_formal', 'DE', 'lang="de" dir="ltr"', 'Zahlung abgeschlossen'],
    ['zh-HK', 'zh_HK', 'lang="zh-Hant" dir="ltr"', '付款完成'],
    ['ar', 'ar_EG', 'lang="ar" dir="rtl"', 'اكتمل الدفع'],
    ['iw', 'he_IL', 'lang="he" dir="rtl"', 'התשלום הושלם'],
    ['zz', undefined, 'lang="en" dir="ltr"', 'Payment complete'],
    ['tl', 'tl_PH', 'lang="en" dir="ltr"', 'Payment complete'],
    ['eo', undefined, 'lang="en" dir="ltr"', 'Payment complete'],
    ['{{ lang }}', undefined, 'lang="en" dir="ltr"', 'Payment complete'],
  ]) {
    const page = await resultOf(buyer, { locale });
    expect(calls('set').at(-1).request.LOCALECODE, locale).toBe(code);
    expect(page).toContain(`<html ${root}>`);
    expect(page).toContain(`<h1>${title}</h1>`);
  }
});

it('uses the locale setting when the page names no language', async () => {
  const { buyer, calls } = await stage({ locale: 'fr' });
  expect(await resultOf(buyer)).toContain('<h1>Paiement effectué</h1>');
  expect(calls('set')[0].request.LOCALECODE).toBe('FR');
});

it('writes currencies that PayPal counts whole without decimals', async () => {
  const { buyer } = await stage({ openAmounts: 'JPY 1-9000, HUF 1-9000, TWD 1-9000' });
  for (const [locale, currency, text] of [
    ['ja', 'JPY', '￥1,500のお支払い'],
    ['hu', 'HUF', '1500\u00a0Ft kifizetve'],
    ['zh-TW', 'TWD', '已支付 $1,500。'],
  ]) {
    expect(await resultOf(buyer, { locale, currency, amount: '1500' })).toContain(text);
  }
});

it("words an error page in the browser's language", async () => {
  const { buyer, url } = await stage();
  const response = await buyer.visit(`${url}/checkouts/unknown/result`, {
    accept: 'text/html',
    'accept-language': 'en;q=0.5, nl-BE',
  });
  expect(await response.text()).toContain('<h1>Dit is niet gelukt</h1>');
});

it("shows a merchant's own wording, as text", async () => {
  const { buyer } = await stage({ pageTexts: { de: { paid: '<b>{amount}</b> erhalten' } } });
  expect(await resultOf(buyer, { locale: 'de-DE' })).toContain(
    '&#60;b&#62;12,50\u00a0$&#60;/b&#62; erhalten',
  );
});

it('does not start with wording for an unknown key', async () => {
  const starting = createPayflowCheckout({
    env: 'simulator',
    publicUrl: 'http://localhost/payflow',
    pageTexts: { en: { thanks: 'Thanks!' } },
  });
  await expect(starting).rejects.toThrow('(pageTexts) has an unknown key "thanks" in en');
});
