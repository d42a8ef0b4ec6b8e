import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { stage } from '../support/stage.js';

const orderSecret = 's'.repeat(32);
const mug = { items: [{ sku: 'mug' }] };
const line = (sku, quantity, options) => ({ sku, quantity, options });
const linesOf = ({ items }) =>
  items.map(({ sku, quantity, options }) => line(sku, quantity, options));

/** A shop that takes the same fields from the widget and from a plain form. */
async function shop(options) {
  const scene = await stage({ openPeriods: 'monthly,quarterly', orderSecret, ...options });
  const { buyer, url, payflow } = scene;
  const post = (form, headers) =>
    fetch(`${url}/checkouts`, {
      method: 'POST',
      redirect: 'manual',
      headers: {
        'content-type': 'application/x-www-form-urlencoded',
        referer: buyer.pageUrl,
        ...headers,
      },
      body: form,
    });
  async function recordOf({ status, body }) {
    expect(body.error).toBeUndefined();
    expect(status).toBe(201);
    return scene.record(body.id);
  }
  return {
    ...scene,
    post,
    viaWidget: async (form, attributes) => recordOf(await buyer.request({ ...attributes, form })),
    async viaPost(form, headers) {
      const response = await post(form, headers);
      expect(response.status, await response.text()).toBe(303);
      return (await payflow.checkouts.list({ limit: 1 })).data[0];
    },
  };
}

describe("a form's fields", () => {
  it.each([
    [
      'sku=mug&quantity=3&option[Colour]=Green&option[Initials]=',
      '37.50',
      [line('mug', 3, { Colour: 'Green' })],
    ],
    ['sku=mug&sku=book&quantity=+٢+', '98.00', [line('book', 2)]],
    [
      'quantity[mug]=2&quantity[book]=&quantity[lamp]=0&quantity[ebook]=1',
      '34.00',
      [line('mug', 2), line('ebook', 1)],
    ],
    [
      'sku=mug&option[Extras][]=Lid&option[Extras][]=Box&quantity[ebook]=1',
      '21.50',
      [line('mug', 1, { Extras: 'Lid, Box' }), line('ebook', 1)],
    ],
    ['sku=mug&amount=', '12.50', [line('mug', 1)]],
    ['amount=10&amount=&currency=USD', '10.00', [line(undefined, 1)]],
    [
      'amount=10&amount=7,50&currency=USD&option[For]=Ada',
      '7.50',
      [line(undefined, 1, { For: 'Ada' })],
    ],
  ])('%s cost %s from the widget and from a plain form', async (form, amount, lines) => {
    const { viaWidget, viaPost } = await shop();
    for (const record of [await viaWidget(form), await viaPost(form)])
      expect([record.amount, linesOf(record)]).toEqual([amount, lines]);
  });

  it("override the element's attributes", async () => {
    const { viaWidget } = await shop();
    const blue = { items: [line('mug', 2, { Colour: 'Blue', Size: 'S' })] };
    const gift = { amount: '50', currency: 'USD', period: 'monthly', note: 'Hello' };
    const bought = async (form, attributes) => linesOf(await viaWidget(form, attributes));
    expect(await bought('quantity=3&option[Colour]=Green&option[Size]=', blue)).toEqual([
      line('mug', 3, { Colour: 'Green', Size: 'S' }),
    ]);
    expect(await bought('sku=book', { items: [line('mug', 2)] })).toEqual([line('book', 2)]);
    expect(await bought('sku=', mug)).toEqual([line('mug', 1)]);
    expect(await bought('quantity[book]=1', mug)).toEqual([line('book', 1)]);
    expect(await viaWidget('amount=5&currency=USD', mug)).toMatchObject({
      amount: '5.00',
      pricedBy: 'page',
    });
    expect(await viaWidget('amount=5&period=&note=&reference=R1', gift)).toMatchObject({
      amount: '5.00',
      agreement: undefined,
      note: 'Hello',
      reference: 'R1',
    });
  });

  it('add only a note to a signed order, which keeps its own options', async () => {
    const { viaWidget } = await shop();
    const items = [{ sku: 'hat', name: 'Hat', unitPrice: '30.00', options: { Size: 'M' } }];
    const order = await signOrder({ currency: 'USD', reference: 'A-1', items }, orderSecret);
    const record = await viaWidget('sku=mug&quantity=2&option[Size]=XL&note=Hi', { order });
    expect(record).toMatchObject({ amount: '30.00', note: 'Hi' });
    expect(linesOf(record)).toEqual([line('hat', 1, { Size: 'M' })]);
  });

  it('reach priceOrder, whose lines keep the options', async () => {
    const asked = [];
    const { viaWidget } = await shop({
      priceOrder(purchase) {
        asked.push(purchase);
        return { currency: 'USD', items: [{ sku: 'mug', name: 'Mug', unitPrice: '1.00' }] };
      },
    });
    const record = await viaWidget('sku=mug&option[Colour]=Green&note=Hi');
    await viaWidget('amount=$20,5&currency=USD');
    expect(asked).toMatchObject([
      { items: [line('mug', 1, { Colour: 'Green' })], note: 'Hi' },
      { amount: '20.50' },
    ]);
    expect(linesOf(record)).toEqual([line('mug', 1, { Colour: 'Green' })]);
  });
});

describe('options and the note', () => {
  it('stay text in the record, the event and the review, and change no name or price', async () => {
    const { buyer, url, record, events, pass, simulator } = await shop();
    const words = '<b>"&AMT=0.01\u0000\n🍵';
    const items = [
      line('mug', 1, { [words]: words }),
      line('mug', 2, { name: 'Teapot', price: '0' }),
    ];
    const { id, review } = await buyer.buy({ items, note: words, userAction: 'continue' });
    expect(review).toMatchObject({
      note: words,
      items: items.map(({ options }) => ({ name: 'Mug', options })),
    });
    const page = await (await fetch(`${url}/checkouts/${id}/review`)).text();
    expect(page.match(/&#60;b&#62;/g)).toHaveLength(3);
    expect(page).not.toContain('<b>');
    await buyer.post(`/checkouts/${id}/confirm`, {});
    await pass();
    expect(await record(id)).toMatchObject({ status: 'paid', note: words, items });
    expect(events.at(-1).data).toMatchObject({ note: words, items });
    expect(simulator.ledger()).toMatchObject([{ amount: '37.50' }]);
  });

  it("go into PayPal's line description whole or not at all", async () => {
    const { buyer, calls } = await shop();
    const items = [
      line('mug', 1, { Engraving: 'x'.repeat(30), Colour: 'Green' }),
      line('lamp', 1, { Plug: 'UK' }),
    ];
    await buyer.buy({ items, note: 'A gift' });
    for (const { request } of [...calls('set'), ...calls('do')])
      expect(request).toMatchObject({
        L_NAME0: 'Mug',
        L_DESC0: 'Colour: Green, A gift',
        L_DESC1: 'Plug: UK, Brass desk lamp',
      });
  });

  it('are measured in characters, with a line break as one', async () => {
    const { viaPost, viaWidget } = await shop();
    const note = `${'🍵'.repeat(498)}\n.`;
    const form = new URLSearchParams({ sku: 'mug', note: note.replace('\n', '\r\n') });
    for (const via of [viaPost, viaWidget]) expect((await via(form.toString())).note).toBe(note);
  });

  it('let one subscription stand on several lines', async () => {
    const catalog = fileURLToPath(new URL('../support/subscriptions.csv', import.meta.url));
    const { buyer, pass, payflow } = await shop({ catalog });
    const items = [line('club', 1, { Tea: 'Green' }), line('club', 2, { Tea: 'Black' })];
    const { amount } = await buyer.buy({ items });
    await pass();
    expect((await payflow.profiles.list()).data).toMatchObject([{ amount }]);
  });
});

describe('a typed amount', () => {
  const openAmounts = 'EUR 1.00-5000.00, JPY 100-90000';

  it('is read in the ways that people write one', async () => {
    const { buyer } = await shop({ openAmounts });
    const twenty = [
      '20,00',
      '20 ',
      '€20',
      '20.',
      '20, €',
      '20,-',
      '20\u00a0eur',
      '٢٠٫٠٠',
      '۲۰',
      '２０',
      '๒๐',
      '\u200f20\t',
    ];
    const thousand = ['1,000.00', '1.000,00', '1\u202f000', "1'000", '١٬٠٠٠'];
    const read = async (amount, currency = 'EUR') =>
      (await buyer.start({ amount, currency })).amount;
    for (const text of twenty) expect(await read(text), text).toBe('20.00');
    for (const text of thousand) expect(await read(text), text).toBe('1000.00');
    expect(await read('１，０００円', 'JPY')).toBe('1000');
  });

  it.each(['1,000', '1.000', '1,000.', '$20', '20 USD', '20k', '2 0', '20²', '10-20', '.20.'])(
    '%s is refused, never guessed',
    async (amount) => {
      const { buyer, calls } = await shop({ openAmounts });
      expect((await buyer.request({ amount, currency: 'EUR' })).body.error).toMatchObject({
        code: 'invalid_amount',
        field: 'amount',
        advice: /^1[.,]000/.test(amount)
          ? `Write the amount without the ${amount[1] === ',' ? 'comma' : 'point'}, like 1000.`
          : 'Enter an amount from €1.00 to €5,000.00, written like 5000.00.',
      });
      expect(calls()).toEqual([]);
    },
  );
});

it.each([
  ['amount=25&currency=USD&quantity=3', 'invalid_request', '25.00'],
  ['sku=mug&period=monthly', 'period_not_allowed', '12.50'],
  ['sku=mug&period=2027', 'invalid_period', '12.50'],
])(
  '%s is refused from the widget, and a plain form sells as it always has',
  async (form, code, amount) => {
    const { buyer, viaPost, calls } = await shop();
    expect((await buyer.request({ form })).body.error.code).toBe(code);
    expect(calls()).toEqual([]);
    expect((await viaPost(form)).amount).toBe(amount);
  },
);

describe('a period', () => {
  const gift = { amount: '10', currency: 'USD', period: 'monthly' };

  it('takes the first payment, and makes a profile for the rest', async () => {
    const { buyer, calls, pass, simulator, payflow } = await shop();
    const { agreement } = await buyer.buy({ ...gift, description: 'Kiln fund' });
    await pass();
    expect(agreement).toEqual({ description: '10.00 USD every month: Kiln fund', accepted: true });
    expect(calls('set')[0].request.BA_DESC).toBe(agreement.description);
    expect(simulator.ledger()).toMatchObject([{ amount: '10.00' }]);
    expect((await payflow.profiles.list()).data).toMatchObject([
      { status: 'active', amount: '10.00', period: 'monthly' },
    ]);
  });

  it.each([
    [{ description: '寄'.repeat(40) }, '10.00 USD every month'],
    [{ period: 'quarterly' }, '10.00 USD every 3 months'],
    [{ locale: 'de' }, '10.00 USD / Monat'],
    [{ locale: 'ja', period: 'quarterly' }, '10.00 USD / 3 か月'],
    [{ period: 'once' }, undefined],
  ])('with %j is worded %s', async (fields, words) => {
    const { buyer, calls } = await shop();
    await buyer.start({ ...gift, ...fields });
    expect(calls('set')[0].request.BA_DESC).toBe(words);
  });

  it('is off until it is set up', async () => {
    const { buyer } = await stage();
    expect((await buyer.request(gift)).body.error.code).toBe('period_not_allowed');
  });
});

it('noShipping hides the address for a page-chosen amount, and for nothing else', async () => {
  const { buyer, calls, viaPost } = await shop();
  await buyer.start({ amount: '5', currency: 'USD', noShipping: true });
  await viaPost('amount=5&currency=USD&noShipping=true');
  await buyer.start({ noShipping: true });
  expect(calls('set').map(({ request }) => request.NOSHIPPING)).toEqual(['1', '1', undefined]);
});

describe('a refusal that the buyer can mend', () => {
  const range = 'Enter an amount from $1.00 to $500.00.';
  const count = 'Enter a quantity from 1 to 9999.';
  const often = 'Change how often you want to pay.';
  const eleven = Array.from({ length: 11 }, (_, index) => `option[o${index}]=x`).join('&');

  it.each([
    ['invalid_amount', 'amount', range, 'amount=&currency=USD'],
    ['invalid_amount', 'amount', range, 'amount=0.50&currency=USD'],
    ['invalid_quantity', 'quantity', count, 'sku=mug&quantity=0'],
    ['invalid_quantity', 'quantity', count, 'sku=mug&quantity='],
    ['invalid_quantity', 'quantity[book]', count, 'quantity[mug]=1&quantity[book]=1.5'],
    [
      'invalid_quantity',
      'quantity[mug]',
      'Choose at least one item.',
      'quantity[mug]=0&quantity[book]=',
    ],
    ['invalid_request', 'sku', 'Choose at least one item.', 'sku='],
    ['unknown_sku', 'sku', 'Choose another item, as this one is not available.', 'sku=hat'],
    [
      'invalid_order',
      'sku',
      'Order these items separately, as they cannot be paid for together.',
      'quantity[mug]=1&quantity[tea]=1',
    ],
    ['invalid_option', 'option[o10]', 'Choose at most 10 options.', `sku=mug&${eleven}`],
    [
      'invalid_option',
      'option[Initials]',
      'Shorten “Initials” to at most 200 characters.',
      `sku=mug&option[Initials]=${'x'.repeat(201)}`,
    ],
    ['invalid_period', 'period', often, 'amount=5&currency=USD&period=hourly'],
    ['period_not_allowed', 'period', often, 'amount=5&currency=USD&period=weekly'],
  ])('is %s for %s: %s', async (code, field, advice, form) => {
    const { buyer, post, calls } = await shop();
    expect((await buyer.request({ form })).body.error).toMatchObject({ code, field, advice });
    expect((await (await post(form)).json()).error).toMatchObject({ code, field, advice });
    expect(calls()).toEqual([]);
  });

  it('is invalid_note for a long note from the widget, with a form or without', async () => {
    const { buyer, calls } = await shop();
    const note = 'x'.repeat(501);
    for (const fields of [{ form: `sku=mug&note=${note}` }, { note }]) {
      expect((await buyer.request(fields)).body.error).toMatchObject({
        code: 'invalid_note',
        field: 'note',
        advice: 'Shorten your note to at most 500 characters.',
      });
    }
    expect(calls()).toEqual([]);
  });

  it('is not made up for by an attribute that the buyer cannot see', async () => {
    const { buyer, calls } = await shop();
    const errorOf = async (fields) => (await buyer.request(fields)).body.error;
    const gift = { amount: '50', currency: 'USD' };
    expect(await errorOf({ ...gift, form: 'amount=' })).toMatchObject({ advice: range });
    expect(await errorOf({ ...mug, form: 'quantity=' })).toMatchObject({ advice: count });
    expect(await errorOf({ items: [line('mug', 0)] })).toMatchObject({ advice: count });
    expect((await errorOf({ ...gift, form: 'quantity=3' })).message).toContain('needs one sku');
    expect(calls()).toEqual([]);
  });

  it("names the range in each of the page's languages", async () => {
    const { buyer } = await shop();
    const files = readdirSync(new URL('../../packages/widget/src/locales/', import.meta.url));
    const sentences = new Set();
    for (const locale of files.map((file) => file.replace('.json', ''))) {
      const { advice } = (await buyer.request({ amount: '', currency: 'USD', locale })).body.error;
      expect(advice, locale).toMatch(/^[^{]*(1|١)[^{]*(500|٥٠٠)[^{]*$/);
      sentences.add(advice);
    }
    expect(sentences.size).toBe(files.length);
  });

  it('links back to an allowed origin only', async () => {
    const { post, buyer } = await shop();
    const page = async (form) => (await post(form, { accept: 'text/html' })).text();
    expect(await page('sku=mug&quantity=0')).toContain(`<a href="${buyer.pageUrl}">`);
    for (const pageUrl of ['https://other.example/', 'javascript:alert(1)'])
      expect(await page(`sku=mug&quantity=0&pageUrl=${pageUrl}`)).not.toContain('<a ');
  });
});

describe.each([
  ['alone', []],
  ['behind a simple form parser', [express.urlencoded({ extended: false })]],
  ['behind an extended form parser', [express.urlencoded({ extended: true })]],
  ['behind a text parser', [express.text({ type: '*/*' })]],
])('a plain form, %s,', (_where, middleware) => {
  it('is read in the encoding of its page', async () => {
    const { viaPost } = await shop({ middleware });
    for (const [fields, note, language = 'en'] of [
      ['note=Cr%E8me+%80+%26%2325273%3B', 'Crème € 抹', 'ru'],
      ['note=%26%23127861%3B+%26%2360%3B', '🍵 &#60;'],
      ['note=Cr%C3%A8me+%26%2325273%3B+100%25', 'Crème &#25273; 100%'],
      ['_charset_=UTF-8&note=%26%2325273%3B', '&#25273;'],
      ['_charset_=Shift_JIS&note=%96%95%92%83', '抹茶'],
      ['_charset_=nonsense&note=Cr%E8me', 'Crème'],
      ['locale=pl&note=%A3%F3d%9F', 'Łódź'],
      ['note=%D7%E0%E9', 'Чай', 'ru'],
    ]) {
      const record = await viaPost(`sku=mug&${fields}`, { 'accept-language': language });
      expect(record.note, fields).toBe(note);
    }
  });

  it('keeps its order sheet, its options and its repeats', async () => {
    const { viaPost } = await shop({ middleware });
    const record = await viaPost(
      'quantity%5Bmug%5D=2&option%5BGr%F6%DFe%5D=S&option%5BGr%F6%DFe%5D=M',
    );
    expect(linesOf(record)).toEqual([line('mug', 2, { Größe: 'S, M' })]);
    expect((await viaPost('amount=5&amount=7&amount=&currency=USD')).amount).toBe('7.00');
  });
});

it("refuses an order sheet whose SKUs the host's parser has taken for positions", async () => {
  const { post } = await shop({ middleware: [express.urlencoded({ extended: true })] });
  const { error } = await (await post('sku=mug&quantity[12]=3')).json();
  expect(error.message).toContain('Mount the router before that parser');
});
