import { quote } from '../../core/index.js';
import { someOf } from '../sheets/reading.js';
import { textOf, type Layout, type Row } from '../sheets/table.js';
import { COMMON_COLUMNS, type CatalogLayout } from './layouts.js';
import {
  OPTION_NUMBERS,
  countOf,
  firstOf,
  isNo,
  isYes,
  nameWith,
  optionsOf,
  sellableRows,
  sellableVariants,
  slugOf,
} from './variants.js';

/** Builds a layout. Each field lists its headings, separated by `|`. `#` is an option's number. */
function layout(
  source: string,
  required: string[],
  { option, ...headings }: Record<string, string>,
  adapt: CatalogLayout['adapt'],
): CatalogLayout {
  const columns: Layout['columns'] = { ...COMMON_COLUMNS };
  for (const [field, names] of Object.entries(headings)) columns[field] = names.split('|');
  if (option)
    for (const number of OPTION_NUMBERS)
      columns[`option${number}`] = option.replaceAll('#', String(number)).split('|');
  return { source, required, columns, adapt };
}

const wooCommerce = layout(
  'WooCommerce',
  ['type', 'name', 'price'],
  {
    id: 'ID',
    type: 'Type',
    sku: 'SKU',
    name: 'Name',
    price: 'Regular price',
    published: 'Published',
    parent: 'Parent',
    in_stock: 'In stock?',
    backorders: 'Backorders allowed?',
    option: 'Attribute # value(s)',
  },
  (rows, warn) => {
    const products = new Map(
      rows.flatMap(({ cells }) =>
        [textOf(cells.sku), `id:${textOf(cells.id)}`]
          .filter(Boolean)
          .map((key) => [key, cells] as const),
      ),
    );
    const sharing = new Set<string>();
    const items = sellableRows(rows, (cells) => {
      const [type, name] = [textOf(cells.type), textOf(cells.name)];
      const parent = products.get(textOf(cells.parent));
      if (/variable|grouped|external|subscription/i.test(type)) return false;
      if (isNo(cells.published) || isNo(parent?.published)) return false;
      const isPlainlyNamed = /variation/i.test(type) && !name.includes(' - ');
      const { stock, backorders } = parent && !countOf(cells.stock) ? parent : cells;
      const count = !textOf(backorders) || isNo(backorders) ? countOf(stock) : '';
      if (count && stock !== cells.stock) sharing.add(quote(textOf(parent?.name)));
      return {
        sku: firstOf(cells.sku, cells.id),
        name: nameWith(name, isPlainlyNamed ? optionsOf(cells) : []),
        digital: firstOf(cells.digital, /virtual/i.test(type) || ''),
        stock: isNo(cells.in_stock) ? '0' : count,
      };
    });
    if (sharing.size > 0)
      warn(
        `each variation of ${someOf([...sharing])} can sell the whole of the stock that they share`,
      );
    return items;
  },
);

const shopify = layout(
  'Shopify',
  ['handle', 'name', 'price'],
  {
    handle: 'Handle|URL handle',
    name: 'Title',
    sku: 'Variant SKU|SKU',
    price: 'Variant Price|Price',
    status: 'Status',
    published: 'Published|Published on online store',
    ships: 'Variant Requires Shipping|Requires shipping',
    count: 'Variant Inventory Qty|Inventory quantity',
    tracker: 'Variant Inventory Tracker|Inventory tracker',
    policy: 'Variant Inventory Policy|Continue selling when out of stock',
    option: 'Option# Value',
  },
  (rows) => {
    // Only a product's first row has its title and status.
    const products = new Map(
      rows
        .toReversed()
        .flatMap(({ cells }) =>
          textOf(cells.name) ? [[textOf(cells.handle), cells] as const] : [],
        ),
    );
    return sellableRows(rows, (cells) => {
      const product = products.get(textOf(cells.handle)) ?? cells;
      if (/draft|archived/i.test(textOf(product.status)) || isNo(product.published)) return false;
      const isCounted = textOf(cells.tracker) && !/continue|true/i.test(textOf(cells.policy));
      return {
        // Shopify puts an apostrophe before a SKU of digits, to keep it text.
        sku: textOf(cells.sku).replace(/^'/, '') || slugOf(cells.handle, ...optionsOf(cells)),
        name: textOf(product.name) && nameWith(product.name, optionsOf(cells)),
        digital: firstOf(cells.digital, isNo(cells.ships) || ''),
        stock: firstOf(cells.stock, isCounted ? countOf(cells.count) : ''),
      };
    });
  },
);

const squarespace = layout(
  'Squarespace',
  ['address', 'name', 'sku', 'price', 'on_sale'],
  {
    address: 'Product URL|Product ID [Non Editable]',
    type: 'Product Type [Non Editable]|Product Type',
    name: 'Title',
    sku: 'SKU',
    price: 'Price',
    visible: 'Visible',
    option: 'Option Value #',
  },
  (rows) => {
    let product: Row['cells'] = {};
    return sellableRows(rows, (cells) => {
      if (textOf(cells.name)) product = cells;
      return (
        !isNo(product.visible) && {
          name: nameWith(product.name, optionsOf(cells)),
          digital: firstOf(cells.digital, /digital|service/i.test(textOf(product.type)) || ''),
          stock: countOf(cells.stock),
        }
      );
    });
  },
);

const wix = layout(
  'Wix',
  ['handle', 'kind', 'name', 'price'],
  {
    handle: 'handleId|handle',
    kind: 'fieldType',
    name: 'name',
    sku: 'sku',
    price: 'price',
    surcharge: 'surcharge',
    visible: 'visible',
    discount_mode: 'discountMode',
    discount_value: 'discountValue',
    count: 'inventory',
    option: 'productOptionDescription#|productOptionChoices#',
  },
  (rows) =>
    sellableVariants(rows, (cells, product) => {
      // A colour is written "#00ff00:Green".
      const options =
        cells === product ? [] : optionsOf(cells).map((text) => text.replace(/^#\w+:/, ''));
      const isPercent = /percent/i.test(textOf(product.discount_mode));
      return {
        sku: firstOf(cells.sku, slugOf(firstOf(product.sku, product.handle), ...options)),
        name: nameWith(product.name, options),
        price: firstOf(cells.price, product.price),
        [isPercent ? 'percent_off' : 'amount_off']: product.discount_value,
        stock: firstOf(cells.stock, countOf(cells.count)),
      };
    }),
);

const bigCommerce = layout(
  'BigCommerce',
  ['kind', 'type', 'name', 'sku', 'price'],
  {
    kind: 'Item|Item Type',
    id: 'ID|Product ID',
    type: 'Type|Product Type',
    name: 'Name|Product Name',
    sku: 'SKU|Product Code/SKU',
    price: 'Price',
    options: 'Options',
    visible: 'Is Visible|Product Visible?',
    sells: 'Allow Purchases?',
    tracking: 'Inventory Tracking|Track Inventory',
    count: 'Current Stock|Current Stock Level',
  },
  (rows, warn) => {
    const older = rows.filter(({ cells }) => /^(sku|rule)$/i.test(textOf(cells.kind)));
    if (older.length > 0)
      warn(
        `variants that are priced by rules are left out: ${someOf(older.map(({ place }) => place))}. Export in the newer format`,
      );
    return sellableVariants(rows, (cells, product) => {
      const options = textOf(cells.options).match(/(?<=Value=).*?(?=Type=|[|:]|$)/g) ?? [];
      const priced = /[1-9]/.test(textOf(cells.price)) ? cells : product;
      const isCounted = (cells === product ? /product/i : /variant/i).test(
        textOf(product.tracking),
      );
      return (
        !isNo(product.sells) && {
          sku: firstOf(cells.sku, slugOf(product.id, ...options)),
          name: nameWith(product.name, options),
          price: priced.price,
          sale_price: /[1-9]/.test(textOf(cells.sale_price)) ? cells.sale_price : priced.sale_price,
          digital: firstOf(cells.digital, /^d/i.test(textOf(product.type)) || ''),
          stock: firstOf(cells.stock, isCounted ? countOf(cells.count) : ''),
        }
      );
    });
  },
);

const square = layout(
  'Square',
  ['name', 'option1', 'price'],
  {
    id: 'Token',
    name: 'Item Name',
    option1: 'Variation Name',
    sku: 'SKU',
    price: 'Price',
    description: 'Description',
    archived: 'Archived',
    sells: 'Sellable',
  },
  (rows) =>
    sellableRows(
      rows,
      (cells) =>
        !isYes(cells.archived) &&
        !isNo(cells.sells) &&
        !/^variable$/i.test(textOf(cells.price)) && {
          sku: firstOf(cells.sku, cells.id, slugOf(cells.name, ...optionsOf(cells))),
          name: nameWith(cells.name, optionsOf(cells)),
        },
    ),
);

const etsy = layout(
  'Etsy',
  ['name', 'price', 'currency', 'count'],
  {
    name: 'TITLE',
    price: 'PRICE',
    currency: 'CURRENCY_CODE',
    count: 'QUANTITY',
    sku: 'SKU',
    option: 'VARIATION # VALUES',
  },
  (rows, warn) => {
    const hasSeveral = (cells: Row['cells']): boolean => textOf(cells.sku).includes(',');
    if (rows.some(({ cells }) => optionsOf(cells).length > 0))
      warn("Etsy exports no prices for variations, so each is sold at its listing's price");
    const mixed = rows.filter(({ cells }) => hasSeveral(cells));
    if (mixed.length > 0)
      warn(
        `listings with several SKUs are left out: ${someOf(mixed.map(({ cells }) => quote(textOf(cells.name))))}. Give each SKU a row`,
      );
    return sellableRows(
      rows,
      (cells) =>
        !hasSeveral(cells) && {
          sku: firstOf(cells.sku, slugOf(cells.name)),
          stock: firstOf(cells.stock, countOf(cells.count)),
        },
    );
  },
);

const feed = layout(
  'Google or Meta feed',
  ['sku', 'name', 'price'],
  {
    sku: 'sku|id|g:id',
    name: 'title|g:title',
    price: 'price|g:price',
    sale_price: [...COMMON_COLUMNS.sale_price, 'g:sale_price'].join('|'),
    sale_dates: 'sale_price_effective_date|g:sale_price_effective_date',
    description: 'description',
    availability: 'availability|g:availability',
    status: 'status',
  },
  (rows, warn) => {
    // A feed's own charges are by place, as in "US:CA:Ground:6.00 USD".
    const byPlace = ['tax', 'shipping'].filter((field) =>
      rows.some(({ cells }) => textOf(cells[field]).includes(':')),
    );
    for (const field of byPlace)
      warn(`the feed's ${field} is not charged. Put it in PAYFLOW_RATES`);
    return sellableRows(
      rows,
      (cells) =>
        !/archived|draft|staging/i.test(textOf(cells.status)) && {
          ...Object.fromEntries(byPlace.map((field) => [field, ''])),
          stock: countOf(cells.availability) || cells.stock,
        },
    );
  },
);

/** The first layout that fits is used, so those with more distinctive headers come first. */
export const SHOP_EXPORTS = [
  wooCommerce,
  wix,
  shopify,
  squarespace,
  bigCommerce,
  square,
  etsy,
  { ...feed, isOftenTyped: true },
];
