import { isUtf8 } from 'node:buffer';

function encodingOf(bytes: Buffer): string {
  // Text that starts with a Latin letter shows UTF-16 by its zero bytes, even with no mark.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** Reads a file as editors and spreadsheets save it. Lines end in "\n" afterwards. */
export function decodeTextFile(bytes: Buffer): string {
  const decoder = new TextDecoder(encodingOf(bytes));
  // Streaming, because some Node versions otherwise read Windows-1252 as Latin-1 and lose the "€".
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  if (text.includes('\0') || /^(PK\p{Cc}|ÐÏ)/u.test(text)) {
    throw new Error('this is not a text file. Save it as UTF-8 text, or a spreadsheet as CSV');
  }
  // Old DOS tools end a file with Ctrl-Z.
  return text.replace(/\r+\n?/g, '\n').replaceAll('\u001a', '');
}
