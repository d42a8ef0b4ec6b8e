import { cleanText } from '../../descriptive-text.js';
import { PayflowRequestError } from './errors.js';
import { EXACT_LIMITS, TEXT_LIMITS } from './limits.js';

interface Format {
  accepts: (value: string) => boolean;
  /** Completes "must be …". */
  expected: string;
}

interface Rules {
  required?: boolean;
  format?: Format;
}

export function matching(pattern: RegExp, expected: string): Format {
  return { accepts: (value) => pattern.test(value), expected };
}

export const WEB_URL: Format = {
  accepts: (value) => /^https?:\/\//i.test(value) && URL.canParse(value),
  expected: 'an absolute http or https URL',
};

/**
 * Collects one request's fields. Each method takes the name on the wire, then the caller's name
 * for errors, which never quote the value: it may be a password or a buyer's address.
 */
export class FieldWriter {
  readonly fields: Record<string, string> = {};
  readonly #ascii: boolean;

  constructor({ ascii = false }: { ascii?: boolean | undefined } = {}) {
    this.#ascii = ascii;
  }

  /** A value that the client made or has checked already. */
  set(name: string, value: string | undefined): void {
    if (value !== undefined) this.fields[name] = value;
  }

  /** A credential, URL, id or address: sent as it is or not at all. */
  exact(name: keyof typeof EXACT_LIMITS, field: string, input: unknown, rules: Rules = {}): void {
    const value = optionalString(field, input);
    if (value === undefined) {
      if (rules.required) throw new PayflowRequestError(field, 'is required');
      return;
    }
    if (rules.format && !rules.format.accepts(value)) {
      throw new PayflowRequestError(field, `must be ${rules.format.expected}`);
    }
    if (/[\p{Cc}\p{Cs}]/u.test(value)) {
      throw new PayflowRequestError(field, 'holds a line break or another unprintable character');
    }
    const { length } = Array.from(value);
    if (length > EXACT_LIMITS[name]) {
      throw new PayflowRequestError(
        field,
        `has ${length} characters, and the gateway takes at most ${EXACT_LIMITS[name]}`,
      );
    }
    this.set(name, value);
  }

  /** Descriptive text: cleaned and cut, because wording must never fail a payment. */
  text(
    name: keyof typeof TEXT_LIMITS,
    field: string,
    input: unknown,
    { line, fallback }: { line?: number; fallback?: string } = {},
  ): void {
    const text = cleanText(optionalString(field, input) ?? '', TEXT_LIMITS[name], this.#ascii);
    this.set(`${name}${line ?? ''}`, text === '' ? fallback : text);
  }

  flag(name: string, field: string, input: unknown): void {
    if (input === undefined) return;
    if (typeof input !== 'boolean') throw new PayflowRequestError(field, 'must be true or false');
    this.set(name, input ? '1' : '0');
  }
}

export function oneOf<T extends string>(field: string, input: unknown, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === input);
  if (choice === undefined) {
    throw new PayflowRequestError(field, `must be one of: ${choices.join(', ')}`);
  }
  return choice;
}

function optionalString(field: string, input: unknown): string | undefined {
  if (input === undefined || input === '') return undefined;
  if (typeof input !== 'string') throw new PayflowRequestError(field, 'must be a string');
  return input;
}
