import { textOf, type Row } from '../sheets/table.js';

type Cells = Row['cells'];

export const isNo = (cell: unknown): boolean => /^(no?|false|0|-1|'-1)$/i.test(textOf(cell));
export const isYes = (cell: unknown): boolean => /^(y|yes|true|1)$/i.test(textOf(cell));

/** The first cell that is not empty. */
export const firstOf = (...cells: unknown[]): unknown => cells.find(textOf) ?? '';

export const slugOf = (...cells: unknown[]): string =>
  (
    cells
      .map(textOf)
      .join(' ')
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? []
  ).join('-');

/** Converts an export's inventory to `stock`: 0 if oversold or sold out, no limit for other words. */
export function countOf(cell: unknown): string {
  const text = textOf(cell);
  if (/^('?-\d|out.?of.?stock|sold.?out|discontinued)/i.test(text)) return '0';
  return /^\d/.test(text) ? text : '';
}

export const OPTION_NUMBERS = [1, 2, 3, 4, 5, 6];

/** A variant's choices, without the words that shops write where there is no choice. */
export function optionsOf(cells: Cells): string[] {
  return OPTION_NUMBERS.map((number) => textOf(cells[`option${number}`])).filter(
    (option) => !/^(Default Title|Regular)?$/.test(option),
  );
}

export function nameWith(name: unknown, options: string[]): string {
  return [textOf(name), options.join(' / ')].filter(Boolean).join(' - ');
}

/** Merges the result of `change` into each row. Drops a row if that is false, or if it has no price. */
export function sellableRows(rows: Row[], change: (cells: Cells) => Cells | false): Row[] {
  return rows.flatMap(({ place, cells }) => {
    const changes = change(cells);
    const item = { ...cells, ...changes };
    return changes && textOf(item.price) ? { place, cells: item } : [];
  });
}

/**
 * For exports in which a product's row is followed by rows for its variants. Only the variants of
 * such a product are sold.
 */
export function sellableVariants(
  rows: Row[],
  change: (cells: Cells, product: Cells) => Cells | false,
): Row[] {
  const productOf = new Map<Cells, Cells>();
  let product: Cells | undefined;
  for (const { cells } of rows) {
    const kind = textOf(cells.kind).toLowerCase();
    if (kind === 'product') productOf.set(cells, (product = cells));
    if (kind === 'variant' && product) {
      productOf.set(cells, product);
      productOf.delete(product);
    }
  }
  return sellableRows(rows, (cells) => {
    const parent = productOf.get(cells);
    return (
      parent !== undefined && !isNo(parent.visible) && !isNo(cells.visible) && change(cells, parent)
    );
  });
}
