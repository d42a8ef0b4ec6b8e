import { z } from 'zod';
import { quote } from '../errors.js';
import { FieldError, advice } from './advice.js';

const MAX_OPTIONS = 10;
const MAX_OPTION_LENGTH = 200;
const MAX_NOTE_LENGTH = 500;
const MAX_KEPT_NOTE_LENGTH = 10_000;

/** Unpriced choices for one line, such as `{ Colour: 'Green' }`. */
export type Options = Record<string, string>;

/** A form posts a line break as two characters, where its `maxlength` counted one. */
const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').trim();

const lengthOf = (text: string): number => Array.from(text).length;

export const optionsSchema = z
  .record(
    z.string(),
    z.string('must be text'),
    'must be an object of names and texts, like {"Colour":"Green"}',
  )
  .describe(
    `Up to ${MAX_OPTIONS} unpriced choices, with up to ${MAX_OPTION_LENGTH} characters in each name and value`,
  );

/** Leaves out the options that are empty, and refuses what is over a limit rather than cut it. */
export function readOptions(given: Options = {}): Options | undefined {
  const pairs = Object.entries(given)
    .map(([name, value]) => [name, tidy(value)] as const)
    .filter(([, value]) => value !== '');
  for (const [index, [name, value]] of pairs.entries()) {
    const refusal = (message: string, key: string, most: number): FieldError =>
      new FieldError(
        'invalid_option',
        message,
        `option[${name.slice(0, 2 * MAX_OPTION_LENGTH)}]`,
        advice(key, { name: Array.from(name).slice(0, 60).join(''), most: String(most) }),
      );
    if (index === MAX_OPTIONS) {
      const message = `A line takes at most ${MAX_OPTIONS} options, and this one has ${pairs.length}`;
      throw refusal(message, 'fewerOptions', MAX_OPTIONS);
    }
    if (Math.max(lengthOf(name), lengthOf(value)) > MAX_OPTION_LENGTH) {
      const message = `The option ${quote(name)} is too long: a name and a value take at most ${MAX_OPTION_LENGTH} characters each`;
      throw refusal(message, 'shortenOption', MAX_OPTION_LENGTH);
    }
  }
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

export function readNote(given = ''): string | undefined {
  const note = tidy(given);
  if (lengthOf(note) <= MAX_NOTE_LENGTH) return note || undefined;
  throw new FieldError(
    'invalid_note',
    `The note takes at most ${MAX_NOTE_LENGTH} characters, and this one has ${lengthOf(note)}`,
    'note',
    advice('shortenNote', { most: String(MAX_NOTE_LENGTH) }),
  );
}

/**
 * As `readNote`, but never refuses: a note over a much higher limit is cut, and ends in an
 * ellipsis.
 */
export function keepNote(given = ''): string | undefined {
  const characters = Array.from(tidy(given));
  if (characters.length > MAX_KEPT_NOTE_LENGTH)
    characters.splice(MAX_KEPT_NOTE_LENGTH - 1, Infinity, '…');
  return characters.join('') || undefined;
}
