import type { Layout, Row } from '../table.js';

export interface CatalogLayout extends Layout {
  /** Turns an export's rows into ours, and leaves out those that sell nothing. */
  adapt?: (rows: Row[], warn: (message: string) => void) => Row[];
}

const asNamed = (fields: string[]): Layout['columns'] =>
  Object.fromEntries(fields.map((field) => [field, [field]]));

const SALE_COLUMNS = {
  sale_price: [
    'sale price',
    'special price',
    'offer price',
    'promo price',
    'discount price',
    'discounted price',
    'online sale price',
  ],
  sale_starts: [
    'sale starts',
    'sale start',
    'sale start date',
    'sale from',
    'sale price starts',
    'date sale price starts',
    'date on sale from',
    'special price from date',
  ],
  sale_ends: [
    'sale ends',
    'sale end',
    'sale end date',
    'sale until',
    'sale to',
    'sale price ends',
    'date sale price ends',
    'date on sale to',
    'special price to date',
  ],
  sale_dates: ['sale price effective date'],
  on_sale: ['on sale'],
};

const REQUIRED = ['sku', 'name', 'price', 'currency'];
const OPTIONAL = [
  'tax',
  'shipping',
  'digital',
  'agreement',
  'billing_type',
  'period',
  'term',
  'recurring_price',
];

/** What a merchant can add to any export. */
export const COMMON_COLUMNS = {
  ...SALE_COLUMNS,
  ...asNamed([...OPTIONAL, 'stock', 'file']),
  currency: ['currency', 'currency code'],
};

/** A file with our four headings is ours, whatever else it has, so other columns never change what it sells. */
export const OWN_LAYOUT: CatalogLayout = {
  columns: { ...COMMON_COLUMNS, ...asNamed([...REQUIRED, 'description']) },
  required: REQUIRED,
  exact: [...REQUIRED, ...OPTIONAL, 'description'],
  dispensable: ['stock', 'file'],
};

/** Our layout as people head it by themselves. */
export const LOOSE_LAYOUT: CatalogLayout = {
  columns: {
    ...COMMON_COLUMNS,
    description: ['description'],
    sku: ['sku', 'product code', 'item code', 'item number', 'code', 'product id', 'id'],
    name: ['name', 'title', 'product name', 'item name', 'product', 'item'],
    price: ['price', 'regular price', 'unit price'],
  },
  required: ['sku', 'name', 'price'],
};
