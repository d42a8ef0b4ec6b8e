import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CURRENCIES, formatAmount } from '../../../../money.js';
import { FieldWriter } from '../field-writer.js';
import { writeAmounts } from './order-amounts.js';

function written(order) {
  const writer = new FieldWriter();
  writeAmounts(writer, { currency: 'USD', ...order });
  return writer.fields;
}

const mugs = { name: 'Mug', unitPrice: '33.33', quantity: 3 };

describe('order amounts', () => {
  it('itemises from zero and works out the item total and tax', () => {
    const fields = written({
      amount: '91.29',
      items: [
        { ...mugs, description: 'Blue', tax: '0.10' },
        { name: 'Voucher', unitPrice: '-1', quantity: 1 },
      ],
      shipping: '4',
      handling: '2.5',
      insurance: '0.50',
      discount: '15.00',
    });
    expect(fields).toEqual({
      AMT: '91.29',
      CURRENCY: 'USD',
      L_NAME0: 'Mug',
      L_DESC0: 'Blue',
      L_COST0: '33.33',
      L_QTY0: '3',
      L_TAXAMT0: '0.10',
      L_NAME1: 'Voucher',
      L_COST1: '-1.00',
      L_QTY1: '1',
      ITEMAMT: '98.99',
      TAXAMT: '0.30',
      FREIGHTAMT: '4.00',
      HANDLINGAMT: '2.50',
      INSURANCEAMT: '0.50',
      DISCOUNT: '15.00',
    });
  });

  it('works out the item total of an order with shipping but no lines', () => {
    expect(written({ amount: '10.00', shipping: '4.00' }).ITEMAMT).toBe('6.00');
  });

  it.each(['HUF', 'JPY', 'TWD'])('sends %s whole, and refuses a fraction', (currency) => {
    expect(written({ amount: '1200.00', currency })).toEqual({ AMT: '1200', CURRENCY: currency });
    expect(() => written({ amount: '1200.50', currency })).toThrow(
      `amount "1200.50" has more decimals than ${currency} allows (whole amounts only)`,
    );
  });

  it.each([
    [
      { amount: '85.00', discount: '15.00' },
      "amount is 85.00, but the order's parts add up to 84.99",
    ],
    [{ itemTotal: '100.00' }, 'itemTotal is 100.00, but the items add up to 99.99'],
    [{ items: [{ ...mugs, tax: '1' }], tax: '1' }, 'tax is 1.00, but the items add up to 3.00'],
    [{ items: [], shipping: '100' }, "amount is 99.99, but the order's parts add up to 100.00"],
    [{ items: [mugs, { ...mugs, unitPrice: '0.00' }] }, 'items[1].unitPrice is zero'],
    [{ items: [{ ...mugs, unitPrice: '-1' }] }, 'items add up to less than zero'],
    [{ items: [{ ...mugs, quantity: 1.5 }] }, 'items[0].quantity must be a whole number'],
    [{ items: [{ ...mugs, quantity: 0 }] }, 'items[0].quantity must be a whole number'],
    [{ items: [{ ...mugs, quantity: 1e9 }] }, "items[0] comes to more than the gateway's limit"],
    [{ discount: '-1.00' }, 'discount "-1.00" is not an amount'],
    [{ amount: 99.99 }, 'amount must be a decimal string'],
    [{ currency: 'INR' }, 'currency must be one of'],
  ])('refuses %j', (change, message) => {
    expect(() => written({ amount: '99.99', items: [mugs], ...change })).toThrow(message);
  });

  it('accepts the exact total of any cart, and no total that is one unit off', () => {
    const line = fc.record({
      price: fc.integer({ min: 1, max: 99_999 }),
      quantity: fc.integer({ min: 1, max: 99 }),
      tax: fc.nat(999),
    });
    const lines = fc.array(line, { minLength: 1, maxLength: 20 });
    const property = fc.property(
      lines,
      fc.nat(9999),
      fc.constantFrom(...CURRENCIES),
      (cart, shipping, currency) => {
        const format = (minor) => formatAmount(minor, currency);
        const total = cart.reduce(
          (sum, { price, tax, quantity }) => sum + (price + tax) * quantity,
          shipping,
        );
        const items = cart.map(({ price, tax, quantity }) => ({
          name: 'Mug',
          unitPrice: format(price),
          tax: format(tax),
          quantity,
        }));
        const charge = (minor) =>
          written({ currency, items, shipping: format(shipping), amount: format(minor) });
        expect(charge(total).AMT).toBe(format(total));
        expect(() => charge(total + 1)).toThrow('parts add up to');
        expect(() => charge(total - 1)).toThrow('parts add up to');
      },
    );
    fc.assert(property, { seed: 4217, numRuns: 200 });
  });
});
