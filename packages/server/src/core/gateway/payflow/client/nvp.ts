import { isUtf8 } from 'node:buffer';
import { PayflowRequestError } from './errors.js';

const NAME = /^[A-Za-z_]\w*$/;

/** `NAME=` or `NAME[length]=`, opening a pair. */
const PAIR_START = /&([A-Za-z_]\w*)(?:\[(\d+)\])?=/g;

/** What may lie between pairs and around the body. */
const PADDING = '& \t\r\n';

/**
 * Writes `NAME[length]=value` pairs, leaving out undefined values. Nothing is escaped: the length,
 * in UTF-8 bytes, is what stops a value from adding pairs of its own.
 */
export function encodeNvp(fields: Readonly<Record<string, string | undefined>>): Uint8Array {
  const pairs: string[] = [];
  for (const name of Object.keys(fields)) {
    const value = fields[name];
    if (!NAME.test(name)) {
      throw new PayflowRequestError(
        JSON.stringify(name.slice(0, 40)),
        'is not a field name: use letters, digits and underscores, with no digit first',
      );
    }
    if (value === undefined) continue;
    if (typeof value !== 'string') throw new PayflowRequestError(name, 'must be a string');
    pairs.push(`${name}[${Buffer.byteLength(value)}]=${value}`);
  }
  // Not Buffer.from: its shared pool would leave the password within reach of unrelated buffers.
  return new TextEncoder().encode(pairs.join('&'));
}

/**
 * Reads tagged and untagged pairs. The first of a repeated name wins, so that a buyer's text can
 * never replace RESULT. Throws a SyntaxError if the body is garbled.
 */
export function decodeNvp(bytes: Uint8Array): Record<string, string> {
  // Latin-1 gives one character for each byte, so lengths and offsets below count bytes.
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');
  const body = `&${skipPreamble(text)}`;
  // With no prototype until the end, a field called __proto__ is only a field.
  const fields = Object.create(null) as Record<string, string>;

  let pair = findPair(body, 0);
  if (!isPadding(body.slice(0, pair?.index))) {
    throw new SyntaxError('the body is not made of name-value pairs');
  }
  while (pair) {
    const [opening, name = '', tag] = pair;
    const start = pair.index + opening.length;
    const taggedEnd = start + Number(tag ?? 0);
    pair = findPair(body, taggedEnd);
    const rest = body.slice(taggedEnd, pair?.index);
    // Guessing at a wrong tag could swallow the next field, and that may be PENDINGREASON.
    if (tag !== undefined && (taggedEnd > body.length || !isPadding(rest))) {
      throw new SyntaxError(`the length tag of ${name.slice(0, 40)} does not match its value`);
    }
    const value = tag === undefined ? trimUntagged(rest) : body.slice(start, taggedEnd);
    fields[name] ??= decodeText(value);
  }
  return Object.setPrototypeOf(fields, Object.prototype) as Record<string, string>;
}

/** PayPal's SDK ignores what precedes RESULT, such as a byte order mark. */
function skipPreamble(text: string): string {
  if (findPair(`&${text}`, 0)?.index === 0) return text;
  return text.slice(Math.max(0, text.search(/\bRESULT[=[]/)));
}

function findPair(body: string, from: number): RegExpExecArray | null {
  PAIR_START.lastIndex = Math.min(from, body.length);
  return PAIR_START.exec(body);
}

function isPadding(text: string): boolean {
  return trimUntagged(text) === '';
}

/** By hand: `trim()` takes byte A0, which ends "à", and an end-anchored pattern is quadratic. */
function trimUntagged(text: string): string {
  let end = text.length;
  while (end > 0 && PADDING.includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end).replace(/^[ \t\r\n]+/, '');
}

/** The gateway names no charset, and one body can mix the two. */
function decodeText(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString('utf8') : latin1;
}
