import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { fileWith } from '../support/files.js';
import { ON_PAYFLOW } from '../support/gateway.js';
import { openPage } from '../support/shop-files.js';
import { stage } from '../support/stage.js';

const CATALOG = `sku,name,price,currency,stock,tax
mug,Mug,12.50,USD,,
lamp,Lamp,30.00,USD,,2.00
vase,Vase,80.00,USD,1,
urn,Urn,90.00,USD,0,
`;
const FLAT = 'country,label,shipping,currency\n*,Post,5.00,USD\n';
const cart = (sku, quantity = 1) => ({ items: [{ sku, quantity }] });

async function shop({ rates, ...options } = {}) {
  const scene = await stage({
    catalog: fileWith('catalog.csv', CATALOG),
    rates: rates && fileWith('rates.csv', rates),
    sweeping: false,
    ...options,
  });
  const { buyer, url } = scene;
  return {
    ...scene,
    quote: (body) => buyer.post('/checkouts/quote', { pageUrl: buyer.pageUrl, ...body }),
    async submit(fields, headers = { referer: buyer.pageUrl }) {
      const response = await fetch(`${url}/checkouts`, {
        method: 'POST',
        redirect: 'manual',
        headers: { accept: 'text/html', ...headers },
        body: new URLSearchParams(fields),
      });
      const html = await response.text();
      return { status: response.status, html, words: html.replace(/<[^>]*>/g, ' ') };
    },
  };
}

const hiddenFields = (html) =>
  [...html.matchAll(/type="hidden" name="(.*?)" value="(.*?)"/gs)].map(([, ...pair]) =>
    pair.map((text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))),
  );

describe('a quote', () => {
  it('has the lines, the known charges and their total, and starts nothing', async () => {
    const { quote, calls, payflow } = await shop({ rates: FLAT });
    const { status, body } = await quote({ ...cart('lamp', 2), shownAmount: '1.00' });
    expect(status).toBe(200);
    expect(body).toEqual({
      amount: '69.00',
      currency: 'USD',
      items: [{ sku: 'lamp', name: 'Lamp', quantity: 2, unitPrice: '30.00', amount: '60.00' }],
      charges: [
        { name: 'shipping', amount: '5.00' },
        { name: 'tax', amount: '4.00' },
      ],
    });
    expect([calls(), (await payflow.checkouts.list()).data]).toEqual([[], []]);
  });

  it.each([
    ['rates', { rates: `${FLAT}US,Post,3.00,USD\n` }],
    ['quoteShipping', { quoteShipping: () => undefined }],
  ])('says that %s may add to it', async (_name, options) => {
    const { body } = await (await shop(options)).quote(cart('mug'));
    expect(body).toMatchObject({ amount: '12.50', dependsOnAddress: true });
  });

  it('is refused as the checkout would be', async () => {
    const orderSecret = 's'.repeat(32);
    const { quote, buyer } = await shop({ orderSecret });
    const invoice = { currency: 'USD', reference: 'A1', items: [{ name: 'Job', unitPrice: '9' }] };
    const order = await signOrder(invoice, orderSecret);
    await buyer.buy({ order });
    for (const [code, fields] of Object.entries({
      already_paid: { order },
      sold_out: cart('urn'),
      unknown_sku: { form: 'sku=nothing', locale: 'de' },
      invalid_request: {},
      origin_not_allowed: { ...cart('mug'), pageUrl: 'https://other.example/' },
    })) {
      const [quoted, started] = [await quote(fields), await buyer.request(fields)];
      expect(quoted.body.error.code).toBe(code);
      expect([quoted.status, quoted.body]).toEqual([started.status, started.body]);
    }
  });

  it('comes in a batch, in order, where a refusal spoils no other', async () => {
    const { quote } = await shop({
      priceOrder({ items }) {
        if (items[0].sku === 'lamp') throw new Error('a secret');
      },
    });
    const quotes = [cart('urn'), cart('vase', 2), cart('lamp'), { form: 'sku=mug&quantity=2' }];
    const { body } = await quote({ quotes, locale: 'de' });
    expect(body.quotes).toMatchObject([
      { error: { code: 'sold_out' } },
      { error: { advice: expect.stringContaining('nur noch 1') } },
      { error: { code: 'internal_error', message: expect.not.stringContaining('secret') } },
      { amount: '25.00' },
    ]);
  });

  it('bounds the work of a batch', async () => {
    const { quote } = await shop();
    const times = (count, value) => Array(count).fill(value);
    const statusOf = async (body) => (await quote(body)).status;
    expect(await statusOf({ quotes: times(100, cart('mug')) })).toBe(200);
    expect(await statusOf({ quotes: times(101, cart('mug')) })).toBe(400);
    expect(await statusOf({ quotes: [null] })).toBe(400);
    expect(await statusOf({ quotes: times(3, {}), items: times(500, { sku: 'mug' }) })).toBe(413);
    expect(await statusOf({ quotes: times(100, {}), form: 'a=1&'.repeat(5000) })).toBe(413);
  });

  it('stops pricing a batch whose sender has gone', async () => {
    const sender = new AbortController();
    let calls = 0;
    let closed;
    const { url, buyer } = await shop({
      async priceOrder(_purchase, request) {
        calls += 1;
        closed ??= once(request.res, 'close');
        sender.abort();
        await closed;
      },
    });
    const body = JSON.stringify({ pageUrl: buyer.pageUrl, quotes: Array(9).fill(cart('mug')) });
    const headers = { 'content-type': 'application/json' };
    await expect(
      fetch(`${url}/checkouts/quote`, { method: 'POST', headers, body, signal: sender.signal }),
    ).rejects.toThrow();
    await closed;
    await fetch(`${url}/health`);
    expect(calls).toBe(1);
  });

  it('has a rate limit apart from checkouts', async () => {
    const { quote, buyer } = await shop({ rateLimit: 1 });
    for (let count = 0; count < 300; count += 1)
      expect((await quote({ quotes: [] })).status).toBe(200);
    expect((await quote(cart('mug'))).body.error.code).toBe('rate_limited');
    expect((await buyer.request(cart('mug'))).status).toBe(201);
  });
});

describe('shownAmount', () => {
  it('must be the whole total, however it is written', async () => {
    const { buyer, calls } = await shop({ rates: FLAT });
    const ask = (shownAmount) => buyer.request({ ...cart('mug'), shownAmount });
    const { status, body } = await ask('12.50');
    expect([status, body.error]).toEqual([
      409,
      {
        code: 'price_changed',
        message: 'The total is 17.50 USD, not "12.50"',
        advice: 'The total is now $17.50. Check it before you pay.',
        amount: '17.50',
        currency: 'USD',
      },
    ]);
    expect((await ask('20.00')).status).toBe(409);
    expect((await ask('free')).body.error.message).toMatch(/^shownAmount: must be/);
    expect(calls()).toEqual([]);
    expect((await ask('17.5')).body.amount).toBe('17.50');
  });

  it("shows a plain form's buyer the new total, and lets them buy the same order", async () => {
    const { submit, payflow } = await shop();
    const options = { 'option["><b>]': 'Zoë & <i>' };
    const form = { sku: 'mug', quantity: '2', ...options, pin: 'hunter2', shownAmount: '18.00' };
    const page = await submit(form);
    expect([page.status, page.words]).toEqual([409, expect.stringContaining('is now $25.00')]);
    expect(page.html).not.toMatch(/hunter2|<b>|<i>/);
    expect((await submit(hiddenFields(page.html), { origin: 'null' })).status).toBe(303);
    expect((await payflow.checkouts.list()).data).toMatchObject([
      { amount: '25.00', items: [{ quantity: 2, options: { '"><b>': 'Zoë & <i>' } }] },
    ]);
  });

  it('stops a pay page that was opened before the price rose', async () => {
    let unitPrice = '9.00';
    const { submit, url } = await shop({
      priceOrder: () => ({ currency: 'USD', items: [{ name: 'Guide', unitPrice }] }),
    });
    const fields = hiddenFields((await openPage(`${url}/pay?sku=guide`)).html);
    expect((await submit(fields)).status).toBe(303);
    unitPrice = '19.00';
    expect((await submit(fields)).words).toContain('The total is now $19.00');
  });
});

describe('what the buyer is told', () => {
  it.each([
    ['sku=vase&quantity=2', 'quantity', 'Only 1 left of “Vase”. Lower the quantity.'],
    ['quantity[mug]=1&quantity[vase]=2', 'quantity[vase]', expect.stringContaining('Only 1')],
    ['amount=1,000&currency=USD', 'amount', 'Write the amount without the comma, like 1000.'],
    ['amount=1.000&currency=USD', 'amount', 'Write the amount without the point, like 1000.'],
  ])('for %s', async (form, field, advice) => {
    const { buyer } = await shop();
    expect((await buyer.request({ form })).body.error).toMatchObject({ field, advice });
  });

  it('has no code and no message for developers, which go to the log', async () => {
    const { submit, logs } = await shop();
    const { words } = await submit({ amount: '5', currency: 'EUR' });
    expect(words).toContain('You were not charged.');
    expect(words).not.toMatch(/_/);
    expect(logs.at(-1)).toMatchObject({ reason: expect.stringContaining('PAYFLOW_OPEN_AMOUNTS') });
  });

  it('names what was bought once it is paid, and nothing that was typed', async () => {
    const { buyer } = await shop();
    const items = [{ sku: 'mug', quantity: 2, options: { Name: 'Ada' } }];
    expect((await buyer.start({ items })).items).toBeUndefined();
    expect((await buyer.buy({ items })).items).toEqual([{ name: 'Mug', quantity: 2 }]);
    const gift = { amount: '5.00', currency: 'USD', description: 'For Ada' };
    expect((await buyer.buy(gift)).items).toEqual([]);
  });
});

describe("PayPal's first page", () => {
  it('is the card form for funding=card, where the gateway can ask for it', async () => {
    const { buyer, submit, calls } = await shop();
    const pageFor = async (funding) => openPage((await buyer.start({ funding })).redirectUrl);
    expect((await pageFor('card')).words.includes('Debit or credit card')).toBe(!ON_PAYFLOW);
    expect((await pageFor('paypal')).words).not.toContain('Debit or credit card');
    expect((await buyer.request({ ...cart('mug'), funding: 'cash' })).status).toBe(400);
    expect((await submit({ sku: 'mug', funding: 'a grant' })).status).toBe(303);
    await submit({ sku: 'mug', funding: 'card' });
    expect(JSON.stringify(calls().at(-1)).includes('GUEST_CHECKOUT')).toBe(!ON_PAYFLOW);
  });

  it('is given no e-mail address that PayPal would refuse', async () => {
    const { buyer, calls } = await shop();
    for (const email of ['ada@example-.com', 'ada@-example.com', `${'a'.repeat(65)}@example.com`]) {
      await buyer.start({ email });
      expect(JSON.stringify(calls())).not.toContain(email);
    }
    await buyer.start({ email: 'a-.b@my-example.com' });
    expect(JSON.stringify(calls())).toContain('a-.b@my-example.com');
  });
});
