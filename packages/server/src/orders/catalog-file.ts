import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { parse } from 'csv-parse/sync';
import { z } from 'zod';
import { parseInput, quote } from '../errors.js';
import { agreementSchema, readAgreement } from './agreement-terms.js';
import { currencySchema, readAmount } from './amounts.js';
import type { Catalog, CatalogItem } from './catalog.js';

const cell = z
  .union([z.string(), z.number(), z.boolean()], 'is missing')
  .transform((value) => String(value).trim());
const required = cell.pipe(z.string().min(1, 'is empty'));

const rowSchema = z.object({
  sku: required,
  name: required,
  price: required,
  currency: required.pipe(currencySchema),
  description: cell.optional(),
  tax: cell.optional(),
  shipping: cell.optional(),
  agreement: cell.optional(),
  billing_type: cell.optional(),
  period: cell.optional(),
  term: cell.optional(),
  recurring_price: cell.optional(),
  digital: cell
    .transform((text) => text || 'no')
    .pipe(z.stringbool())
    .default(false),
});

function readItem(row: unknown): CatalogItem {
  const {
    price,
    tax,
    shipping,
    description,
    agreement,
    billing_type,
    period,
    term,
    recurring_price,
    ...item
  } = parseInput(rowSchema, row);
  const schedule = period
    ? { period, amount: recurring_price || price, term: Number(term || 0) }
    : undefined;
  const terms =
    (agreement || billing_type || schedule) &&
    parseInput(z.object({ agreement: agreementSchema }), {
      agreement: { description: agreement, type: billing_type || undefined, schedule },
    }).agreement;
  return {
    ...item,
    description: description || undefined,
    agreement: terms ? readAgreement(terms, item.currency) : undefined,
    price: readAmount('price', price, item.currency),
    tax: readAmount('tax', tax || '0', item.currency),
    shipping: readAmount('shipping', shipping || '0', item.currency),
  };
}

/** Reads a CSV or JSON catalogue, or throws an error that names the file, the row and the cause. */
export async function readCatalog(path: string): Promise<Catalog> {
  const catalog = new Map<string, CatalogItem>();
  let place = basename(path);
  try {
    const text = await readFile(path, 'utf8');
    const isJson = extname(path).toLowerCase() === '.json';
    const rows: unknown = isJson
      ? JSON.parse(text)
      : parse(text, { columns: true, bom: true, skip_empty_lines: true });
    for (const [index, row] of parseInput(z.array(z.unknown()), rows).entries()) {
      place = `${basename(path)} ${isJson ? `item ${index + 1}` : `row ${index + 2}`}`;
      const item = readItem(row);
      if (catalog.has(item.sku)) throw new Error(`SKU ${quote(item.sku)} is repeated`);
      catalog.set(item.sku, item);
    }
  } catch (error) {
    throw new Error(`${place}: ${(error as Error).message}`, { cause: error });
  }
  return catalog;
}
