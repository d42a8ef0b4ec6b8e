import type { Log } from '../../log.js';
import type { Shelf } from '../shelf.js';
import { LiveCatalog } from './live-catalog.js';

export interface LiveShelf extends Shelf {
  /** Takes up any edit to the files. */
  refresh: () => Promise<void>;
}

/** Reads the merchant's files, and throws if one is broken. */
export async function openShelf(
  settings: { catalog?: string; files?: string },
  log: Log,
): Promise<LiveShelf> {
  const file = settings.catalog
    ? new LiveCatalog(settings.catalog, log, settings.files)
    : undefined;
  await file?.load();
  return {
    get catalog() {
      return file?.items ?? new Map();
    },
    refresh: async () => file?.refresh(),
  };
}
