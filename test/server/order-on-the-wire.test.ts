import { describe, expect, it } from 'vitest';
import { stage } from '../support/stage.js';

const address = {
  name: 'Ada Example',
  street: '1 Mill Lane',
  city: 'Leeds',
  postalCode: 'LS1 1AA',
  country: 'GB',
};

/** Buys, and gives the fields of Set and of Do. */
async function wireOf(options, fields, approval) {
  const { buyer, calls, record } = await stage(options);
  const { id, status } = await buyer.buy(fields, approval);
  expect(status).toBe('paid');
  return {
    set: calls('set')[0].request,
    pay: calls('do')[0].request,
    calls,
    record: await record(id),
  };
}

const priced = (order) => ({
  priceOrder: () => ({ currency: 'USD', items: [{ name: 'Mug', unitPrice: '10.00' }], ...order }),
});

describe('the order that PayPal sees', () => {
  it('adds up with a free gift and a discount, and has no line that costs nothing', async () => {
    const items = [
      { name: 'Gift', unitPrice: '0' },
      { name: 'Lamp', unitPrice: '33.33', quantity: 3 },
    ];
    const { pay, record } = await wireOf(priced({ items, discount: '15.00' }));
    expect(pay).toMatchObject({
      AMT: '84.99',
      ITEMAMT: '99.99',
      DISCOUNT: '15.00',
      L_NAME0: 'Lamp',
    });
    expect(pay).not.toHaveProperty('L_COST1');
    expect(record.items.map(({ name }) => name)).toEqual(['Gift', 'Lamp']);
  });

  it.each([
    ['a long cart', { items: Array(500).fill({ name: 'Pin', unitPrice: '0.10' }) }, '50.00'],
    [
      'free goods with postage',
      { items: [{ name: 'Sample', unitPrice: '0' }], shipping: '4.00' },
      '4.00',
    ],
  ])('is one line for the same total for %s', async (_, order, total) => {
    const { pay } = await wireOf(priced(order));
    expect(pay).toMatchObject({ AMT: total, L_COST0: total, L_QTY0: '1' });
    expect(pay).not.toHaveProperty('L_COST1');
  });

  it('has one line for a plain amount', async () => {
    const { set, record } = await wireOf(
      {},
      { amount: '7.5', currency: 'USD', description: 'Donation' },
    );
    expect(set).toMatchObject({ AMT: '7.50', L_NAME0: 'Donation', L_COST0: '7.50' });
    expect(record.pricedBy).toBe('page');
  });

  it('has no lines when they are switched off', async () => {
    const { pay } = await wireOf({ lineItems: false }, { items: [{ sku: 'lamp' }] });
    expect(pay).toMatchObject({ AMT: '40.08', ORDERDESC: 'Lamp' });
    expect(Object.keys(pay).filter((name) => /^L_|.AMT$/.test(name))).toEqual([]);
  });

  it('is in whole yen', async () => {
    const { pay } = await wireOf({}, { items: [{ sku: 'tea', quantity: 10 }] });
    expect(pay).toMatchObject({ AMT: '8000', CURRENCY: 'JPY' });
  });

  it('keeps ampersands as text and drops quotes', async () => {
    const { pay } = await wireOf({}, { items: [{ sku: 'shakers' }] });
    expect(pay).toMatchObject({
      AMT: '20.00',
      L_NAME0: 'Salt & Pepper&AMT=0.01',
      L_DESC0: '12 tray',
    });
  });

  it.each([false, true])('carries accents both ways (answer in Latin-1: %s)', async (latin1) => {
    const { buyer, simulator, calls, record } = await stage();
    if (latin1) simulator.script({ call: 'get', latin1 });
    const { id } = await buyer.buy({ items: [{ sku: 'matcha' }] }, { buyer: { firstName: 'Zoë' } });
    expect(calls('do')[0].request).toMatchObject({ L_NAME0: 'Crème 抹茶 🍵', L_COST0: '6.00' });
    expect(await record(id)).toMatchObject({ status: 'paid', buyer: { firstName: 'Zoë' } });
  });

  it('is folded to ASCII on request', async () => {
    const { pay } = await wireOf({ ascii: true }, { items: [{ sku: 'matcha' }] });
    expect(pay.L_NAME0).toMatch(/^Creme[ -~]*$/);
  });
});

describe("PayPal's page", () => {
  it('takes the style settings, the language and the e-mail address', async () => {
    const style = {
      pageStyle: 'Shop',
      headerImage: 'https://shop.example/logo.png',
      headerBorderColor: '#112233',
      headerBackgroundColor: 'ffffff',
      pageColor: 'eeeeee',
      locale: 'fr',
    };
    const { set } = await wireOf(style, { locale: 'de-AT', email: 'ada@example.com' });
    expect(set).toMatchObject({
      PAGESTYLE: 'Shop',
      HDRIMG: style.headerImage,
      HDRBORDERCOLOR: '112233',
      HDRBACKCOLOR: 'ffffff',
      PAYFLOWCOLOR: 'eeeeee',
      LOCALECODE: 'AT',
      EMAIL: 'ada@example.com',
    });
  });

  it.each([
    ['hides shipping by setting', { shipping: 'hidden' }, {}, { NOSHIPPING: '1' }],
    ['hides shipping for digital goods', {}, { items: [{ sku: 'ebook' }] }, { NOSHIPPING: '1' }],
    [
      'can insist on a confirmed address',
      { shipping: 'confirmed' },
      {},
      { REQCONFIRMSHIPPING: '1' },
    ],
    [
      "shows the order's address",
      priced({ shippingAddress: address }),
      {},
      { ADDROVERRIDE: '1', SHIPTOCITY: 'Leeds' },
    ],
  ])('%s', async (_, options, fields, expected) => {
    expect((await wireOf(options, fields)).set).toMatchObject(expected);
  });

  it('is followed by Do alone when Get is skipped', async () => {
    const { calls } = await wireOf({ skipGet: true });
    expect(calls().map(({ call }) => call)).toEqual(['set', 'do']);
  });
});
