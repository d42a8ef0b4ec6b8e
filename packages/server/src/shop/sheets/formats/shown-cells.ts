// The workbook library gives a cell's stored value alone, and reads an error as an empty cell.
// So a sheet's cells are first rewritten to what a person sees in them.

/** The numbered formats that every workbook has, as far as they matter here. */
const BUILT_IN: Record<string, string> = {
  ...Object.fromEntries([1, 3, 5, 6, 37, 38, 41, 42].map((id) => [id, '0'])),
  ...Object.fromEntries([2, 4, 7, 8, 39, 40, 43, 44].map((id) => [id, '0.00'])),
  9: '0%',
  10: '0.00%',
};

/** The library fills in every empty cell up to the farthest one. */
const MOST_CELLS = 20_000_000;

const CELL = /<((?:\w+:)?)c\s([^<>]*[^<>/])>((?:(?!<\1c\s)[^])*?)<\/\1c>/g;

const attribute = (name: string): ((tag: string) => string | undefined) => {
  const pattern = new RegExp(`(?:^|\\s)${name}=(["'])(.*?)\\1`);
  return (tag) => pattern.exec(tag)?.[2];
};
const formatIdOf = attribute('numFmtId');
const codeOf = attribute('formatCode');
const addressOf = attribute('r');
const styleOf = attribute('s');
const typeOf = attribute('t');

/** The number format of each style, without its colours, signs and quoted words. */
export function formatsOf(styles: string): string[] {
  const codes = new Map(Object.entries(BUILT_IN));
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<]*/g))
    codes.set(formatIdOf(tag) ?? '', codeOf(tag) ?? '');
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs/)[1] ?? '';
  return [...cellStyles.matchAll(/<(?:\w+:)?xf\b[^<]*/g)].map(([tag]) =>
    (codes.get(formatIdOf(tag) ?? '') ?? '')
      .replaceAll('&quot;', '"')
      .replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|;.*/g, ''),
  );
}

/** A spreadsheet keeps 15 digits, so 19.990000000000002 is 19.99. */
const kept = (value: number): number => Number(value.toPrecision(15));

function shown(value: number, format: string): number | string {
  if (/[a-z]/i.test(format)) return kept(value);
  if (format.includes('%')) return `${kept(value * 100)}%`;
  if (/^00+$/.test(format) && Number.isInteger(value) && value >= 0)
    return String(value).padStart(format.length, '0');
  // Only a formula's long tail is rounded. A format that hides the cents does not change them.
  if (!format.includes('0') || Number.isInteger(kept(value * 100))) return kept(value);
  const scale = 10 ** (/\.([0#]+)/.exec(format)?.[1]?.length ?? 0);
  return Math.round(kept(value * scale)) / scale;
}

function columnNumber(letters: string): number {
  return Array.from(letters).reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}

export function showCells(sheet: string, formats: string[]): string {
  let [width, height] = [0, 0];
  return sheet.replace(CELL, (cell, prefix: string, tag: string, content: string) => {
    const [address = '', letters = '', row = 0] =
      /^([A-Z]+)(\d+)$/.exec(addressOf(tag) ?? '') ?? [];
    [width, height] = [Math.max(width, columnNumber(letters)), Math.max(height, Number(row))];
    if (width * height > MOST_CELLS)
      throw new Error(`cell ${address} lies too far out. Delete the cells outside the table`);

    const type = typeOf(tag) ?? 'n';
    if (type !== 'n' && type !== 'e') return cell;
    const stored = /<(?:\w+:)?v>([^<]+)/.exec(content)?.[1];
    if (!stored && !/<(?:\w+:)?f\b/.test(content)) return cell;
    const value =
      stored && type === 'n'
        ? shown(Number(stored), formats[Number(styleOf(tag) ?? 0)] ?? '')
        : (stored ?? '#NOT-CALCULATED');
    const attributes = typeof value === 'number' ? tag : `r="${address}" t="str"`;
    return `<${prefix}c ${attributes}><${prefix}v>${value}</${prefix}v></${prefix}c>`;
  });
}
