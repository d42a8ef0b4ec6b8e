import { expect, it } from 'vitest';
import { DAY } from '../../../packages/server/src/core/time.js';
import { keyed } from '../../support/merchant.js';
import { checkExchanges, needOpenApi } from '../../support/paypal-openapi.js';
import { restStage } from './rest.fixture.js';

it("every kind of request that the client makes fits PayPal's description", async (context) => {
  needOpenApi(context);
  let order;
  const { buyer, payflow, simulator } = await restStage({
    priceOrder: () => ({
      currency: 'USD',
      items: [{ name: 'Teapot', unitPrice: '90.00' }],
      ...order,
    }),
    quoteShipping: ({ reference }) =>
      reference === 'quoted' ? [{ id: 'post', label: 'Post', amount: '5.00' }] : undefined,
  });
  async function buy(terms, fields) {
    order = terms;
    const { id } = await buyer.buy(fields);
    expect((await buyer.post(`/checkouts/${id}/confirm`, {})).body.status).toMatch(
      /paid|authorized/,
    );
    return id;
  }
  const { checkouts } = payflow;
  const words = `"Crème"\nbrûlée 🍮 ${'é'.repeat(200)}`;

  const sale = await buy(
    {
      items: [
        {
          sku: 'pot',
          name: words,
          description: words,
          unitPrice: '10.00',
          quantity: 3,
          options: { Colour: 'Green' },
        },
        { name: 'Free card', unitPrice: '0' },
      ],
      ...{ shipping: '1.00', tax: '2.00', handling: '3.00', insurance: '4.00', discount: '31.00' },
      invoiceNumber: 'I'.repeat(127),
      shippingAddress: {
        name: 'A Buyer',
        street: '4 Kiln Lane',
        city: 'Leeds',
        postalCode: 'LS1 1AA',
        country: 'GB',
      },
    },
    { locale: 'nb', email: 'buyer@example.com' },
  );
  await checkouts.refund(sale, keyed({ amount: '1.00', note: 'Chipped\nlid' }));
  await buy(
    { currency: 'JPY', items: [{ name: 'Cup', unitPrice: '800' }], digital: true },
    { locale: 'zh-Hant' },
  );
  await buy({ reference: 'quoted' }, { userAction: 'continue' });
  const hold = await buy({ intent: 'authorization' });
  simulator.advanceClock(4 * DAY);
  await checkouts.reauthorize(hold, keyed());
  await checkouts.capture(hold, keyed({ amount: '30.00', note: 'First parcel' }));
  await checkouts.void(hold);
  await checkouts.inquire(hold);
  expect(await simulator.flushIpns()).toBe(0);

  const exchanges = simulator.exchanges();
  expect(exchanges.filter(({ status }) => status >= 400)).toEqual([]);
  expect(new Set(exchanges.map(({ call }) => call))).toEqual(
    new Set([
      'token',
      'set',
      'get',
      'patch',
      'do',
      'refund',
      'reauthorize',
      'capture',
      'void',
      'inquiry',
      'verify',
    ]),
  );
  expect(checkExchanges(exchanges)).toEqual([]);
});
