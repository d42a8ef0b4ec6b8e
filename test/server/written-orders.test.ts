import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { stage } from '../support/stage.js';

const orderSecret = 's'.repeat(32);
const mug = { name: 'Mug', unitPrice: '40.00' };
const ORDER = { reference: 'A-1', currency: 'USD', items: [mug] };
const seconds = () => Math.floor(Date.now() / 1000);

function signJson(json, encoding = (text) => Buffer.from(text).toString('base64url')) {
  const text = `${encoding('{"alg":"HS256"}')}.${encoding(json)}`;
  return `${text}.${encoding(createHmac('sha256', orderSecret).update(text).digest())}`;
}

const signed = (fields, encoding) =>
  signJson(JSON.stringify({ ...ORDER, exp: seconds() + 3600, ...fields }), encoding);

const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;

describe.each(['payflow', 'rest'])('on %s', (gateway) => {
  async function pay(order, options) {
    const { buyer, record, calls } = await stage({ gateway, orderSecret, ...options });
    const { id, status } = await buyer.buy({ order });
    expect(status).toBe('paid');
    return { record: await record(id), set: calls('set')[0] };
  }

  it('an address with no postal code and a long street is paid, and whole in the record', async () => {
    const shippingAddress = {
      street: '1200 North Sample Boulevard East',
      street2: 'Flat 2',
      city: 'Kowloon',
      country: 'HK',
    };
    const { record, set } = await pay(await signOrder({ ...ORDER, shippingAddress }, orderSecret));
    expect(record.shippingAddress).toEqual(shippingAddress);
    if (gateway === 'rest') {
      expect(set.body.purchase_units[0].shipping.address).toEqual({
        address_line_1: shippingAddress.street,
        address_line_2: 'Flat 2',
        admin_area_2: 'Kowloon',
        country_code: 'HK',
      });
    } else {
      expect(set.request).toMatchObject({
        SHIPTOSTREET: '1200 North Sample Boulevard',
        SHIPTOSTREET2: 'East, Flat 2',
        SHIPTOZIP: 'N/A',
      });
    }
  });

  it('an address is paid however long its parts, and whatever they hold', async () => {
    const long = `The "Old" Mill\n${'🏠'.repeat(400)}`;
    const parts = ['name', 'street', 'street2', 'city', 'state', 'postalCode'];
    const shippingAddress = { ...Object.fromEntries(parts.map((p) => [p, long])), country: 'IE' };
    const { record } = await pay(await signOrder({ ...ORDER, shippingAddress }, orderSecret));
    expect(record.shippingAddress).toEqual(shippingAddress);
  });

  it('an order from PHP is paid', async () => {
    const { record } = await pay(
      signed({
        reference: 1001,
        currency: 'usd',
        items: {
          0: { sku: 7, name: 'Mug', unitPrice: '40.0000', quantity: '2', options: [] },
          2: { ...mug, description: null, quantity: '1.0000', options: { Size: 42, Lid: null } },
        },
        shipping: 0,
        tax: '1.2500',
        handling: null,
        discount: '-0.00',
        metadata: [],
        invoiceNumber: '',
        digital: 0,
        agreement: [],
        shippingOptions: {},
        shippingAddress: {
          street: '1 Bay Rd',
          street2: null,
          city: 'Dubai',
          postalCode: '',
          country: 'ae',
        },
      }),
    );
    expect(record).toMatchObject({
      amount: '121.25',
      reference: '1001',
      items: [{ sku: '7', quantity: 2 }, { options: { Size: '42' } }],
    });
    expect(record.metadata).toEqual({});
    expect(record.shippingAddress).toEqual({ street: '1 Bay Rd', city: 'Dubai', country: 'AE' });
  });

  it("the shop's name goes to PayPal's page where the gateway has a field for it", async () => {
    const { set } = await pay(signed(), { shopName: 'Kiln & Co' });
    if (gateway === 'rest')
      expect(set.body.payment_source.paypal.experience_context.brand_name).toBe('Kiln & Co');
    else expect(JSON.stringify(set.request)).not.toContain('Kiln');
  });
});

it("reads a decimal type's text exactly, and never rounds or guesses", async () => {
  const { buyer } = await stage({ orderSecret });
  const read = async (unitPrice, currency = 'USD') => {
    const order = signed({ currency, items: [{ ...mug, unitPrice }], tax: '0E-8' });
    const { body } = await buyer.request({ order });
    return body.amount ?? body.error.code;
  };
  for (const [text, amount] of [
    ['0.4e2', '40.00'],
    ['4E+1', '40.00'],
    ['0.1999e2', '19.99'],
    ['0.5e-1', '0.05'],
    ['5E-2', '0.05'],
    ['1250e-2', '12.50'],
    ['0.500', '0.50'],
    ['1234.500', '1234.50'],
    ['12.50000000', '12.50'],
  ])
    expect(await read(text), text).toBe(amount);
  expect(await read('800.0000', 'JPY')).toBe('800');
  expect(await read('800.5000', 'JPY')).toBe('invalid_order');
  for (const text of ['1.000', '12.5050', '5e-3', '1e99', '1,000.00', '', 40, 12.5, null])
    expect(await read(text), String(text)).toBe('invalid_order');
});

it('reads the numbers of a schedule and of shipping options alike', async () => {
  const { buyer } = await stage({ orderSecret, gateway: 'payflow' });
  const schedule = { amount: '9.0000', period: 'monthly', term: '12', start: null };
  const order = signed({
    shippingOptions: [{ id: 1, label: 'Post', amount: '4.5000', tax: null }],
    agreement: { description: 'A mug each month', custom: null, schedule },
  });
  expect((await buyer.start({ order })).amount).toBe('44.50');
});

it('takes a token whose base64 is padded, as Python and Ruby leave it', async () => {
  const { buyer } = await stage({ orderSecret });
  const padded = (text) =>
    Buffer.from(text).toString('base64').replaceAll('+', '-').replaceAll('/', '_');
  expect((await buyer.start({ order: signed({}, padded) })).amount).toBe('40.00');
});

it("allows a shop's clock to be a minute ahead, and no offer to outlast its time", async () => {
  const { buyer } = await stage({ orderSecret });
  const answerTo = async (claims) => {
    const { body } = await buyer.request({ order: signed(claims) });
    return body.error?.code ?? body.status;
  };
  expect(await answerTo({ nbf: seconds() + 55, iat: seconds() + 55 })).toBe('open');
  expect(await answerTo({ nbf: seconds() + 180 })).toBe('invalid_order');
  expect(await answerTo({ exp: seconds() - 5 })).toBe('order_expired');
});

it('keeps metadata as it is to 64 levels, and refuses more by name', async () => {
  const { buyer, record } = await stage({ orderSecret });
  const metadata = { deep: JSON.parse(nested(63)), none: null, list: [], price: '40.0000' };
  const { id } = await buyer.start({ order: signed({ metadata }) });
  expect((await record(id)).metadata).toEqual(metadata);

  const json = JSON.stringify({ ...ORDER, exp: seconds() + 3600, metadata: '?' });
  expect(await buyer.request({ order: signJson(json.replace('"?"', nested(5000))) })).toMatchObject(
    {
      status: 400,
      body: { error: { message: 'metadata: must be nested at most 64 levels deep' } },
    },
  );
});

describe('what cannot be paid', () => {
  const at = (parts) => ({
    shippingAddress: { street: '1 Bay Rd', city: 'Kowloon', country: 'HK', ...parts },
  });
  const agreeing = (terms) => ({ agreement: { description: 'Club', ...terms } });
  const monthly = { amount: '9.00', period: 'monthly' };

  it.each([
    ['postalCode: an address in US needs one', at({ country: 'US' })],
    ['street: must not be blank', at({ street: ' \n' })],
    ['city: must not be blank', at({ city: '""' })],
    ['country: must be a two-letter code', at({ country: 'UK' })],
    ['country: must be a two-letter code', at({ country: 'XX' })],
    ['country: must be a two-letter code', at({ country: 'Hong Kong' })],
    ["in the order's discount", { items: [mug, { name: 'Coupon', unitPrice: '-5.00' }] }],
    ['with no minus sign', { discount: '-5.0000' }],
    ['quantity: must be a whole number', { items: [{ ...mug, quantity: '1.5' }] }],
    ['64 levels', { metadata: JSON.parse(nested(65)) }],
    ['control characters', agreeing({ custom: 'a\nb' })],
    ['must start after today', agreeing({ schedule: { ...monthly, start: '2020-01-01' } })],
    ['frequency goes only with', agreeing({ schedule: { ...monthly, frequency: 2 } })],
    ['not milliseconds', { exp: Date.now() }],
  ])('is refused by signOrder, and by the server: %s', async (words, fields) => {
    await expect(signOrder({ ...ORDER, ...fields }, orderSecret)).rejects.toThrow(words);
    const { buyer, calls } = await stage({ orderSecret, gateway: 'payflow' });
    expect(await buyer.request({ order: signed(fields) })).toMatchObject({
      status: 400,
      body: { error: { code: 'invalid_order', message: expect.stringContaining(words) } },
    });
    expect(calls()).toEqual([]);
  });

  it('includes an order that is too large for a page to send', async () => {
    const metadata = { text: 'x'.repeat(200_000) };
    await expect(signOrder({ ...ORDER, metadata }, orderSecret)).rejects.toThrow('over 250 KB');
  });
});
