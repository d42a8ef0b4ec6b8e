import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import type { Request } from 'express';
import { PayflowCheckoutError } from '../../errors.js';
import { preferredLanguage } from '../body.js';

/** A form's names and values, in the order of the page, with repeats. */
export type Fields = [name: string, value: string][];

/** Bytes, or text that a parser of the host application has decoded already. */
type Posted = Buffer | string;

/** What pages in these languages used before UTF-8. The rest used Windows-1252. */
const LEGACY_ENCODINGS: [RegExp, string][] = [
  [/^ja\b/, 'shift_jis'],
  [/^ko\b/, 'euc-kr'],
  [/^zh-(hant|tw|hk|mo)\b/, 'big5'],
  [/^zh\b/, 'gbk'],
  [/^(ru|uk|bg|be|sr|mk)\b/, 'windows-1251'],
  [/^(cs|sk|pl|hu|ro|hr|sl)\b/, 'windows-1250'],
  [/^el\b/, 'windows-1253'],
  [/^tr\b/, 'windows-1254'],
  [/^he\b/, 'windows-1255'],
  [/^(ar|fa)\b/, 'windows-1256'],
  [/^th\b/, 'windows-874'],
];

/** Read as Latin-1: a run of accented letters, or a byte that Western text has no use for. */
const NOT_WESTERN = /[\xa1-\xff]{3}|[\x81-\x83\x88\x89\x8d\x8f\x90\x9d]/;

function bytesOf(escaped: string): Buffer {
  const unescaped = escaped
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(unescaped, 'latin1');
}

/** Express's parser leaves a text escaped if it is not UTF-8, so its bytes can still be had. */
function recover(text: string): Posted {
  const bytes = /^([\w*. [\]-]|%[\dA-F]{2})+$/.test(text) ? bytesOf(text) : undefined;
  return bytes && !isUtf8(bytes) ? bytes : text;
}

/** Undoes a host's parser, which makes lists of repeats and may make objects of `option[Colour]`. */
function flatten(name: string, value: unknown): Fields {
  if (typeof value === 'string') return [[name, value]];
  if (!Array.isArray(value))
    return Object.entries(value ?? {}).flatMap(([key, each]) => flatten(`${name}[${key}]`, each));
  // It also makes a list of `quantity[12]`, and the 12 is gone.
  if (name === 'quantity' || name === 'option') {
    throw new PayflowCheckoutError(
      'invalid_request',
      `The application's own form parser has lost the names of the ${name} fields. Mount the router before that parser`,
    );
  }
  return value.flatMap((each) => flatten(name, each));
}

function postedPairs(body: unknown): [Posted, Posted][] {
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) {
    return Object.entries(body ?? {})
      .flatMap(([name, value]) => flatten(name, value))
      .map(([name, value]) => [recover(name), recover(value)]);
  }
  return Buffer.from(body)
    .toString('latin1')
    .split('&')
    .map((pair) => {
      const [name = '', value = ''] = pair.split(/=(.*)/s);
      return [bytesOf(name), bytesOf(value)];
    });
}

function decoderFor(label: string | undefined): TextDecoder | undefined {
  try {
    const decoder = label ? new TextDecoder(label) : undefined;
    // A page in UTF-16 posts UTF-8.
    return decoder?.encoding.startsWith('utf-16') ? undefined : decoder;
  } catch {
    return undefined;
  }
}

/** The encoding that the form states or that its bytes show. Plain ASCII shows none. */
function findDecoder(request: Request, pairs: [Posted, Posted][]): TextDecoder | undefined {
  const valueOf = (wanted: string): string | undefined =>
    pairs.find(([name]) => name.toString().toLowerCase() === wanted)?.[1].toString();
  const stated =
    decoderFor(valueOf('_charset_')) ??
    decoderFor(/charset="?([\w-]+)/i.exec(request.get('content-type') ?? '')?.[1]);
  if (stated) return stated;
  const texts = pairs.flat();
  const legacy = texts.filter((text) => Buffer.isBuffer(text) && !isUtf8(text));
  if (legacy.length === 0)
    return texts.some((text) => /\P{ASCII}/u.test(text.toString())) ? new TextDecoder() : undefined;
  const isWestern = !legacy.some((bytes) => NOT_WESTERN.test(bytes.toString('latin1')));
  const tag = valueOf('locale') || (isWestern ? '' : preferredLanguage(request)) || '';
  const language = tag.toLowerCase().replaceAll('_', '-');
  const [, encoding] = LEGACY_ENCODINGS.find(([pattern]) => pattern.test(language)) ?? [];
  return decoderFor(encoding ?? 'windows-1252');
}

/** A browser posts what the page's encoding lacks as `&#25273;`. No encoding lacks ASCII. */
function resolveReferences(text: string): string {
  return text.replace(/&#([1-9]\d{2,6});/g, (reference, digits: string) => {
    const code = Number(digits);
    const isCharacter = code >= 0xa0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return isCharacter ? String.fromCodePoint(code) : reference;
  });
}

/** The fields of a plain form, in whatever encoding its page has. */
export function postedFields(request: Request): Fields {
  const pairs = postedPairs(request.body);
  const decoder = findDecoder(request, pairs);
  const decode = (posted: Posted): string => {
    // Unless it streams, the decoder of some Node versions takes Windows-1252 for Latin-1.
    const text =
      decoder && Buffer.isBuffer(posted)
        ? decoder.decode(posted, { stream: true }) + decoder.decode()
        : posted.toString();
    return decoder?.encoding === 'utf-8' ? text : resolveReferences(text);
  };
  return pairs.map(([name, value]) => [decode(name), decode(value)]);
}
