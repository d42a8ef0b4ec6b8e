type Cell = string | number | undefined;

/** What moves the cursor, starts an escape sequence, breaks a line or reorders the text around it. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/**
 * Escapes control characters, so that a terminal prints the text as one line and acts on none of
 * it.
 */
export function plain(text: string): string {
  return text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Like `plain`, but keeps line breaks. Use it only where they are our own. */
export function plainLines(text: string): string {
  return text.split('\n').map(plain).join('\n');
}

/** `JSON.stringify` lets C1 and direction controls through. Escaped, they parse to the same value. */
export function json(value: unknown): string {
  return plainLines(JSON.stringify(value, undefined, 2));
}

function widthOf(text: string): number {
  return text.replace(WIDE, '..').replace(/\p{M}/gu, '').length;
}

function align(rows: Cell[][], rightAligned: boolean[] = []): string {
  const texts = rows.map((row) => row.map((cell) => plain(String(cell ?? ''))));
  const widths: number[] = [];
  for (const row of texts) {
    row.forEach((text, column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(text))));
  }
  const pad = (text: string, column: number): string => {
    const space = ' '.repeat((widths[column] ?? 0) - widthOf(text));
    return rightAligned[column] ? space + text : text + space;
  };
  return texts.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

const isBlank = (cell: Cell): boolean => cell === undefined || cell === '';

/** A heading for each key. A column with nothing in it is left out. */
export function table(rows: Record<string, Cell>[]): string {
  const headings = Object.keys(rows[0] ?? {}).filter((heading) =>
    rows.some((row) => !isBlank(row[heading])),
  );
  return align(
    [headings, ...rows.map((row) => headings.map((heading) => row[heading]))],
    headings.map((heading) => /AMOUNT|PRICE|QUANTITY/.test(heading)),
  );
}

/** A label and a value on each line. Blank values are left out. */
export function facts(values: Record<string, Cell>): string {
  return align(Object.entries(values).filter(([, value]) => !isBlank(value)));
}
