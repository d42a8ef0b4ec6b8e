import { expect, it } from 'vitest';
import { priceCart } from './catalog.js';
import { saved } from '../sheets/saved-file.fixture.js';
import { readCatalog } from './catalog-file.js';

const read = (text, settings = { currency: 'USD' }) => readCatalog(saved(text), settings);

/** Each item as SKU, name, today's price, and its stock if it has any. */
async function offers(text) {
  const { entries, notes } = await read(text);
  const catalog = new Map(entries.map((item) => [item.sku, item]));
  const lines = entries.map(({ sku, name, stock, digital }) => {
    const [{ unitPrice }] = priceCart(catalog, [{ sku, quantity: 1 }]).items;
    return [sku, name, unitPrice, stock, digital && 'digital']
      .filter((part) => part || part === 0)
      .join('|');
  });
  return [notes.source, ...lines];
}

it.each([
  [
    'WooCommerce',
    `ID,Type,SKU,Name,Published,In stock?,Stock,Backorders allowed?,Sale price,Regular price,Parent
1,variable,tee,Tee,1,1,,0,,,
2,variation,tee-s,Tee - S,1,1,3,0,15,20,tee
3,variation,,Tee - M,1,1,0,notify,,20,tee
4,variable,cap,Cap,-1,1,,0,,,
5,variation,cap-s,Cap - S,1,1,,0,,9,cap
6,"simple, downloadable, virtual",pdf,Guide,1,1,,0,,9,
7,external,ad,Elsewhere,1,1,,0,,9,
8,simple,urn,Urn,1,0,,0,,80,`,
    ['tee-s|Tee - S|1500|3', '3|Tee - M|2000', 'pdf|Guide|900|digital', 'urn|Urn|8000|0'],
  ],
  [
    'Shopify',
    `Handle,Title,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Image Src,Status
tee,Tee,S,'001,shopify,2,deny,20.00,25.00,a.jpg,active
tee,,M,,,0,deny,22.00,,,
tee,,,,,,,,,b.jpg,
mug,Mug,Default Title,mug,shopify,-1,continue,12.50,,,active
cap,Cap,S,cap-s,,,,9.00,,,draft
cap,,M,cap-m,,,,9.00,,,`,
    ['001|Tee - S|2000|2', 'tee-m|Tee - M|2200', 'mug|Mug|1250'],
  ],
  [
    'Google or Meta feed',
    `id\ttitle\tprice\tsale_price\tavailability\tshipping
a\tMug\t19.00 USD\t15.00 USD\tin_stock\tUS:::6.00 USD
b\tUrn\t1,250.00 USD\t\tout of stock\t`,
    ['a|Mug|1500', 'b|Urn|125000|0'],
  ],
  [
    'Etsy',
    `TITLE,DESCRIPTION,PRICE,CURRENCY_CODE,QUANTITY,SKU
Blue Vase,"One of a kind,\n30, USD",80,USD,1,
Ring,,30,USD,9,"r-5,r-6"`,
    ['blue-vase|Blue Vase|8000|1'],
  ],
  [
    'Square',
    `Token,Item Name,Variation Name,SKU,Price,Archived,Current Quantity Shop
T1,Mug,Regular,,12.50,N,4
T2,Tee,Large,tee-l,20.00,N,
T3,Tip,Regular,tip,variable,N,
T4,Cap,Regular,cap,9.00,Y,`,
    ['T1|Mug|1250', 'tee-l|Tee - Large|2000'],
  ],
  [
    'Squarespace',
    `Product ID [Non Editable],Product URL,Title,SKU,Option Value 1,Price,Sale Price,On Sale,Stock,Visible
1,tee,Tee,SQ1,S,20.00,15.00,No,Unlimited,Yes
,,,SQ2,M,20.00,15.00,Yes,4,
2,cap,Cap,SQ3,S,9.00,0.00,No,1,No
,,,SQ4,M,9.00,0.00,No,1,`,
    ['SQ1|Tee - S|2000', 'SQ2|Tee - M|1500|4'],
  ],
  [
    'Wix',
    `handleId,fieldType,name,sku,price,surcharge,visible,discountMode,discountValue,inventory,productOptionDescription1
p1,Product,Tee,,20.0,,true,PERCENT,10.0,InStock,S;L
p1,Variant,,tee-s,,-2.0,true,,,5,S
p1,Variant,,tee-l,,5.0,true,,,OutOfStock,L
p2,Product,Mug,mug,12.5,,true,AMOUNT,2.5,InStock,
p3,Product,Cap,cap,9.0,,false,PERCENT,0.0,InStock,`,
    ['tee-s|Tee - S|1620|5', 'tee-l|Tee - L|2250|0', 'mug|Mug|1000'],
  ],
  [
    'BigCommerce',
    `Item,ID,Name,Type,SKU,Options,Inventory Tracking,Current Stock,Price,Sale Price,Is Visible
Product,1,Tee,physical,tee,,variant,0,20,15,true
Variant,2,,,tee-s,Type=Rectangle|Name=Size|Value=S,,3,,,
Variant,3,,,tee-l,Type=Rectangle|Name=Size|Value=L,,1,24,,
Image,4,,,,,,,,,
Product,5,Guide,digital,pdf,,none,0,9,0,true`,
    ['tee-s|Tee - S|1500|3', 'tee-l|Tee - L|2400|1', 'pdf|Guide|900|digital'],
  ],
])('reads an export of %s as it is', async (source, text, items) => {
  expect(await offers(text)).toEqual([source, ...items]);
});

it('takes a currency from the price or the setting, and never from a sign', async () => {
  expect((await read('id,title,price\na,Mug,19.00 EUR', {})).entries).toMatchObject([
    { currency: 'EUR' },
  ]);
  await expect(read('sku,name,price\na,Mug,$19', {})).rejects.toThrow('set PAYFLOW_CURRENCY');
});

it('sells every row of a file with our four headings, whatever its other columns say', async () => {
  const text = 'sku,name,price,currency,Type,Regular price,Published\na,Mug,5,USD,variable,9,0';
  expect(await offers(text)).toEqual([undefined, 'a|Mug|500']);
});

it("limits a WooCommerce variation by its product's stock, and warns that it is shared", async () => {
  const { entries, notes } = await read(`ID,Type,SKU,Name,Stock,Regular price,Parent
1,variable,,Tee,2,,
2,variation,tee-s,Tee - S,parent,20,id:1
3,variation,tee-m,Tee - M,7,20,id:1`);
  expect(entries.map(({ stock }) => stock)).toEqual([2, 7]);
  expect(notes.warnings).toEqual([expect.stringContaining('each variation of "Tee"')]);
});
