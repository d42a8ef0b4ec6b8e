/** A kind of file that we can read, recognised by its header. */
export interface Layout {
  /** The platform that exports it. A program writes an export, so its cells are never shifted. */
  source?: string;
  /** True if people also type files with these headings, so that cells may be shifted after all. */
  isOftenTyped?: boolean;
  /** For each of our fields, the headings that it goes by, the best first. */
  columns: Record<string, string[]>;
  required: string[];
  /** Fields whose heading must be spelt as we spell it, apart from case and the kind of gap. */
  exact?: string[];
  /** Fields that are ignored, with no error, when two columns have their heading. */
  ignoredIfRepeated?: string[];
  /** Fields that may have several columns, whose cells are then read as one. */
  repeatable?: string[];
}

/** One record of a file, by our field names. `place` says where it is, for an error. */
export interface Row {
  place: string;
  cells: Record<string, unknown>;
}

export interface Header<Kind extends Layout> {
  layout: Kind;
  headings: string[];
  /** The position of each field that the file has. */
  fields: Map<string, number>;
  /** The extra columns of repeatable fields, from position to field. */
  repeats: Map<number, string>;
}

export interface Table<Kind extends Layout> extends Header<Kind> {
  rows: Row[];
}

export class RowError extends Error {
  constructor(
    readonly place: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Reads one row, and adds its place to whatever goes wrong. */
export function inRow<Result>({ place }: Row, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new RowError(place, (error as Error).message);
  }
}

/** A cell as text, without the spaces and invisible marks that come with pasting. */
export function textOf(cell: unknown): string {
  if (cell === undefined || cell === null) return '';
  return (typeof cell === 'string' ? cell : JSON.stringify(cell))
    .replace(/[\u200b\ufeff]/g, '')
    .trim()
    .normalize();
}

/** How far down a title and notes may push the header. */
export const HEADER_SEARCH_ROWS = 50;

/** "Billing Type" is `billing_type`. */
export function columnName(heading: string): string {
  return heading
    .replace(/\p{Cf}/gu, '')
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, '_');
}

/** "In stock?", `in_stock` and `inStock` are one heading. "Tax %" is not `tax`. */
const lettersOf = (heading: string): string => heading.toLowerCase().replace(/[^\p{L}\d%]/gu, '');

function finderIn(headings: string[]): (layout: Layout, field: string) => number[] {
  const [names, letters] = [headings.map(columnName), headings.map(lettersOf)];
  return ({ columns, exact }, field) => {
    const [spellings, spell] = exact?.includes(field) ? [names, columnName] : [letters, lettersOf];
    const found = columns[field]?.map(spell).find((alias) => spellings.includes(alias));
    return found ? spellings.flatMap((spelling, index) => (spelling === found ? index : [])) : [];
  };
}

/**
 * Picks the first layout that any candidate fits, and the first candidate that fits it. The last
 * layout is the most lenient, so an error says what that one lacks.
 */
export function findHeader<Kind extends Layout, Line extends { place: string; headings: string[] }>(
  candidates: Line[],
  layouts: Kind[],
): { layout: Kind; line: Line } {
  const lines = candidates.map((line) => ({ line, find: finderIn(line.headings) }));
  let closest = { place: 'row 1', missing: [''], required: [''] };
  for (const layout of layouts) {
    const { required } = layout;
    closest = { place: candidates[0]?.place ?? 'row 1', missing: required, required };
    for (const { line, find } of lines) {
      const missing = required.filter((field) => find(layout, field).length === 0);
      if (missing.length === 0) return { layout, line };
      if (missing.length < closest.missing.length)
        closest = { place: line.place, missing, required };
    }
  }
  throw new RowError(
    closest.place,
    `the header has no column called ${closest.missing.join(' or ')}. It needs ${closest.required.join(', ')}`,
  );
}

export function headerOf<Kind extends Layout>(
  layout: Kind,
  { place, headings }: { place: string; headings: string[] },
): Header<Kind> {
  const find = finderIn(headings);
  const fields = new Map<string, number>();
  const repeats = new Map<number, string>();
  for (const field of Object.keys(layout.columns)) {
    const [index, ...others] = find(layout, field);
    if (index === undefined) continue;
    if (others.length === 0 || layout.repeatable?.includes(field)) {
      fields.set(field, index);
      for (const other of others) repeats.set(other, field);
    } else if (!layout.ignoredIfRepeated?.includes(field))
      throw new RowError(place, `there are two columns called ${field}`);
  }
  return { layout, headings, fields, repeats };
}

/**
 * Merges two cells of one field. If they differ it returns "A or B", which parses as no amount or
 * date.
 */
export function joinCells(first: unknown, second: unknown): unknown {
  const [one, other] = [textOf(first), textOf(second)];
  if (!one) return second ?? '';
  return other && other !== one ? `${one} or ${other}` : first;
}

export function rowOf({ fields, repeats }: Header<Layout>, place: string, values: unknown[]): Row {
  const cells: Row['cells'] = {};
  for (const [field, index] of fields) cells[field] = values[index] ?? '';
  for (const [index, field] of repeats) cells[field] = joinCells(cells[field], values[index]);
  return { place, cells };
}

/** The file's own headings, sorted by whether we read them. */
export function columnsOf({ headings, fields, repeats }: Header<Layout>): {
  used: string[];
  ignored: string[];
} {
  const read = new Set([...fields.values(), ...repeats.keys()]);
  const named = (isRead: boolean): string[] =>
    headings.flatMap((heading, index) => (read.has(index) === isRead && textOf(heading)) || []);
  return { used: named(true), ignored: named(false) };
}
