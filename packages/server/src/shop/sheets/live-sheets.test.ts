import { truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { createLog } from '../../core/log.js';
import { openSheets } from './live-sheets.js';
import { saved } from './saved-file.fixture.js';

const HEADER = 'sku,name,price,currency,stock,file,digital,Colour';

async function open(rows, changes = {}) {
  const catalog = saved(`${HEADER}\n${rows}`);
  const files = dirname(saved('text', 'guide.pdf'));
  const logs = [];
  const log = createLog('info', { write: (line) => logs.push(JSON.parse(line)) });
  const sheets = await openSheets({ catalog, files, ...changes }, log);
  const look = () => sheets.refresh().then(sheets.refresh);
  const edit = (edited) => {
    writeFileSync(catalog, `${HEADER}\n${edited}`);
    return look();
  };
  return { sheets, logs, catalog, files, look, edit, items: () => [...sheets.catalog.values()] };
}

it('reads stock and downloads, and logs the columns', async () => {
  const { items, logs } = await open(
    'a,A,5,USD,0,guide.pdf,,\nb,B,5,USD,"1,200",guide.pdf,no,\nc,C,5,USD,,,,',
  );
  expect(items()).toMatchObject([
    { stock: 0, file: 'guide.pdf', digital: true },
    { stock: 1200, file: 'guide.pdf', digital: false },
    { stock: undefined, file: undefined, digital: false },
  ]);
  expect(logs).toMatchObject([{ used: HEADER.split(',').slice(0, -1), ignored: ['Colour'] }]);
});

it.each([
  [
    'a,A,5,USD,3,,,\nb,B,5,USD,plenty,,,',
    {},
    'stock column is ignored, because row 3 has "plenty"',
  ],
  ['a,A,5,USD,,guide.pdf,,', { files: undefined }, 'because PAYFLOW_FILES is not set'],
  ['a,A,5,USD,,https://shop.example/a.jpg,,', {}, 'file column is ignored'],
])('warns of a column that holds something else: %j', async (rows, changes, warning) => {
  const { items, logs } = await open(rows, changes);
  expect(items()[0]).toMatchObject({ stock: undefined, file: undefined, digital: false });
  expect(logs.slice(1)).toMatchObject([{ level: 'warn', msg: expect.stringContaining(warning) }]);
});

it.each([
  ['gone.pdf', 'is missing'],
  ['../guide.pdf', 'leads out'],
])('does not start with the file %s', async (file, cause) => {
  await expect(open(`a,A,5,USD,,${file},,`)).rejects.toThrow(
    `catalog.csv row 2: file "${file}" ${cause}`,
  );
});

it('keeps its limits when an edit spoils the stock column', async () => {
  const { items, edit, logs } = await open('a,A,5,USD,1,,,');
  await edit('a,A,5,USD,two,,,');
  expect(items()).toMatchObject([{ stock: 1 }]);
  expect(logs.at(-1).cause).toContain('row 2 has "two"');
});

it('takes an edit once its download has arrived', async () => {
  const { items, edit, look, files } = await open('a,A,5,USD,,,,');
  await edit('a,A,5,USD,,new.pdf,,');
  expect(items()).toMatchObject([{ file: undefined }]);
  writeFileSync(join(files, 'new.pdf'), 'text');
  await look();
  expect(items()).toMatchObject([{ file: 'new.pdf' }]);
});

it('keeps the last good catalogue over one that is too large', async () => {
  const { items, look, logs, catalog } = await open('a,A,5,USD,,,,');
  truncateSync(catalog, 20 * 2 ** 20 + 1);
  await look();
  expect(items()).toMatchObject([{ price: 500 }]);
  expect(logs.at(-1).cause).toContain('more than 20 MB');
});

it("gives rates the catalogue's only currency, and keeps them over a broken edit", async () => {
  const rates = saved('country,shipping\nUS,5', 'rates.csv');
  const { sheets, edit, look } = await open('a,A,5,USD,,,,', { rates });
  expect(sheets.rates).toMatchObject([{ currency: 'USD', shipping: 500 }]);
  await edit('a,A,15,EUR,,,,');
  writeFileSync(rates, 'country,shipping\nUS,ask us');
  await look();
  expect(sheets.rates).toMatchObject([{ currency: 'EUR', shipping: 500 }]);
  await expect(open('a,A,5,USD,,,,\nb,B,5,EUR,,,,', { rates })).rejects.toThrow('PAYFLOW_CURRENCY');
});
