import { parse } from 'csv-parse/sync';
import { z } from 'zod';
import {
  HEADER_SEARCH_ROWS,
  RowError,
  columnName,
  findHeader,
  headerOf,
  joinCells,
  rowOf,
  type Layout,
  type Table,
} from '../table.js';
import { whyShifted } from './shifted-cells.js';

const DELIMITERS = [',', ';', '\t', '|'];

export function csvTable<Kind extends Layout>(text: string, layouts: Kind[]): Table<Kind> {
  const lines = text.split('\n', HEADER_SEARCH_ROWS);
  const { layout, line } = findHeader(
    lines.flatMap((words, index) =>
      DELIMITERS.map((delimiter) => ({
        index,
        delimiter,
        place: `row ${index + 1}`,
        headings: words.replaceAll('"', '').split(delimiter),
      })),
    ),
    layouts,
  );
  const { index, delimiter } = line;
  const start = lines.slice(0, index).reduce((length, above) => length + above.length + 1, 0);
  // The lines above the header are blanked, not cut, so that the parser's errors count lines rightly.
  const [headings = [], ...records] = parse('\n'.repeat(index) + text.slice(start), {
    delimiter,
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
  }).slice(index);
  const header = headerOf(layout, { place: line.place, headings });
  // Call unread columns "other", so that one headed like an amount is not checked as one.
  const columns: string[] = headings.map((heading) => {
    const name = columnName(heading);
    return name === 'description' ? name : name && 'other';
  });
  for (const [field, column] of header.fields) columns[column] = field;
  const rows = records.flatMap((cells, offset) => {
    if (!cells.some(Boolean)) return [];
    const place = `row ${index + offset + 2}`;
    const shift = whyShifted(columns, cells, delimiter, layout);
    if (shift) throw new RowError(place, shift);
    return rowOf(header, place, cells);
  });
  return { ...header, rows };
}

const objects = z.array(z.record(z.string(), z.unknown()));

/** An array of objects, or an object that holds one such array. */
export function jsonTable<Kind extends Layout>(text: string, layouts: Kind[]): Table<Kind> {
  const json: unknown = JSON.parse(text);
  const [list, second] = Array.isArray(json)
    ? [json]
    : Object.values(json ?? {}).filter(Array.isArray);
  const items = objects.safeParse(list).data;
  if (!items || second) throw new Error('it must be an array of objects, one for each item');
  if (items.length === 0) throw new Error('it has no items');

  const keys = new Set(items.flatMap((item) => Object.keys(item)));
  const nameOf = new Map([...keys].map((key) => [key, columnName(key)]));
  const names = { place: 'item 1', headings: [...new Set(nameOf.values())] };
  const header = headerOf(findHeader([names], layouts).layout, names);
  const fieldOf = new Map([...header.fields].map(([field, at]) => [names.headings[at], field]));
  for (const [at, field] of header.repeats) fieldOf.set(names.headings[at], field);
  const { ignoredIfRepeated = [], repeatable = [] } = header.layout;
  const rows = items.map((item, index) => {
    const place = `item ${index + 1}`;
    const cells: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(item)) {
      const field = fieldOf.get(nameOf.get(key));
      if (!field) continue;
      if (field in cells && !ignoredIfRepeated.includes(field) && !repeatable.includes(field))
        throw new RowError(place, `there are two columns called ${field}`);
      cells[field] = joinCells(cells[field], value);
    }
    return { place, cells };
  });
  return { ...header, rows };
}
