import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { quote } from '../../../core/index.js';
import {
  HEADER_SEARCH_ROWS,
  findHeader,
  headerOf,
  rowOf,
  textOf,
  type Layout,
  type Table,
} from '../table.js';
import { formatsOf, showCells } from './shown-cells.js';
import { PAST_THE_LIMIT, SIZE_LIMIT } from './size-limit.js';

/** Deflate packs about a thousand bytes into one at best, so a step overshoots the limit by little. */
const STEP = 8192;

function unreadable(cause: unknown): Error {
  return new Error(
    'this is not a text file, nor a whole .xlsx workbook. Save it again as .xlsx or CSV',
    { cause },
  );
}

/** The workbook's XML parts. Their size is counted as they unpack, since an archive can misstate it. */
function unpack(bytes: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let size = 0;
  const archive = new Unzip((part) => {
    if (!/\.(xml|rels)$/.test(part.name)) return;
    const chunks: Uint8Array[] = [];
    part.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
      if (isLast) parts.set(part.name, Buffer.concat(chunks));
    };
    part.start();
  });
  archive.register(UnzipInflate);
  try {
    for (let at = 0; at < bytes.length && size <= SIZE_LIMIT; at += STEP)
      archive.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  } catch (error) {
    throw unreadable(error);
  }
  if (size > SIZE_LIMIT)
    throw new Error(`it unpacks to ${PAST_THE_LIMIT}. Save the one sheet as CSV`);
  return parts;
}

async function sheetsOf(bytes: Buffer): Promise<{ sheet: string; data: unknown[][] }[]> {
  const parts = unpack(bytes);
  const formats = formatsOf(parts.get('xl/styles.xml')?.toString() ?? '');
  for (const [name, xml] of parts)
    if (name.startsWith('xl/worksheets/'))
      parts.set(name, Buffer.from(showCells(xml.toString(), formats)));
  const repacked = Buffer.from(zipSync(Object.fromEntries(parts), { level: 0 }));
  return readWorkbook(repacked).catch((error: unknown) => {
    throw unreadable(error);
  });
}

/** A workbook's dates have no time zone, and come to us as if in UTC. */
function valueOf(cell: unknown): unknown {
  if (!(cell instanceof Date)) return cell;
  const toTheSecond = new Date(Math.round(cell.getTime() / 1000) * 1000);
  return toTheSecond.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** Reads the one sheet whose header fits, so that a workbook can hold a catalogue, rates and notes. */
export async function workbookTable<Kind extends Layout>(
  bytes: Buffer,
  layouts: Kind[],
): Promise<Table<Kind>> {
  const candidates = (await sheetsOf(bytes)).flatMap(({ sheet, data }) =>
    data.slice(0, HEADER_SEARCH_ROWS).map((cells, index) => ({
      sheet,
      data,
      index,
      place: `row ${index + 1}`,
      headings: cells.map(textOf),
    })),
  );
  const { layout, line } = findHeader(candidates, layouts);
  const otherSheet = otherMatchingSheet(
    candidates.filter(({ sheet }) => sheet !== line.sheet),
    layout,
  );
  if (otherSheet !== undefined)
    throw new Error(
      `the sheets ${quote(line.sheet)} and ${quote(otherSheet)} could both be meant. Move one to another workbook`,
    );
  const header = headerOf(layout, line);
  const rows = line.data.flatMap((cells, index) =>
    index > line.index && cells.some(textOf)
      ? rowOf(header, `row ${index + 1}`, cells.map(valueOf))
      : [],
  );
  return { ...header, rows };
}

function otherMatchingSheet(
  others: { sheet: string; place: string; headings: string[] }[],
  layout: Layout,
): string | undefined {
  try {
    return findHeader(others, [layout]).line.sheet;
  } catch {
    return undefined;
  }
}
