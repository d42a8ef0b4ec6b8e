// The widget keeps each translation for the page's life, so each test has languages of its own.

import { expect } from 'chai';
import { goToPayPal, lines, mount, render, request, until } from '../page.fixture.js';

const widget = (attributes = '') =>
  `<payflow-checkout sku="mug" label="pay" ${attributes}></payflow-checkout>`;

const roots = () =>
  [...document.querySelectorAll('payflow-checkout')].map(({ shadowRoot }) => shadowRoot);

/** Waits until no translation is on its way, and gives the buttons' names. */
async function labels() {
  await until(() => roots().every((root) => !root.querySelector('.translating')));
  return roots().map((root) => root.querySelector('button').ariaLabel);
}

/** Answers the request for a language with the project's own translation. */
async function translate(lang, dir = 'ltr') {
  const { reply } = await request(`GET /locales/${lang}`);
  const file = new URL(`../locales/${lang}.json`, import.meta.url);
  const { default: translation } = await import(file.href, { with: { type: 'json' } });
  reply(Response.json({ lang, dir, texts: translation.button }));
}

afterEach(() => document.documentElement.removeAttribute('lang'));

describe('a translation', () => {
  it('is asked for once if buttons share it, and never for English', async () => {
    await render(
      `<div lang="fr">${widget().repeat(3)}${widget('lang="en-GB"')}</div>${widget('lang="ja"')}${widget()}`,
    );
    await translate('fr');
    await translate('ja');
    expect(await labels()).to.eql([
      ...Array(3).fill('Payer avec PayPal'),
      'Pay with PayPal',
      'PayPalで支払う',
      'Pay with PayPal',
    ]);
    expect(lines()).to.eql(['GET /locales/fr', 'GET /locales/ja']);
  });

  it("follows a change of the page's language", async () => {
    const { button } = await render(widget());
    document.documentElement.lang = 'sv';
    await translate('sv');
    await until(() => button.ariaLabel === 'Betala med PayPal');
    document.documentElement.lang = 'en';
    await until(() => button.ariaLabel === 'Pay with PayPal');
  });

  it("gives way to a merchant's texts, and keeps the rest", async () => {
    const texts = JSON.stringify({ pay: 'Bestellen mit PayPal', paid: '<b>{amount}</b> erhalten' });
    const mounted = await mount({ sku: 'mug', label: 'pay', lang: 'de', texts });
    await translate('de');
    expect(await labels()).to.eql(['Bestellen mit PayPal']);
    const { held, shows, status } = await goToPayPal(mounted);
    expect(status()).to.equal('Schließen Sie die Zahlung im PayPal-Fenster ab.');
    held.answer('paid');
    await shows('erhalten');
    expect(status()).to.equal('<b>12,50\u00a0$</b> erhalten');
  });

  for (const [lang, paid] of [
    ['ar', 'تم دفع'],
    ['he', 'שולם סכום של'],
  ]) {
    it(`into ${lang} runs right to left, with the logo unmirrored`, async () => {
      const mounted = await render(`<div lang="${lang}">${widget()}</div>`);
      await translate(lang, 'rtl');
      await labels();
      const leftOf = (selector) => mounted.button.querySelector(selector).getBoundingClientRect().x;
      expect(leftOf('svg')).to.be.below(leftOf('b'));
      expect(leftOf('b')).to.be.below(leftOf('span'));

      const { held, sent, shows, status, parts } = await goToPayPal(mounted);
      held.answer('paid');
      await shows(paid);
      expect([sent.locale, getComputedStyle(parts('status')[0]).direction]).to.eql([lang, 'rtl']);
      expect(status()).to.match(/12\.50|١٢٫٥٠/);
    });
  }

  for (const [lang, fault, fail] of [
    ['he-IL', 'a dropped connection', ({ drop }) => drop()],
    ['ar-EG', "a proxy's error page", ({ reply }) => reply(new Response('<h1>', { status: 502 }))],
  ]) {
    it(`that ends in ${fault} leaves a button that sells in English`, async () => {
      const mounted = await render(widget(`lang="${lang}"`));
      fail(await request(`GET /locales/${lang}`));
      expect(await labels()).to.eql(['Pay with PayPal']);
      expect(mounted.button.matches('[lang=en][dir=ltr] > *')).to.equal(true);
      const { held, shows } = await goToPayPal(mounted);
      held.answer('paid');
      await shows('Thank you.');
    });
  }
});
