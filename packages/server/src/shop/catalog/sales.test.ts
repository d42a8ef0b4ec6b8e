import { expect, it } from 'vitest';
import { priceCart } from './catalog.js';
import { saved } from '../sheets/saved-file.fixture.js';
import { readCatalog } from './catalog-file.js';

/** What one unit costs at each time, or why it is refused. */
async function pricesAt(times, headings, cells) {
  const file = saved(`sku,name,price,currency,Sale price,${headings}\na,A,20.00,USD,${cells}`);
  const catalog = new Map([['a', (await readCatalog(file)).entries[0]]]);
  return times.map((now) => {
    try {
      return priceCart(catalog, [{ sku: 'a', quantity: 1 }], now).items[0].unitPrice;
    } catch (error) {
      return error.message;
    }
  });
}
const refused = (cause) => expect.stringContaining(cause);
const day = (date) => Date.parse(`${date}T12:00`);
const DATES = 'Date sale price starts,Date sale price ends';
const edges = (from, until) => [from - 1, from, until - 1, until];

it.each([
  '2030-12-13,2030-12-31',
  '2030-12-13 0:00:00,2030-12-31 23:59:59',
  '13 Dec 2030,"December 31, 2030"',
  '13.12.2030,31/12/2030',
  '13.12.30,12/31/30',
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
  ['15.00,,2030-02-30', 'is not a date'],
  ['15.00,,soon', 'is not a date'],
  ['15.00,2030-12-31,2030-12-01', 'ends before it starts'],
])('loads the sale %s, and refuses its item with the cause', async (cells, cause) => {
  expect(await pricesAt([day('2030-06-01')], DATES, cells)).toEqual([refused(cause)]);
});

it.each([
  ['15.00,01/02/2030,', [2000, refused('more than one day'), 1500]],
  ['15.00,,01/02/2030', [1500, refused('more than one day'), 2000]],
  ['15.00,,1/1/30', [1500, 2000, 2000]],
  ['ask,2030-01-10,2030-01-20', [2000, refused('is not an amount'), 2000]],
  ['15.00,spring,2030-01-20', [refused('is not a date'), refused('is not a date'), 2000]],
  [',soon,01/02/2030', [2000, 2000, 2000]],
])('refuses the item of %s only while the doubt could change its price', async (cells, prices) => {
  const times = ['2000-01-01', '2030-01-15', '2030-03-01'].map(day);
  expect(await pricesAt(times, DATES, cells)).toEqual(prices);
});

it('warns of a sale in doubt, and sells the other items', async () => {
  const { entries, notes } = await readCatalog(
    saved('sku,name,price,currency,sale price\na,A,20.00,USD,TBD\nb,B,9.00,USD,'),
  );
  expect(notes.warnings).toEqual([expect.stringContaining('"a" in row 2 (sale_price "TBD"')]);
  const catalog = new Map(entries.map((item) => [item.sku, item]));
  expect(priceCart(catalog, [{ sku: 'b', quantity: 1 }]).items[0].unitPrice).toBe(900);
});

it.each([
  ['On sale', 'yes', 1500],
  ['On sale', 'x', 1500],
  ['On sale', '', 2000],
  ['On sale', 'nein', refused('must be yes or no')],
  ['Sale price', '', 1500],
  ['Sale price', '12.00', refused('15.00 or 12.00')],
  ['Offer ends', '2020-01-01', 2000],
  ['special_to_date', '2020-01-01', 2000],
  ['Sale price start date', '2040-01-01', 2000],
])('heeds a column %s with %j beside the sale price', async (heading, cell, price) => {
  expect(await pricesAt([day('2030-06-01')], heading, `15.00,${cell}`)).toEqual([price]);
});

it('reads two spellings of the sale price in JSON as one', async () => {
  const item = { sku: 'a', name: 'A', price: 20, currency: 'USD', sale_price: null, salePrice: 15 };
  const { entries } = await readCatalog(saved(JSON.stringify([item])));
  expect(entries[0].sale.price).toBe(1500);
});
