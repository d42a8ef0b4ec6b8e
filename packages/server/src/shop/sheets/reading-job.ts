import type { CatalogItem } from '../catalog/catalog.js';
import type { Rate } from '../rates/rates.js';
import type { FileSettings, Notes, Reading } from './reading.js';

export interface Entries {
  catalog: CatalogItem;
  rates: Rate;
}

export interface Job<Kind extends keyof Entries = keyof Entries> {
  kind: Kind;
  path: string;
  settings: FileSettings;
}

/** A thread's answer. Its entries are slices of JSON, which are handed over without being copied. */
export type Answer =
  { slices: Uint8Array[]; notes: Notes } | { failure: string; isTransient: boolean };

const READERS: {
  [Kind in keyof Entries]: (
    path: string,
    settings: FileSettings,
  ) => Promise<Reading<Entries[Kind]>>;
} = {
  catalog: async (path, settings) =>
    (await import('../catalog/catalog-file.js')).readCatalog(path, settings),
  rates: async (path, settings) =>
    (await import('../rates/rates-file.js')).readRates(path, settings),
};

export function runJob<Kind extends keyof Entries>({
  kind,
  path,
  settings,
}: Job<Kind>): Promise<Reading<Entries[Kind]>> {
  return READERS[kind](path, settings);
}
