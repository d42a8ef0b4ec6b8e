import type { Currency } from '../../core/index.js';

/** The settings that bear on how the merchant's files are read. */
export interface FileSettings {
  currency?: Currency;
  catalogEncoding?: string;
  files?: string;
}

/** What the merchant is told about a file that loaded. */
export interface Notes {
  /** Whose export it is. */
  source?: string;
  used: string[];
  ignored: string[];
  /** Drafts, and rows that sell nothing. */
  skipped: number;
  warnings: string[];
  /** Which of `stock` and `file` were ignored for what they hold, each with the reason. */
  spoilt?: Record<string, string>;
}

export interface Reading<Entry> {
  entries: Entry[];
  notes: Notes;
}

/** A fault that can pass with no edit to the file: it was locked, or a download had not arrived. */
export class PassingError extends Error {}

export function mayPass(error: unknown): boolean {
  return (
    error instanceof Error &&
    (error instanceof PassingError || 'syscall' in error || mayPass(error.cause))
  );
}

/** The first few of a list, and how many more there are. */
export function someOf(names: string[], most = 5): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
