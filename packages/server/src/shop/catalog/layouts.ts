import type { Layout, Row } from '../sheets/table.js';

export interface CatalogLayout extends Layout {
  /** Turns an export's rows into ours, and leaves out those that sell nothing. */
  adapt?: (rows: Row[], warn: (message: string) => void) => Row[];
}

const asNamed = (fields: string[]): Layout['columns'] =>
  Object.fromEntries(fields.map((field) => [field, [field]]));

const SALE_WORDS = ['sale', 'special', 'offer', 'promo', 'discount'];

/** Such as "Offer ends", "Sale price end date" and `special_to_date`. */
const datedBy = (edges: string[]): string[] =>
  SALE_WORDS.flatMap((word) => [word, `${word} price`]).flatMap((subject) =>
    edges.flatMap((edge) => [`${subject} ${edge}`, `${subject} ${edge} date`]),
  );

const SALE_COLUMNS = {
  sale_price: [
    ...SALE_WORDS.map((word) => `${word} price`),
    'discounted price',
    'online sale price',
  ],
  sale_starts: [
    ...datedBy(['starts', 'start', 'begins', 'from']),
    'date sale price starts',
    'date on sale from',
  ],
  sale_ends: [
    ...datedBy(['ends', 'end', 'until', 'to', 'expires', 'expiry']),
    'date sale price ends',
    'date on sale to',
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

/** Columns that a merchant can add to any export. */
export const COMMON_COLUMNS = {
  ...SALE_COLUMNS,
  ...asNamed([...OPTIONAL, 'stock', 'file']),
  currency: ['currency', 'currency code'],
};

/**
 * Any file with our four required headings has this layout, so that its other columns can never
 * make it pass for an export and change what it sells.
 */
export const OWN_LAYOUT: CatalogLayout = {
  columns: { ...COMMON_COLUMNS, ...asNamed([...REQUIRED, 'description']) },
  required: REQUIRED,
  exact: [...REQUIRED, ...OPTIONAL, 'description'],
  ignoredIfRepeated: ['stock', 'file'],
  repeatable: Object.keys(SALE_COLUMNS),
};

/** Our layout, under other headings that merchants commonly type. */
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
