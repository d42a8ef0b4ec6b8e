import { z } from 'zod';
import {
  MAX_SHIPPING_OPTIONS,
  parseInput,
  quote,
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
import { columnsOf, inRow, textOf, type Layout, type Row, type Table } from '../sheets/table.js';
import { readCountry, readState } from './places.js';
import type { Rate } from './rates.js';

const LAYOUT: Layout = {
  required: ['country', 'shipping'],
  columns: {
    country: ['country', 'country code'],
    state: ['state', 'state code', 'province', 'state/province'],
    label: ['label', 'method', 'service'],
    shipping: ['shipping', 'shipping cost', 'shipping price', 'postage'],
    free_over: ['free over', 'free above', 'free shipping over'],
    tax_rate: ['tax rate', 'vat rate', 'tax rate %', 'vat rate %', 'tax %', 'vat %'],
    tax_shipping: ['tax shipping'],
    currency: ['currency'],
  },
};

const LONGEST_LABEL = 100;

const flags = z.object({ tax_shipping: z.stringbool({ error: 'must be yes or no' }) });

/** In millionths. */
function readTaxRate(text: string): number {
  if (!text) return 0;
  const refusal = (cause: string): Error => new Error(`tax_rate ${quote(text)} ${cause}`);
  const [, whole, fraction = '', sign] =
    /^(?=[.,]?\d)(\d*)(?:[.,](\d+))?\s*([%％]?)$/.exec(text) ?? [];
  if (whole === undefined) throw refusal('is not a rate: write it like "7.25%"');
  const percent = Number(`${whole}.${fraction}`);
  // 0.2 and 1.2 are both ways to write 20%.
  if (!sign && percent > 0 && percent < 2) {
    const asShare = Number(((percent > 1 ? percent - 1 : percent) * 100).toFixed(6));
    throw refusal(`could be ${asShare}% or ${percent}%. Write it with a % sign`);
  }
  if (percent > 100) throw refusal('is more than 100%');
  if (/[1-9]/.test(fraction.slice(4))) throw refusal('has more than four decimals');
  return Math.round(percent * 10_000);
}

function readRate({ cells }: Row, fallback?: Currency, mark?: DecimalMark): Rate {
  const country = readCountry(textOf(cells.country));
  const state = readState(textOf(cells.state), country);
  const currency = readCurrency(cells.currency, cells.shipping, fallback);
  const amount = (field: string): number => readAmountCell(field, cells[field], currency, mark);
  const shipping = textOf(cells.shipping);
  if (!shipping) throw new Error('shipping is empty. Write 0 where it is free');
  const freeOver = textOf(cells.free_over) ? amount('free_over') : undefined;
  if (freeOver === 0)
    throw new Error('free_over 0 could mean always or never. Leave it empty, or make shipping 0');
  const label = textOf(cells.label).replace(/\s+/g, ' ');
  if (label.length > LONGEST_LABEL)
    throw new Error(`label ${quote(label)} has more than ${LONGEST_LABEL} characters`);
  return {
    country,
    state,
    label,
    currency,
    shipping: /^free$/i.test(shipping) ? 0 : amount('shipping'),
    freeOver,
    taxRate: readTaxRate(textOf(cells.tax_rate)),
    taxesShipping: parseInput(flags, { tax_shipping: textOf(cells.tax_shipping) || 'no' })
      .tax_shipping,
  };
}

function toRates(table: Table<Layout>, currency?: Currency): Reading<Rate> {
  if (table.rows.length === 0) throw new Error('it has no rates');
  const mark = decimalMarkOf(table.rows, ['shipping', 'free_over']);
  const optionsByPlace = new Map<string, Map<string, string>>();
  const entries = table.rows.map((row) =>
    inRow(row, () => {
      const rate = readRate(row, currency, mark);
      const where = `${[rate.country, rate.state].filter(Boolean).join('-')} in ${rate.currency}`;
      const options = optionsByPlace.get(where) ?? new Map<string, string>();
      const label = rate.label || (options.size > 0 ? `Shipping ${options.size + 1}` : 'Shipping');
      const first = options.get(label);
      if (first)
        throw new Error(
          `${where} already has ${quote(label)}, in ${first}. Give each option its own label`,
        );
      if (options.size === MAX_SHIPPING_OPTIONS)
        throw new Error(`${where} has more than ${MAX_SHIPPING_OPTIONS} options`);
      optionsByPlace.set(where, options.set(label, row.place));
      return { ...rate, label };
    }),
  );
  checkCurrencySign(table, 'shipping', entries);
  const columns = columnsOf(table);
  const missed = columns.ignored.filter((name) =>
    /tax|vat|gst|free|zip|post|weight|region|city|county|order|total|\b(min|max|from|up to)/i.test(
      name,
    ),
  );
  const warnings =
    missed.length > 0
      ? [
          `no rate depends on ${someOf(missed.map(quote))}. The columns are ${Object.keys(LAYOUT.columns).join(', ')}`,
        ]
      : [];
  return { entries, notes: { ...columns, skipped: 0, warnings } };
}

/** Reads a file of shipping and tax rates, or throws an error that names the file, the row and the cause. */
export function readRates(path: string, settings: FileSettings = {}): Promise<Reading<Rate>> {
  return readTableFile(path, [LAYOUT], settings.catalogEncoding, (table) =>
    toRates(table, settings.currency),
  );
}
