import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { z } from 'zod';
import { parseInput, quote } from '../../errors.js';
import { formatAmount } from '../../money.js';
import { decodeTextFile } from '../../text-file.js';
import { agreementSchema, readAgreement } from '../agreement-terms.js';
import { currencySchema, readAmount } from '../amounts.js';
import type { Catalog, CatalogItem } from '../catalog.js';
import { RowError, csvRows, jsonRows, type Row } from './catalog-rows.js';
import { AMOUNT_COLUMNS } from './shifted-cells.js';
import { decimalMarkOf, readWrittenAmount, type DecimalMark } from './written-amounts.js';

const cell = z.union([z.string(), z.number(), z.boolean()], 'is missing').transform((value) =>
  String(value)
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .normalize(),
);
const required = cell.pipe(z.string().min(1, 'is empty'));
const optional = cell.optional().transform((text) => text || undefined);

const rowSchema = z.object({
  sku: required.refine(
    (sku) => !/^\d[.,]\d+E\+\d+$/.test(sku),
    'was turned into a number by the spreadsheet. Format the column as text',
  ),
  name: required,
  price: required,
  currency: required.transform((code) => code.toUpperCase()).pipe(currencySchema),
  description: optional,
  tax: optional,
  shipping: optional,
  digital: optional.pipe(z.stringbool({ error: 'must be yes or no' }).optional()),
  stock: optional.catch(undefined),
  file: optional.catch(undefined),
  agreement: optional,
  billing_type: optional,
  period: optional,
  term: optional,
  recurring_price: optional,
});

const COLUMNS = Object.keys(rowSchema.shape);

function readItem({ cells }: Row, mark?: DecimalMark, files?: string): CatalogItem {
  const row = parseInput(rowSchema, cells);
  const file = files && row.file;
  const {
    sku,
    name,
    description,
    currency,
    digital,
    agreement,
    billing_type: type,
    period,
    term,
  } = row;
  // A JSON number has only one reading.
  const amount = (column: (typeof AMOUNT_COLUMNS)[number], text = row[column] ?? '0'): number =>
    typeof cells[column] === 'number'
      ? readAmount(column, text, currency)
      : readWrittenAmount(column, text, currency, mark);

  if (!period && (term ?? row.recurring_price))
    throw new Error('term and recurring_price need a period');
  const schedule = period && {
    period: period.toLowerCase(),
    amount: formatAmount(amount(row.recurring_price ? 'recurring_price' : 'price'), currency),
    term: Number(term ?? 0),
  };
  const terms =
    (agreement ?? type ?? schedule) &&
    parseInput(z.object({ agreement: agreementSchema }), {
      agreement: { description: agreement, type, schedule },
    }).agreement;
  return {
    sku,
    name,
    description,
    currency,
    digital: digital ?? Boolean(file),
    stock: /^\d+$/.test(row.stock ?? '') ? Number(row.stock) : undefined,
    file,
    agreement: terms ? readAgreement(terms, currency) : undefined,
    price: amount('price'),
    tax: amount('tax'),
    shipping: amount('shipping'),
  };
}

function toCatalog(rows: Row[], files?: string): Catalog {
  if (rows.length === 0) throw new Error('it has no items');
  const mark = decimalMarkOf(
    rows.flatMap(({ cells }) =>
      AMOUNT_COLUMNS.map((column) => cells[column]).filter((value) => typeof value === 'string'),
    ),
  );
  const catalog = new Map<string, CatalogItem>();
  const places = new Map<string, string>();
  for (const row of rows) {
    try {
      const item = readItem(row, mark, files);
      const first = places.get(item.sku);
      if (first) throw new Error(`SKU ${quote(item.sku)} is repeated from ${first}`);
      catalog.set(item.sku, item);
      places.set(item.sku, row.place);
    } catch (error) {
      throw new RowError(row.place, (error as Error).message);
    }
  }
  return catalog;
}

/** Reads a CSV or JSON catalogue, or throws an error that names the file, the row and the cause. */
export async function readCatalog(path: string, files?: string): Promise<Catalog> {
  try {
    const text = decodeTextFile(await readFile(path));
    const isJson = /\.json$/i.test(path) || /^\s*(\[\s*{|{\s*")/.test(text);
    return toCatalog((isJson ? jsonRows : csvRows)(text, COLUMNS), files);
  } catch (error) {
    const place = error instanceof RowError ? ` ${error.place}` : '';
    throw new Error(`${basename(path)}${place}: ${(error as Error).message}`, { cause: error });
  }
}
