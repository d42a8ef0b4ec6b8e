import { isUtf8 } from 'node:buffer';

/** The encoding of a file that is in one of Unicode's. */
export function unicodeOf(bytes: Buffer): string | undefined {
  // Text that starts with a Latin letter shows UTF-16 by its zero bytes, even with no mark.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** UTF-8 that a stray byte has spoilt, or a code page whose letters are all outside ASCII. */
const NOT_WESTERN = /[ÂÃ][\u00a1-\u00bf]|â€|[\u00a1-\u00ff]{5}/;

/**
 * Reads a file as editors and spreadsheets save it. Lines end in "\n" afterwards. `codePage` is for
 * a file that is not Unicode, and without it such a file must be Windows-1252.
 */
export function decodeTextFile(bytes: Buffer, codePage?: string): string {
  const decoder = new TextDecoder(unicodeOf(bytes) ?? codePage ?? 'windows-1252');
  // Streaming, because some Node versions otherwise read Windows-1252 as Latin-1 and lose the "€".
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (text.includes('\0') || /^(PK\p{Cc}|ÐÏ)/u.test(text)) {
    throw new Error('this is not a text file. Save it as UTF-8 text, or a spreadsheet as CSV');
  }
  const odd = !codePage && decoder.encoding === 'windows-1252' ? text.search(NOT_WESTERN) : -1;
  if (odd >= 0) {
    const line = text.slice(0, odd).split('\n').length;
    throw new Error(`line ${line} is neither UTF-8 nor Windows-1252. Save the file as UTF-8`);
  }
  // Old DOS tools end a file with Ctrl-Z.
  return text.replace(/\r+\n?/g, '\n').replaceAll('\u001a', '');
}
