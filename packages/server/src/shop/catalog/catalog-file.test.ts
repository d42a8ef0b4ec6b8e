import { mkdtempSync, promises, rmSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { createLog } from '../../core/log.js';
import { readCatalog } from './catalog-file.js';
import { openSheets } from '../sheets/live-sheets.js';

const folder = mkdtempSync(join(tmpdir(), 'payflow-catalog-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(content, name = 'catalog.csv') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const read = async (content, name) => (await readCatalog(save(content, name))).entries;

const CSV = 'sku,name,price,currency,tax\nmug,"Café mug, €",12.50,EUR,1.05\nurn,Urn,1234.00,EUR,\n';
const ITEMS = [
  {
    sku: 'mug',
    name: 'Café mug, €',
    price: 1250,
    currency: 'EUR',
    tax: 105,
    shipping: 0,
    digital: false,
  },
  { sku: 'urn', name: 'Urn', price: 123_400, currency: 'EUR', tax: 0, shipping: 0, digital: false },
];
const JSON_TEXT = JSON.stringify([
  { SKU: 'mug', Name: ' Café mug, € ', Price: 12.5, Currency: 'eur', Tax: '1,05', Shelf: 3 },
  { sku: 'urn', name: 'Urn', price: '€1.234', currency: 'EUR', tax: null },
]);
const FULL_HEADER = 'sku,name,price,currency,description,tax,shipping,digital';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');

describe.each([
  ['catalog.csv', CSV],
  ['catalog.json', JSON_TEXT],
])('%s', (name, text) => {
  it.each([
    ['plain', text],
    ['with a byte-order mark', `\ufeff${text}`],
    ['in UTF-16', utf16(`\ufeff${text}`)],
    ['in big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['in UTF-16 with no mark', utf16(text)],
    ['in Windows-1252', windows1252(text)],
    ['with Windows line ends', text.replaceAll('\n', '\r\n')],
    ['with accents decomposed', text.normalize('NFD')],
  ])('reads the same %s', async (_form, content) => {
    expect(await read(content, name)).toEqual(ITEMS);
  });
});

describe('a spreadsheet', () => {
  it.each([
    [
      'semicolons and decimal commas',
      'sep=;\nsku;name;price;currency;tax\nmug;Café mug, €;12,50;EUR;1,05\nurn;Urn;1.234;EUR;',
    ],
    [
      'tabs and signs',
      'sku\tname\tprice\tcurrency\ttax\nmug\tCafé mug, €\t12,50\u00a0€\tEUR\t€1,05\nurn\tUrn\tEUR 1\u202f234,-\tEUR',
    ],
    [
      'a title, empty rows, spaces and extra columns',
      'Our 12" range\n,,\n Shelf , SKU ,Name,PRICE,Currency,Tax,\n\n3, mug , "Café mug, €" ,12.5,eur,1.0500,\n,,,\n1,urn,Urn,"1,234",EUR,,,\n',
    ],
  ])('reads the same with %s', async (_form, content) => {
    expect(await read(content)).toEqual(ITEMS);
  });

  it('reads whole amounts side by side, and a description of several lines', async () => {
    expect(
      await read(`${FULL_HEADER}\na,A,9,EUR,"Red,\nor blue",1,10,\nb,B,9,EUR,,1,5`),
    ).toMatchObject([
      { description: 'Red,\nor blue', tax: 100, shipping: 1000 },
      { tax: 100, shipping: 500 },
    ]);
  });

  it('reads a description of several lines that names a currency', async () => {
    const description = 'Covers Python, PHP, Ruby.\nPay in EUR, USD, or GBP.';
    expect(await read(`${FULL_HEADER}\na,A,9,EUR,"${description}",,,`)).toMatchObject([
      { description },
    ]);
  });

  it('reads yen with commas', async () => {
    expect(await read('sku,name,price,currency\na,A,"￥8,000",JPY')).toMatchObject([
      { price: 8000 },
    ]);
  });

  it.each([
    ['a,A,"1,234",USD', 'row 2: price "1,234" could have a thousands separator'],
    ['a,A,1.234,USD\nb,B,1.50,USD\nc,C,"1,50",USD', 'row 2: price "1.234" could have'],
    ['a,A,1.50,USD\n\nb,B,12.505,USD', 'row 4: price "12.505" has more decimals than USD allows'],
    ['a,A,1200.50,JPY', 'row 2: price "1200.50" has more decimals than JPY'],
    ['a,A,1,USD\na,B,2,USD', 'row 3: SKU "a" is repeated from row 2'],
    ['a,A,1,XXX', 'row 2: currency: "XXX" must be one of'],
    ['a,A,€5,USD', 'row 2: price "€5" has "€", which is no sign of USD'],
    ['a,A,-5,USD', 'row 2: price "-5" must not be negative'],
    ['a,A,5k,USD', 'row 2: price "5k" has "k"'],
    ['a,A,12 50,USD', 'row 2: price "12 50" is not an amount'],
    ['a,A,,USD', 'row 2: price: is empty'],
    ['a,A,12,50,EUR', 'row 2: it has more cells than the header'],
    ['a,A,12⁹⁹,USD', 'row 2: price "12⁹⁹" is not an amount'],
    ['a,A,12.5¹,USD', 'row 2: price "12.5¹" is not an amount'],
    ['a,A,"1,0000",JPY', 'row 2: price "1.0000" has more decimals than JPY'],
    ['a,"Mug,12.50,USD\nb,Plate 12",30.00,USD', 'row 2: a double quote is not closed'],
    ['4.01E+12,A,1,USD', 'row 2: sku: was turned into a number'],
    ['', ': it has no items'],
  ])('refuses %j', async (rows, cause) => {
    await expect(read(`sku,name,price,currency\n${rows}`)).rejects.toThrow(
      `catalog.csv${cause.startsWith(':') ? '' : ' '}${cause}`,
    );
  });

  it.each([
    ['sku,name,cost,currency\na,A,1,USD', 'row 1: the header has no column called price'],
    ['sku,name,price,Price,currency\na,A,1,2,USD', 'two columns called price'],
    ['sku,name,currency,price,description\na,A,EUR,12,50,', 'row 2: it has more cells'],
    ['sku,name,currency,price,,\na,A,EUR,12,50,', 'row 2: "12,50" could be one amount'],
    ['sku,name,currency,price,description\na,A,EUR,12,50', 'row 2: "12,50" could be one amount'],
    ['sku,name,currency,price,tax\na,A,USD,1,050.00', 'row 2: "1,050.00" could be one amount'],
    [`${FULL_HEADER}\na,A,9.00,EUR,,1,50`, 'row 2: "1,50" could be one amount'],
    [`${FULL_HEADER}\na,A,9.00,EUR,Serves 2, 4,,,`, 'row 2: it has more cells'],
    ['sku;currency;name;price;tax\na;EUR;Size 1;2;9,50;', 'row 2: it has more cells'],
    [
      `${FULL_HEADER}\na,A,9,EUR,"Red,,,\nb,B,5,EUR,Plate 12",1,,`,
      'row 2: a double quote is not closed',
    ],
    ['sku,name,price\na,"Mug,12.50\nb,Plate 12",30.00', 'row 2: a double quote is not closed'],
    ['PK\x03\x04', 'not a text file'],
    [
      Buffer.concat([Buffer.from(CSV), Buffer.of(0xe9)]),
      'line 2 is neither UTF-8 nor Windows-1252',
    ],
  ])('refuses the file %j', async (content, cause) => {
    await expect(read(content)).rejects.toThrow(cause);
  });
});

it('takes an edit once it is steady, and keeps the last good one over a broken edit', async () => {
  const logs = [];
  const shelf = await openSheets(
    { catalog: save(CSV, 'live.csv') },
    createLog('error', { write: (line) => logs.push(line) }),
  );
  const priceAfterLook = async () => {
    await shelf.refresh();
    return shelf.catalog.get('mug').price;
  };
  save(CSV.replace('12.50', '9'), 'live.csv');
  expect([await priceAfterLook(), await priceAfterLook()]).toEqual([1250, 900]);
  save(CSV.replace('12.50', 'ask us'), 'live.csv');
  expect([await priceAfterLook(), await priceAfterLook(), await priceAfterLook()]).toEqual([
    900, 900, 900,
  ]);
  expect(logs).toEqual([expect.stringContaining('live.csv row 2: price')]);
});

it('reads an edit again after a failure that was not the fault of its content', async () => {
  const logs = [];
  const shelf = await openSheets(
    { catalog: save(CSV, 'locked.csv') },
    createLog('error', { write: (line) => logs.push(line) }),
  );
  save(CSV.replace('12.50', '15'), 'locked.csv');
  // As on Windows, while a spreadsheet or a virus scanner holds the file.
  const locked = Object.assign(new Error('EBUSY: resource busy or locked'), { syscall: 'open' });
  const readFile = vi.spyOn(promises, 'readFile');
  readFile.mockRejectedValueOnce(locked).mockRejectedValueOnce(locked);
  syncBuiltinESMExports();
  onTestFinished(() => {
    readFile.mockRestore();
    syncBuiltinESMExports();
  });
  for (let look = 0; look < 4; look += 1) await shelf.refresh();
  expect(shelf.catalog.get('mug').price).toBe(1500);
  expect(logs).toEqual([expect.stringContaining('EBUSY')]);
});
