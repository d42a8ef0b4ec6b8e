import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  AmountError,
  CURRENCIES,
  formatAmount,
  isCurrency,
  MAX_AMOUNT,
  parseAmount,
} from './money.js';

const seeded = { seed: 4217, numRuns: 500 };
const currencies = fc.constantFrom(...CURRENCIES);
const minorUnits = fc.integer({ min: 0, max: MAX_AMOUNT });

describe('currencies', () => {
  it('has 23, of which forint, yen and Taiwan dollar are whole', () => {
    expect(CURRENCIES).toHaveLength(23);
    const whole = CURRENCIES.filter((currency) => formatAmount(100, currency) === '100');
    expect(whole).toEqual(['HUF', 'JPY', 'TWD']);
  });

  it('knows a code only as it is listed', () => {
    expect(['EUR', 'eur', 'INR', 'toString'].filter(isCurrency)).toEqual(['EUR']);
  });
});

describe('parseAmount', () => {
  it.each([
    ['19.99', 'USD', 1999],
    ['1.1', 'EUR', 110],
    ['7', 'GBP', 700],
    ['8000', 'JPY', 8000],
    ['8000.00', 'HUF', 8000],
    ['9999999.99', 'USD', MAX_AMOUNT],
  ])('reads %s %s', (text, currency, minor) => {
    expect(parseAmount(text, currency)).toBe(minor);
  });

  it.each(['', '-1', '+1', '1,00', '1e3', '.5', '5.', ' 5', '5\n', '٥', '0x10'])(
    'refuses %j',
    (text) => expect(() => parseAmount(text, 'USD')).toThrow('is not an amount'),
  );

  it('refuses to round or to overflow', () => {
    expect(() => parseAmount('1.005', 'USD')).toThrow('more decimals than USD allows');
    expect(() => parseAmount('1.000', 'USD')).toThrow('more decimals than USD allows');
    expect(() => parseAmount('1200.50', 'TWD')).toThrow('whole amounts only');
    expect(() => parseAmount('10000000.00', 'USD')).toThrow('limit of 9999999.99 USD');
    expect(() => parseAmount('9'.repeat(400), 'JPY')).toThrow('limit of 999999999 JPY');
  });

  it('agrees with exact arithmetic on any digits, or refuses them', () => {
    const decimals = fc.stringMatching(/^\d{1,9}\.\d\d$/);
    const property = fc.property(decimals, (text) => {
      const exact = BigInt(text.replace('.', ''));
      if (exact > MAX_AMOUNT) expect(() => parseAmount(text, 'USD')).toThrow(AmountError);
      else expect(BigInt(parseAmount(text, 'USD'))).toBe(exact);
    });
    fc.assert(property, seeded);
  });
});

describe('formatAmount', () => {
  it('pads small amounts and signs negative ones', () => {
    const written = [0, 5, -5, -1250].map((minor) => formatAmount(minor, 'USD'));
    expect(written).toEqual(['0.00', '0.05', '-0.05', '-12.50']);
  });

  it.each([0.5, NaN, Infinity])('refuses %d minor units', (minor) => {
    expect(() => formatAmount(minor, 'USD')).toThrow(AmountError);
  });

  it('writes what parseAmount reads back, in every currency', () => {
    const property = fc.property(minorUnits, currencies, (minor, currency) => {
      expect(parseAmount(formatAmount(minor, currency), currency)).toBe(minor);
    });
    fc.assert(property, seeded);
  });
});
