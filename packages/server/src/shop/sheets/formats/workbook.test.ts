import { expect, it } from 'vitest';
import { readCatalog } from '../../catalog/catalog-file.js';
import { readRates } from '../../rates/rates-file.js';
import { saved } from '../saved-file.fixture.js';
import { DATE, MONEY, PADDED, PERCENT, WHOLE, workbook } from './workbook.fixture.js';

const HEADER = ['SKU', 'Name', 'Price', 'Tax', 'Sale price', 'Sale ends'];
const settings = { currency: 'USD' };
const read = async (bytes) => (await readCatalog(saved(bytes, 'shop.xlsx'), settings)).entries;
const withRow = (...cells) => workbook({ Items: [['Spring range'], [], HEADER, cells] });

it.each([
  [[1001, 'Mug', 19.990000000000002, null], { sku: '1001', price: 1999, tax: 0 }],
  [[4006381333931, 'Mug', '12,50'], { sku: '4006381333931', price: 1250 }],
  [[{ value: 42, style: PADDED }, 'Mug', 5], { sku: '00042' }],
  [['a', 'Mug', { style: MONEY, xml: '<f>19.99/1.2</f><v>16.658333333</v>' }], { price: 1666 }],
  [['a', 'Mug', { value: 12.5, style: WHOLE }], { price: 1250 }],
  [
    ['a', 'Mug', 20, null, 15, { value: 47848, style: DATE }],
    { sale: { price: 1500, until: new Date(2031, 0, 1).getTime() } },
  ],
])('reads %j as the cells show it', async (cells, item) => {
  expect(await read(withRow(...cells))).toMatchObject([item]);
});

it.each([
  [[12.505], 'row 4: price "12.505" has more decimals'],
  [[5, { type: 'e', value: '#REF!' }], 'row 4: tax "#REF!" is not an amount'],
  [[5, { xml: '<f>C4/5</f><v/>' }], 'row 4: tax "#NOT-CALCULATED"'],
  [[5, { value: 0.2, style: PERCENT }], 'row 4: tax "20%"'],
  [[{ value: 47848, style: DATE }], 'row 4: price "2030-12-31" is not an amount'],
  [[5, { value: 1, at: 'XFD99999' }], 'cell XFD99999 lies too far out'],
])('refuses the amounts %j', async (cells, cause) => {
  await expect(read(withRow('a', 'Mug', ...cells))).rejects.toThrow(cause);
});

it('finds the catalogue and the rates on their own sheets', async () => {
  const bytes = workbook({
    Notes: [['Ask about glazes']],
    Rates: [
      ['Country', 'Shipping', 'Tax rate'],
      ['US', 5, { value: 0.0725, style: PERCENT }],
    ],
    Items: [HEADER, ['a', 'Mug', 5]],
  });
  expect(await read(bytes)).toMatchObject([{ price: 500 }]);
  expect((await readRates(saved(bytes), settings)).entries).toMatchObject([{ taxRate: 72_500 }]);
});

it('does not choose between two sheets of prices', async () => {
  const bytes = workbook({ Old: [HEADER, ['a', 'Mug', 5]], New: [HEADER, ['a', 'Mug', 6]] });
  await expect(read(bytes)).rejects.toThrow('the sheets "Old" and "New" could both be meant');
});

it('refuses a workbook that unpacks past the limit, and one that is cut short', async () => {
  await expect(read(withRow('a', ' '.repeat(21 * 2 ** 20), 5))).rejects.toThrow(
    'shop.xlsx: it unpacks to more than 20 MB',
  );
  await expect(read(withRow('a', 'Mug', 5).subarray(0, 700))).rejects.toThrow('whole .xlsx');
});
