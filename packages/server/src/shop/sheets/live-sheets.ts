import { basename } from 'node:path';
import type { Currency, Log } from '../../core/index.js';
import type { Catalog, CatalogItem } from '../catalog/catalog.js';
import type { Rate } from '../rates/rates.js';
import { LiveFile, type Content } from './live-file.js';
import { readInBackground } from './read-in-background.js';
import type { FileSettings } from './reading.js';
import type { Sheets } from './sheets.js';

export interface LiveSheets extends Sheets {
  /** Reloads the files that have changed. */
  refresh: () => Promise<void>;
}

export interface LoadedCatalog extends Content {
  items: Catalog;
  /** The currency of all its items, if they share one. */
  currency?: Currency;
  /** Which of `stock` and `file` some item has. */
  uses: Set<string>;
}

interface LoadedRates extends Content {
  rates: Rate[];
}

/** Picks the settings that the worker thread needs, so that it gets no credentials. */
function forReading({ currency, catalogEncoding, files }: FileSettings): FileSettings {
  return { currency, catalogEncoding, files };
}

export async function loadCatalog(
  path: string,
  settings: FileSettings,
  last?: LoadedCatalog,
): Promise<LoadedCatalog> {
  const items = new Map<string, CatalogItem>();
  const currencies = new Set<Currency>();
  const uses = new Set<string>();
  const notes = await readInBackground(
    { kind: 'catalog', path, settings: forReading(settings) },
    (item) => {
      items.set(item.sku, item);
      currencies.add(item.currency);
      if (item.stock !== undefined) uses.add('stock');
      if (item.file) uses.add('file');
    },
  );
  // Refuse an edit that breaks a column in use: one typo must not lift every stock limit or remove
  // every download.
  for (const [field, reason] of Object.entries(notes.unusable ?? {}))
    if (last?.uses.has(field))
      throw new Error(`${basename(path)}: in the ${field} column, ${reason}`);
  const [currency, other] = currencies;
  return { items, size: items.size, notes, uses, currency: other ? undefined : currency };
}

export async function loadRates(
  path: string,
  settings: FileSettings,
  catalog?: LoadedCatalog,
): Promise<LoadedRates> {
  const rates: Rate[] = [];
  const currency = settings.currency ?? catalog?.currency;
  const notes = await readInBackground(
    { kind: 'rates', path, settings: { ...forReading(settings), currency } },
    (rate) => rates.push(rate),
  );
  return { rates, size: rates.length, notes };
}

const NO_ITEMS: Catalog = new Map();

/** Reads the merchant's files, and throws if one is broken. */
export async function openSheets(
  settings: FileSettings & { catalog?: string; rates?: string },
  log: Log,
): Promise<LiveSheets> {
  const watch = async <Value extends Content>(
    subject: string,
    path: string | undefined,
    read: (path: string, last?: Value) => Promise<Value>,
  ): Promise<LiveFile<Value> | undefined> => {
    const file = path
      ? new LiveFile<Value>(subject, path, (last) => read(path, last), log)
      : undefined;
    await file?.load();
    return file;
  };
  const catalog = await watch<LoadedCatalog>('catalogue', settings.catalog, (path, last) =>
    loadCatalog(path, settings, last),
  );
  const rates = await watch('rates file', settings.rates, (path) =>
    loadRates(path, settings, catalog?.value),
  );
  return {
    get catalog() {
      return catalog?.value?.items ?? NO_ITEMS;
    },
    get rates() {
      return rates?.value?.rates;
    },
    async refresh() {
      const currency = catalog?.value?.currency;
      await catalog?.refresh();
      if (catalog?.value?.currency !== currency) rates?.forget();
      await rates?.refresh();
    },
  };
}
