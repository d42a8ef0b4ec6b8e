import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { decodeTextFile, unicodeOf } from '../../../core/index.js';
import { RowError, type Layout, type Table } from '../table.js';
import { PAST_THE_LIMIT, SIZE_LIMIT } from './size-limit.js';
import { csvTable, jsonTable } from './text-tables.js';

async function readTable<Kind extends Layout>(
  path: string,
  layouts: Kind[],
  encoding?: string,
): Promise<Table<Kind>> {
  if ((await stat(path)).size > SIZE_LIMIT)
    throw new Error(`it has ${PAST_THE_LIMIT}. Leave out the columns and rows that are not needed`);
  const bytes = await readFile(path);
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04') return (await import('./workbook.js')).workbookTable(bytes, layouts);
  if (start === '\xd0\xcf\x11\xe0')
    throw new Error(
      'this is an old .xls workbook, or one with a password. Save it as a plain .xlsx or CSV',
    );
  const isCodePage = !unicodeOf(bytes) && !bytes.includes(0);
  const codePage = isCodePage
    ? (await import('./code-page.js')).codePageOf(bytes, encoding)
    : undefined;
  const text = decodeTextFile(bytes, codePage);
  const isJson = /\.json$/i.test(path) || /^\s*(\[\s*{|{\s*")/.test(text);
  return (isJson ? jsonTable : csvTable)(text, layouts);
}

/** Reads a CSV, JSON or .xlsx file. An error, from `interpret` too, names the file, the row and the cause. */
export async function readTableFile<Kind extends Layout, Result>(
  path: string,
  layouts: Kind[],
  encoding: string | undefined,
  interpret: (table: Table<Kind>) => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await interpret(await readTable(path, layouts, encoding));
  } catch (error) {
    const place = error instanceof RowError ? ` ${error.place}` : '';
    throw new Error(`${basename(path)}${place}: ${(error as Error).message}`, { cause: error });
  }
}
