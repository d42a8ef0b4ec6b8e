import type { Currency } from '../../core/index.js';

/** The settings that bear on how the merchant's files are read. */
export interface FileSettings {
  currency?: Currency;
  catalogEncoding?: string;
  files?: string;
}

/** What the merchant is told about a file that loaded. */
export interface Notes {
  /** The platform that exported it, such as Shopify. */
  source?: string;
  used: string[];
  ignored: string[];
  /** Drafts, and rows that sell nothing. */
  skipped: number;
  warnings: string[];
  /** The `stock` and `file` columns that were ignored as unusable, each with the reason. */
  unusable?: Record<string, string>;
}

export interface Reading<Entry> {
  entries: Entry[];
  notes: Notes;
}

/** An error that can clear with no edit to the file: it was locked, or a download had not arrived. */
export class TransientError extends Error {}

export function isTransient(error: unknown): boolean {
  return (
    error instanceof Error &&
    (error instanceof TransientError || 'syscall' in error || isTransient(error.cause))
  );
}

/** The first few of a list, and how many more there are. */
export function someOf(names: string[], most = 5): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
