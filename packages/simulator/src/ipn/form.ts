import { ControlError } from '../control-error.js';
import type { Fields } from '../fields.js';

/** Bytes 0x80 to 0x9F, where windows-1252 departs from Latin-1. */
const FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const QUESTION_MARK = 0x3f;

const ENCODERS = new Map<string, (text: string) => Iterable<number>>([
  ['windows-1252', (text) => Array.from(text, toWindows1252)],
  ['utf-8', (text) => Buffer.from(text)],
]);

/** URL-encodes the fields in the charset that they name. `URLSearchParams` knows only UTF-8. */
export function writeForm(fields: Fields): string {
  const encode = ENCODERS.get(fields.charset?.toLowerCase() ?? '');
  if (!encode) throw new ControlError('invalid_request', 'charset must be windows-1252 or UTF-8.');
  const escape = (text: string): string => Array.from(encode(text), escapeByte).join('');
  return Object.entries(fields)
    .map(([name, value]) => `${escape(name)}=${escape(value)}`)
    .join('&');
}

function toWindows1252(character: string): number {
  const code = character.charCodeAt(0);
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
  const index = FROM_0X80.indexOf(character);
  return index < 0 ? QUESTION_MARK : 0x80 + index;
}

function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  if (character === ' ') return '+';
  if (/[\w.-]/.test(character)) return character;
  return `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}
