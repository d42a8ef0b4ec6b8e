import { quote } from '../../core/index.js';
import { resolveDownload } from '../receipts/download-path.js';
import { TransientError, someOf } from '../sheets/reading.js';
import { RowError, textOf, type Row } from '../sheets/table.js';

/** A count as a spreadsheet writes it: `3`, `3.00` or `1,200`. */
export function readStock(cell: unknown): number | undefined {
  const text = textOf(cell).replace(/[.,]00?$/, '');
  const pattern =
    typeof cell === 'number' ? /^\d{1,15}$/ : /^(\d{1,15}|[1-9]\d{0,2}([.,'\s]\d{3}){1,4})$/;
  return pattern.test(text) ? Number(text.replace(/\D/g, '')) : undefined;
}

const filled = (rows: Row[], field: string): Row[] =>
  rows.filter(({ cells }) => textOf(cells[field]));

/** Returns why the `stock` column must be ignored, if so. A catalogue may use it for something else. */
export function whyStockUnusable(rows: Row[]): string | undefined {
  const odd = filled(rows, 'stock').find(({ cells }) => readStock(cells.stock) === undefined);
  return odd && `${odd.place} has ${quote(textOf(odd.cells.stock))}, which is not a whole number`;
}

/** Returns why the `file` column must be ignored, if so. */
export function whyFilesUnusable(rows: Row[], folder?: string): string | undefined {
  const names = filled(rows, 'file').map(({ cells }) => textOf(cells.file));
  if (names.length === 0) return undefined;
  if (!folder) return 'PAYFLOW_FILES is not set';
  return names.every((name) => /^(https?:\/\/|[[{]|(yes|no|true|false)$)/i.test(name))
    ? `it holds values like ${quote(String(names[0]))}, and no names of files`
    : undefined;
}

/** Throws at the first download that cannot be served, and names the others too. */
export async function checkDownloads(rows: Row[], folder: string): Promise<void> {
  const seen = new Set<string>();
  const faults: { place: string; file: string; cause: string }[] = [];
  for (const { place, cells } of filled(rows, 'file')) {
    const file = textOf(cells.file);
    if (seen.has(file)) continue;
    seen.add(file);
    await resolveDownload(folder, file).catch((error: unknown) =>
      faults.push({ place, file, cause: (error as Error).message }),
    );
  }
  const [first, ...others] = faults;
  if (!first) return;
  const more = someOf(others.map(({ file, place }) => `${quote(file)} in ${place}`));
  throw new RowError(first.place, first.cause + (more && `. Check ${more} too`), {
    cause: new TransientError(),
  });
}
