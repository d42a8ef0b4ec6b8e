import { parse } from 'csv-parse/sync';
import { z } from 'zod';
import { shiftIn } from './shifted-cells.js';

const REQUIRED_COLUMNS = ['sku', 'name', 'price', 'currency'];

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down a title and notes may push the header. */
const HEADER_SEARCH_LINES = 50;

/** One item as the file has it, by column name. `place` says where, for an error. */
export interface Row {
  place: string;
  cells: Record<string, unknown>;
}

export class RowError extends Error {
  constructor(
    readonly place: string,
    message: string,
  ) {
    super(message);
  }
}

/** "Billing Type" is `billing_type`. */
function columnName(heading: string): string {
  return heading
    .replace(/\p{Cf}/gu, '')
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}

function toRow(place: string, entries: [string, unknown][], known: string[]): Row {
  const cells: Row['cells'] = {};
  for (const [heading, value] of entries) {
    const name = columnName(heading);
    if (!known.includes(name)) continue;
    if (name in cells) throw new RowError(place, `there are two columns called ${name}`);
    cells[name] = value ?? '';
  }
  return { place, cells };
}

function split(text: string, delimiter: string): string[][] {
  return parse(text, { delimiter, trim: true, relax_column_count: true, relax_quotes: true });
}

function findHeader(lines: string[]): { index: number; delimiter: string } {
  let best = { index: 0, delimiter: ',', missing: REQUIRED_COLUMNS };
  for (const [index, line] of lines.slice(0, HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const names = line.replaceAll('"', '').split(delimiter).map(columnName);
      const missing = REQUIRED_COLUMNS.filter((name) => !names.includes(name));
      if (missing.length < best.missing.length) best = { index, delimiter, missing };
    }
  }
  if (best.missing.length === 0) return best;
  throw new RowError(
    `row ${best.index + 1}`,
    `the header has no column called ${best.missing.join(' or ')}. It needs ${REQUIRED_COLUMNS.join(', ')}`,
  );
}

export function csvRows(text: string, known: string[]): Row[] {
  const lines = text.split('\n');
  const { index, delimiter } = findHeader(lines);
  // The lines above the header are blanked, not cut, so that the parser's errors count lines rightly.
  const [header = [], ...records] = split(
    '\n'.repeat(index) + lines.slice(index).join('\n'),
    delimiter,
  ).slice(index);
  const columns = header.map(columnName);
  return records.flatMap((cells, offset) => {
    if (!cells.some(Boolean)) return [];
    const place = `row ${index + offset + 2}`;
    const shift = shiftIn(columns, cells, delimiter);
    if (shift) throw new RowError(place, shift);
    return toRow(
      place,
      header.map((heading, column) => [heading, cells[column]]),
      known,
    );
  });
}

const items = z.array(z.record(z.string(), z.unknown()));

/** An array of items, or an object that holds one such array. */
export function jsonRows(text: string, known: string[]): Row[] {
  const json: unknown = JSON.parse(text);
  const [list, second] = Array.isArray(json)
    ? [json]
    : Object.values(json ?? {}).filter(Array.isArray);
  const parsed = items.safeParse(list);
  if (!parsed.success || second)
    throw new Error('it must be an array of objects, one for each item');
  return parsed.data.map((item, index) => toRow(`item ${index + 1}`, Object.entries(item), known));
}
