import { describe, expect, it } from 'vitest';
import { readAmount } from './amounts.js';
import { refundableOf, splitRefund } from './refunds.js';

const capture = (id, amount, fields) => ({
  id,
  type: 'capture',
  status: 'succeeded',
  amount,
  ppref: id,
  ...fields,
});
const refund = (parentId, amount, status = 'succeeded') => ({
  type: 'refund',
  status,
  amount,
  parentId,
});
const orderWith = (...operations) => ({
  gateway: 'rest',
  currency: 'USD',
  amount: '90.00',
  operations,
});
const split = (order, amount) =>
  splitRefund(order, amount).map((part) => `${part.amount} of ${part.payment.id}`);

describe('a refund', () => {
  const two = [capture('A', '30.00'), capture('B', '20.50')];

  it.each([
    ['5', [], ['5.00 of B']],
    ['25.5', [], ['25.50 of A']],
    ['40', [], ['30.00 of A', '10.00 of B']],
    ['50.50', [], ['30.00 of A', '20.50 of B']],
    ['0.05', [refund('B', '20.50')], ['0.05 of A']],
    ['20.50', [refund('B', '20.50', 'failed')], ['20.50 of B']],
    ['21', [refund('A', '29.50', 'unknown')], ['20.50 of B', '0.50 of A']],
  ])('of %s comes from the fewest captures that have it left (%#)', (amount, earlier, parts) => {
    expect(split(orderWith(...two, ...earlier), amount)).toEqual(parts);
  });

  it('leaves out what is pending, reversed or has no id', () => {
    const order = orderWith(
      ...two,
      capture('C', '9.00', { status: 'pending' }),
      capture('D', '9.00', { ppref: undefined }),
      { ...refund('A', '30.00'), type: 'reversal' },
    );
    expect(refundableOf(order)).toBe('20.50');
    expect(() => split(order, '20.51')).toThrow('20.50 is left to refund');
  });

  it('is whole in a currency that has no decimals', () => {
    const order = { ...orderWith(capture('A', '800')), currency: 'JPY', amount: '800' };
    expect(split(order, '50.00')).toEqual(['50 of A']);
    expect(() => split(order, '50.5')).toThrow('JPY has no decimals');
  });

  it('is typed with a point or a comma, and with nothing that could mean thousands', () => {
    expect([' 20,5 ', '7'].map(readAmount)).toEqual(['20.5', '7']);
    expect(['1,000', '0.00', '-5', '1e3', ''].filter(readAmount)).toEqual([]);
  });
});
