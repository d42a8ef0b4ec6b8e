import { randomInt, randomUUID } from 'node:crypto';

const TIME_DIGITS = 9;

let lastTime = 0;
let sequence = 0;

/** Sorts before every id made at `time` or later, and after all earlier ones. */
export function firstIdAt(prefix: string, time: number): string {
  return `${prefix}_${Math.max(0, Math.floor(time)).toString(36).padStart(TIME_DIGITS, '0')}`;
}

/** When `newId` made this id. */
export function timeOfId(id: string): number {
  const start = id.indexOf('_') + 1;
  return parseInt(id.slice(start, start + TIME_DIGITS), 36);
}

/** `randomInt` draws from a pool, where `randomBytes` would ask OpenSSL every time. */
function randomWord(): string {
  return randomInt(2 ** 32)
    .toString(16)
    .padStart(8, '0');
}

/** Unguessable (128 random bits), and in order of creation, so that an id can be a page cursor. */
export function newId(prefix: string, time: number): string {
  sequence = time === lastTime ? sequence + 1 : 0;
  lastTime = time;
  return (
    firstIdAt(prefix, time) +
    sequence.toString(36).padStart(2, '0') +
    Array.from({ length: 4 }, randomWord).join('')
  );
}

/** Without I, L and O, which a person takes for 1 and 0. */
const CODE_CHARACTERS = '0123456789ABCDEFGHJKMNPQRSTUVWXYZ';

/** Capitals and digits that can be read out, for the gateway's short reference fields. */
export function newCode(length: number): string {
  return Array.from({ length }, () => CODE_CHARACTERS[randomInt(CODE_CHARACTERS.length)]).join('');
}

/** Store it before the call: the gateway answers a repeated id without running it again. */
export function newRequestId(): string {
  return randomUUID().replaceAll('-', '');
}

/**
 * Matches any id, ours or PayPal's. Check it before a query, because the database refuses some
 * characters.
 */
export const ID_PATTERN = /^[\w-]{1,64}$/;

export function isId(text: string): boolean {
  return ID_PATTERN.test(text);
}
