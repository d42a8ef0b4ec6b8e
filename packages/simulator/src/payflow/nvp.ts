import { isUtf8 } from 'node:buffer';
import type { Fields } from '../fields.js';
import { Refusal } from './refusal.js';

/** Reads a request body. Names come back in capitals. No refusal quotes a value. */
export function parseRequest(body: Buffer): Fields {
  // Latin-1 gives one character a byte, so string offsets are the byte counts that tags use.
  const bytes = body.toString('latin1');
  const pairStart = /([a-z]\w*)(?:\[([^\]&=]*)\])?=/iy;
  const fields: Fields = {};

  while (pairStart.lastIndex < bytes.length) {
    const offset = pairStart.lastIndex;
    const [, spelling, tag] = pairStart.exec(bytes) ?? [];
    if (spelling === undefined) {
      throw new Refusal(
        'strayAmpersand',
        `no name at byte ${offset}; a value holding an ampersand needs a length tag`,
      );
    }
    const name = spelling.toUpperCase();
    const start = pairStart.lastIndex;
    const end =
      tag === undefined ? endOfBare(bytes, start, name) : endOfTagged(bytes, start, name, tag);
    const value = body.subarray(start, end);

    if (!isUtf8(value)) throw new Refusal('field', `${name} is not UTF-8`);
    // A repeated field is how a buyer's text could inject a price, so refuse the request.
    if (name in fields) throw new Refusal('field', `${name} is sent twice`);
    fields[name] = value.toString('utf8');
    pairStart.lastIndex = end + 1;
  }
  return fields;
}

function endOfBare(bytes: string, start: number, name: string): number {
  const ampersand = bytes.indexOf('&', start);
  const end = ampersand === -1 ? bytes.length : ampersand;
  if (bytes.slice(start, end).includes('=')) {
    throw new Refusal('field', `${name} holds an equals sign, so it needs a length tag`);
  }
  return end;
}

function endOfTagged(bytes: string, start: number, name: string, tag: string): number {
  const end = start + Number(tag);
  if (/^\d+$/.test(tag) && (end === bytes.length || bytes[end] === '&')) return end;
  throw new Refusal('lengthTag', `the length tag of ${name} is not its length in UTF-8 bytes`);
}

/** Writes an answer as the gateway does: RESULT first, and a tag only on `&`, `=` or non-ASCII. */
export function writeAnswer(answer: Fields, encoding: 'utf8' | 'latin1'): Buffer {
  const pairs = Object.entries(answer)
    .sort(([a], [b]) => Number(b === 'RESULT') - Number(a === 'RESULT'))
    .map(([name, text]) => {
      const value = encoding === 'latin1' ? text.replace(/[\u0100-\u{10ffff}]/gu, '?') : text;
      const needsTag = /[&=\u0080-\uffff]/.test(value);
      return `${name}${needsTag ? `[${Buffer.byteLength(value, encoding)}]` : ''}=${value}`;
    });
  return Buffer.from(pairs.join('&'), encoding);
}
