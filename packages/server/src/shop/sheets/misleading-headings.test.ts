import { expect, it } from 'vitest';
import { readCatalog } from '../catalog/catalog-file.js';
import { readRates } from '../rates/rates-file.js';
import { saved } from './saved-file.fixture.js';

const catalog = (text, currency = 'USD') => readCatalog(saved(text), { currency });
const rates = (text) => readRates(saved(text), { currency: 'USD' });

it("loads a catalogue whose own columns are called like a rates file's", async () => {
  const { entries } = await catalog(
    'sku,name,price,currency,tax_rate,margin\na,A,20.00,USD,20,35%',
  );
  expect(entries).toMatchObject([{ price: 2000, tax: 0 }]);
});

it('never takes a percentage for an amount', async () => {
  const { entries, notes } = await catalog('Code,Product,Price,Tax %\na,A,20.00,19');
  expect([entries[0].tax, notes.warnings]).toEqual([0, [expect.stringContaining('"Tax %"')]]);
  await expect(rates('country,Shipping %\nDE,10')).rejects.toThrow('no column called shipping');
  expect((await rates('country,shipping,VAT %\nDE,5.00,19')).entries[0].taxRate).toBe(190_000);
});

it("refuses a heading whose sign is another currency's", async () => {
  const pounds = 'Code,Product,Price (£)\na,A,20.00';
  await expect(catalog(pounds)).rejects.toThrow('"Price (£)" has no sign of USD');
  await expect(rates('country,Shipping €\nDE,5.00')).rejects.toThrow('has no sign of USD');
  expect((await catalog(pounds, 'GBP')).entries).toMatchObject([{ price: 2000, currency: 'GBP' }]);
});

it('reads a typed file with the headings of a feed as warily as any other', async () => {
  await expect(catalog('SKU,Title,Price,Description\na,A,1,250.00')).rejects.toThrow(
    'could be one amount or two cells',
  );
  const { entries, notes } = await catalog(
    'SKU,Title,Price,Special price,Discount\na,A,20.00,15.00,5%',
  );
  expect([entries[0].sale.price, notes.warnings]).toEqual([
    1500,
    [expect.stringContaining('"Discount"')],
  ]);
});

it('warns of dates that may be meant to end a sale', async () => {
  const { notes } = await catalog(
    'sku,name,price,sale price,Valid until\na,A,20.00,15.00,2020-01-01',
  );
  expect(notes.warnings).toEqual([expect.stringContaining('"Valid until"')]);
});

it('warns that tiers by the size of the order are all on offer', async () => {
  const { notes } = await rates('country,label,shipping,Min order\nUS,Ground,6.00,0\nUS,Free,0,50');
  expect(notes.warnings).toEqual([expect.stringContaining('no rate depends on "Min order"')]);
});
