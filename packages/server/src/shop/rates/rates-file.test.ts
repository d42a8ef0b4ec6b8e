import { expect, it } from 'vitest';
import { readRates } from './rates-file.js';
import { saved } from '../sheets/saved-file.fixture.js';

const read = async (content, name = 'rates.csv') =>
  (await readRates(saved(content, name), { currency: 'USD' })).entries;
const HEADER = 'country;state;label;shipping;free_over;tax_rate;tax_shipping';
const readRow = async (row) => (await read(`${HEADER}\n${row}`))[0];

it('reads the same rates from CSV and JSON', async () => {
  const rates = [
    {
      country: 'US',
      state: 'CA',
      label: 'Ground',
      currency: 'USD',
      shipping: 500,
      freeOver: 5000,
      taxRate: 72_500,
      taxesShipping: true,
    },
    {
      country: '*',
      label: 'Shipping',
      currency: 'EUR',
      shipping: 2000,
      taxRate: 0,
      taxesShipping: false,
    },
  ];
  expect(await read(`${HEADER};currency\nUS;CA;Ground;5,00;50;7,25 %;yes;\n*;;;20;;;;eur`)).toEqual(
    rates,
  );
  const json = [
    {
      country: 'US',
      state: 'CA',
      label: 'Ground',
      shipping: 5,
      freeOver: 50,
      taxRate: 7.25,
      taxShipping: true,
    },
    { country: '*', shipping: '20.00 EUR' },
  ];
  expect(await read(JSON.stringify(json), 'rates.json')).toEqual(rates);
});

it.each([
  ['us;California', 'US', 'CA'],
  ['USA;us-ny', 'US', 'NY'],
  ['Canada;Québec', 'CA', 'QC'],
  ['Australia;new south wales', 'AU', 'NSW'],
  ['UK;', 'GB', undefined],
  ['United Kingdom;*', 'GB', undefined],
  ['Deutschland;', 'DE', undefined],
  ['NA;', 'NA', undefined],
  ['Rest of world;', '*', undefined],
  ['IT;mi', 'IT', 'MI'],
])("gives %s PayPal's codes", async (place, country, state) => {
  expect(await readRow(`${place};;5`)).toMatchObject({ country, state });
});

it.each([
  ['20%', 200_000],
  ['20', 200_000],
  ['0.2%', 2000],
  ['8.875%', 88_750],
  ['0', 0],
])('reads the tax rate %s', async (text, taxRate) => {
  expect(await readRow(`GB;;;free;;${text}`)).toMatchObject({ taxRate, shipping: 0 });
});

it('gives options with no label one each', async () => {
  expect(await read('country,shipping\nUS,5\nUS,9')).toMatchObject([
    { label: 'Shipping' },
    { label: 'Shipping 2' },
  ]);
});

it.each([
  ['XX;;;5', 'row 2: country "XX" is unknown'],
  ['EU;;;5', 'row 2: country "EU" is unknown'],
  [';;;5', 'row 2: country is empty'],
  ['US;ON;;5', 'row 2: state "ON" is unknown in US'],
  ['*;CA;;5', 'row 2: state "CA" needs a country'],
  ['US;;Ground;', 'row 2: shipping is empty'],
  ['US;;;-5', 'row 2: shipping "-5" must not be negative'],
  ['US;;;€5', 'row 2: shipping "€5" has "€"'],
  ['US;;;5;0', 'row 2: free_over 0 could mean always or never'],
  ['US;;;5;1,000', 'row 2: free_over "1,000" could have a thousands separator'],
  ['US;;;5;;0.2', 'row 2: tax_rate "0.2" could be 20% or 0.2%'],
  ['US;;;5;;1.19', 'row 2: tax_rate "1.19" could be 19% or 1.19%'],
  ['US;;;5;;120%', 'row 2: tax_rate "120%" is more than 100%'],
  ['US;;;5;;-5%', 'row 2: tax_rate "-5%" is not a rate'],
  ['US;;;5;;7.00001%', 'row 2: tax_rate "7.00001%" has more than four decimals'],
  ['US;;;5;;5%;maybe', 'row 2: tax_shipping: must be yes or no'],
  ['US;;Air;5\nUSA;;Air;6', 'row 3: US in USD already has "Air", in row 2'],
  ['US;;;5\n'.repeat(21), 'row 22: US in USD has more than 20 options'],
])('refuses %j', async (rows, cause) => {
  await expect(readRow(rows)).rejects.toThrow(`rates.csv ${cause}`);
});

it('refuses a tax rate whose decimal comma moved the cells along', async () => {
  await expect(read('country,shipping,tax_rate,label\nUS,5.00,7,25%')).rejects.toThrow(
    '"7,25%" could be one amount',
  );
});
