import { expect, it } from 'vitest';
import { priceCart } from '../../catalog.js';
import { saved } from '../saved-file.fixture.js';
import { readCatalog } from './catalog-file.js';

async function pricesAt(times, headings, cells) {
  const file = saved(`sku,name,price,currency,Sale price,${headings}\na,A,20.00,USD,${cells}`);
  const catalog = new Map([['a', (await readCatalog(file)).entries[0]]]);
  return times.map(
    (now) => priceCart(catalog, [{ sku: 'a', quantity: 1 }], now).items[0].unitPrice,
  );
}
const DATES = 'Date sale price starts,Date sale price ends';
const edges = (from, until) => [from - 1, from, until - 1, until];

it.each([
  '2030-12-13,2030-12-31',
  '2030-12-13 0:00:00,2030-12-31 23:59:59',
  '13 Dec 2030,"December 31, 2030"',
  '13.12.2030,31/12/2030',
  '12/13/2030 12:00 AM,12/31/2030 11:59 PM',
])('charges the sale price within %s, by the time of purchase', async (dates) => {
  const times = edges(new Date(2030, 11, 13).getTime(), new Date(2031, 0, 1).getTime());
  expect(await pricesAt(times, DATES, `15.00,${dates}`)).toEqual([2000, 1500, 1500, 2000]);
});

it("keeps the time zones of a feed's dates", async () => {
  const times = edges(Date.UTC(2030, 11, 1, 21), Date.UTC(2030, 11, 2, 15, 30));
  const cells = '15.00,2030-12-01T13:00-0800/2030-12-02T15:29Z';
  expect(await pricesAt(times, 'sale_price_effective_date', cells)).toEqual([
    2000, 1500, 1500, 2000,
  ]);
});

it.each([
  ['15.00', 1500],
  ['', 2000],
  ['0.00', 2000],
  ['n/a', 2000],
  ['25.00', 2000],
])('with the sale price %j and no dates charges %i', async (cell, price) => {
  expect(await pricesAt([0], DATES, `${cell},,`)).toEqual([price]);
});

it.each([
  ['25%,,', 'sale_price "25%" has "%"'],
  ['15.00,01/02/2030,', 'could have the day or the month first'],
  ['15.00,,2030-02-30', 'is not a date'],
  ['15.00,,soon', 'is not a date'],
  ['15.00,,12/31/30', 'is not a date'],
  ['15.00,,1/1/30', 'is not a date'],
  ['15.00,2030-12-31,2030-12-01', 'ends before it starts'],
])('refuses the sale %s', async (cells, cause) => {
  await expect(pricesAt([], DATES, cells)).rejects.toThrow(cause);
});
