import { z } from 'zod';
import {
  agreementSchema,
  formatAmount,
  parseInput,
  quote,
  readAgreement,
  type Currency,
  type DecimalMark,
} from '../../core/index.js';
import {
  checkCurrencySign,
  decimalMarkOf,
  readAmountCell,
  readCurrency,
} from '../sheets/amount-cells.js';
import { readTableFile } from '../sheets/formats/table-file.js';
import { someOf, type FileSettings, type Reading } from '../sheets/reading.js';
import { columnsOf, inRow, textOf, type Row, type Table } from '../sheets/table.js';
import type { CatalogItem } from './catalog.js';
import { LOOSE_LAYOUT, OWN_LAYOUT, type CatalogLayout } from './layouts.js';
import { readSale } from './sales.js';
import { SHOP_EXPORTS } from './shop-exports.js';
import {
  checkDownloads,
  whyFilesUnusable,
  whyStockUnusable,
  readStock,
} from './stock-and-files.js';

const LAYOUTS = [OWN_LAYOUT, ...SHOP_EXPORTS, LOOSE_LAYOUT];

const cell = z.union([z.string(), z.number(), z.boolean()], 'is missing').transform(textOf);
const required = cell.pipe(z.string().min(1, 'is empty'));
const optional = cell.optional().transform((text) => text || undefined);

const rowSchema = z.object({
  sku: required.refine(
    (sku) => !/^\d[.,]\d+E\+\d+$/.test(sku),
    'was turned into a number by the spreadsheet. Format the column as text',
  ),
  name: required,
  price: required,
  description: optional,
  digital: optional.pipe(z.stringbool({ error: 'must be yes or no' }).optional()),
  agreement: optional,
  billing_type: optional,
  period: optional,
  term: optional,
  recurring_price: optional,
});

const termsSchema = z.object({ agreement: agreementSchema });

function readItem({ cells }: Row, fallback?: Currency, mark?: DecimalMark): CatalogItem {
  const row = parseInput(rowSchema, cells);
  const { sku, name, description, agreement, billing_type: type, period, term } = row;
  const currency = readCurrency(cells.currency, cells.price, fallback);
  const amount = (field: string): number => readAmountCell(field, cells[field], currency, mark);

  if (!period && (term ?? row.recurring_price))
    throw new Error('term and recurring_price need a period');
  const schedule = period && {
    period: period.toLowerCase(),
    amount: formatAmount(amount(row.recurring_price ? 'recurring_price' : 'price'), currency),
    term: Number(term ?? 0),
  };
  const terms =
    (agreement ?? type ?? schedule) &&
    parseInput(termsSchema, { agreement: { description: agreement, type, schedule } }).agreement;
  // Wix prices a variant by what it adds to its product's price, or takes off.
  const surcharge = textOf(cells.surcharge);
  const difference = readAmountCell('surcharge', surcharge.replace(/^-/, ''), currency, mark);
  const price = amount('price') + (surcharge.startsWith('-') ? -difference : difference);
  if (price < 0) throw new Error(`surcharge ${quote(surcharge)} is more than the price`);
  const file = textOf(cells.file) || undefined;
  return {
    sku,
    name,
    description,
    currency,
    digital: row.digital ?? file !== undefined,
    agreement: terms ? readAgreement(terms, currency) : undefined,
    price,
    ...readSale(cells, price, amount),
    tax: amount('tax'),
    shipping: amount('shipping'),
    stock: readStock(cells.stock),
    file,
  };
}

function readItems(rows: Row[], currency?: Currency): CatalogItem[] {
  const amounts = ['price', 'tax', 'shipping', 'recurring_price'];
  const mark = decimalMarkOf(rows, amounts) ?? decimalMarkOf(rows, [...amounts, 'sale_price']);
  const places = new Map<string, string>();
  return rows.map((row) =>
    inRow(row, () => {
      const item = readItem(row, currency, mark);
      const first = places.get(item.sku);
      if (first) throw new Error(`SKU ${quote(item.sku)} is repeated from ${first}`);
      places.set(item.sku, row.place);
      return item;
    }),
  );
}

/** Warns of items with an unreadable sale. It names only a few, as a whole column can be ambiguous. */
function doubtsIn(rows: Row[], items: CatalogItem[]): string[] {
  const doubts = items.flatMap(({ sku, doubt }, index) =>
    doubt ? `${quote(sku)} in ${String(rows[index]?.place)} (${doubt.cause})` : [],
  );
  return doubts.length > 0
    ? [`these are not sold while their sale is in doubt: ${someOf(doubts, 3)}`]
    : [];
}

const PRICE_HEADING = /\b(sale|discount|promo)|\b(offer|special)[ _]price|\b(tax|vat).*%/i;
const DATE_HEADING = /(\b|_)(starts?|begins?|ends?|from|until|expir[a-z]+|valid)(\b|_)/i;

/** Whether a merchant may expect an ignored column to change what is sold. */
function seemsToMatter(heading: string, hasEndlessSale: boolean): boolean {
  return (
    PRICE_HEADING.test(heading) ||
    /^(stock|file)$/i.test(heading) ||
    (hasEndlessSale && DATE_HEADING.test(heading))
  );
}

async function toCatalog(
  table: Table<CatalogLayout>,
  { currency, files }: FileSettings,
): Promise<Reading<CatalogItem>> {
  const { source, isOftenTyped, adapt } = table.layout;
  const warnings: string[] = [];
  const rows = adapt?.(table.rows, (warning) => warnings.push(warning)) ?? table.rows;
  const skipped = table.rows.length - rows.length;
  if (rows.length === 0)
    throw new Error(
      ['it has no items' + (skipped > 0 ? ' that are published and priced' : ''), ...warnings].join(
        ': ',
      ),
    );

  // `adapt` may have emptied a column whose format we cannot read. Report it as ignored.
  for (const field of source ? ['tax', 'shipping'] : [])
    if (!rows.some(({ cells }) => textOf(cells[field]))) table.fields.delete(field);

  const unusable: Record<string, string> = {};
  const reasons = { stock: whyStockUnusable(rows), file: whyFilesUnusable(rows, files) };
  for (const [field, reason] of Object.entries(reasons)) {
    if (!reason) continue;
    unusable[field] = reason;
    warnings.push(`the ${field} column is ignored, because ${reason}`);
    table.fields.delete(field);
    for (const { cells } of rows) cells[field] = '';
  }
  const entries = readItems(rows, currency);
  checkCurrencySign(table, 'price', entries);
  warnings.push(...doubtsIn(rows, entries));
  if (files) await checkDownloads(rows, files);

  const columns = columnsOf(table);
  const hasEndlessSale = !table.fields.has('sale_ends') && entries.some(({ sale }) => sale);
  const missed = columns.ignored.filter(
    (name) => seemsToMatter(name, hasEndlessSale) && !(name.toLowerCase() in unusable),
  );
  if ((!source || isOftenTyped) && missed.length > 0)
    warnings.push(`nothing that is sold depends on ${someOf(missed.map(quote))}`);
  return { entries, notes: { source, ...columns, skipped, warnings, unusable } };
}

/** Reads a catalogue, or throws an error that names the file, the row and the cause. */
export function readCatalog(
  path: string,
  settings: FileSettings = {},
): Promise<Reading<CatalogItem>> {
  return readTableFile(path, LAYOUTS, settings.catalogEncoding, (table) =>
    toCatalog(table, settings),
  );
}
