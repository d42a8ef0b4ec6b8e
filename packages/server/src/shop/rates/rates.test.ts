import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { orderOf, shippedBy, totalOf } from '../../core/orders/order.js';
import { chargesAt, flatRateFor, ratesTo, withRates } from './rates.js';

const seeded = { seed: 7250, numRuns: 300 };
const cents = (max) => fc.integer({ min: 0, max });

const orders = fc
  .record({
    items: fc.array(
      fc.record({
        name: fc.constant('Mug'),
        unitPrice: fc.integer({ min: 1, max: 20_000 }),
        quantity: fc.integer({ min: 1, max: 9 }),
      }),
      { minLength: 1, maxLength: 4 },
    ),
    shipping: cents(2000),
    tax: cents(2000),
  })
  .map(({ items, ...charges }) => ({ ...orderOf('USD', items), ...charges }));

const rate = (fields) => ({
  country: '*',
  label: 'Ground',
  currency: 'USD',
  shipping: 0,
  taxRate: 0,
  taxesShipping: false,
  ...fields,
});

const rates = fc
  .record({
    shipping: cents(5000),
    freeOver: fc.option(cents(100_000), { nil: undefined }),
    taxRate: cents(300_000),
    taxesShipping: fc.boolean(),
  })
  .map(rate);

const itemsOf = ({ items }) => items.reduce((sum, line) => sum + line.unitPrice * line.quantity, 0);
const worth = (unitPrice, quantity = 1) => orderOf('USD', [{ name: 'Mug', unitPrice, quantity }]);
const holds = (...args) => fc.assert(fc.property(...args), seeded);

describe('the charges at a rate', () => {
  it('add its shipping once for the order, and not at all from the free amount on', () => {
    holds(orders, rates, (order, each) => {
      const isFree = itemsOf(order) >= (each.freeOver ?? Infinity);
      expect(chargesAt(order, each).shipping - order.shipping).toBe(isFree ? 0 : each.shipping);
    });
    const fifty = rate({ shipping: 600, freeOver: 5000 });
    expect([4999, 5000].map((price) => chargesAt(worth(price), fifty).shipping)).toEqual([600, 0]);
  });

  it('add a tax within half a cent of the exact one, with a half going up', () => {
    holds(orders, rates, (order, each) => {
      const { shipping, tax } = chargesAt(order, each);
      const exact = (itemsOf(order) + (each.taxesShipping ? shipping : 0)) * each.taxRate;
      const over = (tax - order.tax) * 1_000_000 - exact;
      expect(over).toBeGreaterThan(-500_000);
      expect(over).toBeLessThanOrEqual(500_000);
    });
  });

  it.for([
    [200, 1, 72_500, 15],
    [33, 3, 50_000, 5],
    [1005, 1, 100_000, 101],
    [999_999_999, 1, 99_750, 99_750_000],
  ])('tax %i cents × %i at %i millionths as %i', ([price, quantity, taxRate, tax]) => {
    expect(chargesAt(worth(price, quantity), rate({ taxRate })).tax).toBe(tax);
  });

  it('do not depend on how the items are split into lines', () => {
    holds(orders, rates, (order, each) => {
      const merged = { ...order, items: worth(itemsOf(order)).items };
      expect(chargesAt(merged, each)).toEqual(chargesAt(order, each));
    });
  });

  it('make the total of the option that the buyer picks', () => {
    holds(orders, fc.array(rates, { minLength: 1, maxLength: 4 }), (order, all) => {
      const priced = withRates(order, all);
      const expected = all.map((each) => {
        const { shipping, tax } = chargesAt(order, each);
        return itemsOf(order) + shipping + tax;
      });
      const totals = priced.delivery.options.map((option) => totalOf(shippedBy(priced, option)));
      expect([totalOf(priced), totals]).toEqual([expected[0], expected]);
    });
  });
});

describe('the rates to a place', () => {
  const table = [
    rate({ label: 'world' }),
    rate({ label: 'ground', country: 'US' }),
    rate({ label: 'express', country: 'US' }),
    rate({ label: 'california', country: 'US', state: 'CA' }),
    rate({ label: 'ontario', country: 'CA', state: 'ON' }),
    rate({ label: 'china', country: 'CN' }),
  ];

  it.for([
    [{ country: 'US', state: 'CA' }, ['california']],
    [{ country: 'US', state: ' ca' }, ['california']],
    [{ country: 'US', state: 'NY' }, ['ground', 'express']],
    [{ country: 'US' }, ['ground', 'express']],
    [{ country: 'CA', state: 'BC' }, ['world']],
    [{ country: 'IT', state: 'CA' }, ['world']],
    [{ country: 'C2' }, ['china']],
    [undefined, ['world']],
  ])('%j are %j', ([place, labels]) => {
    expect(ratesTo(table, place).map(({ label }) => label)).toEqual(labels);
  });
});

describe('a flat rate', () => {
  const places = [{ country: 'US' }, { country: 'US', state: 'CA' }, { country: '*' }];
  const tables = fc.array(
    fc
      .tuple(fc.constantFrom(...places), fc.constantFrom(0, 500), fc.constantFrom(0, 0, 72_500))
      .map(([place, shipping, taxRate]) => rate({ ...place, shipping, taxRate, freeOver: 30_000 })),
    { minLength: 1, maxLength: 3 },
  );

  it('is found just when no address gives a choice or another price', () => {
    holds(orders, tables, (order, table) => {
      const offers = places.map((place) => ratesTo(table, place)).filter(({ length }) => length);
      const totals = new Set(offers.map((offer) => totalOf(withRates(order, offer))));
      const isFlat = totals.size === 1 && offers.every(({ length }) => length === 1);
      expect(flatRateFor(order, table) !== undefined).toBe(isFlat);
    });
  });
});
