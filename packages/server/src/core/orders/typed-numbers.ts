import type { Currency } from '../money.js';
import { readWrittenAmount } from './written-amounts.js';

const isDigit = (codePoint: number): boolean => /\p{Nd}/u.test(String.fromCodePoint(codePoint));

/** Unicode keeps each script's digits in a run from zero to nine, and some runs adjoin. */
function valueOf(digit: string): number {
  const codePoint = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (isDigit(codePoint - before - 1)) before += 1;
  return before % 10;
}

/** What other keyboards make of digits, separators and spaces, in ASCII. */
export function plainDigits(text: string): string {
  return text
    .replace(/[^\P{Nd}0-9]/gu, (digit) => String(valueOf(digit)))
    .replace(/[٫。．]/g, '.')
    .replace(/[،，]/g, ',')
    .replaceAll('٬', "'")
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Far more than any amount needs, and little enough to read at once. */
const LONGEST_AMOUNT = 100;

/** Reads an amount as a buyer types it, into minor units. What has two readings is refused. */
export function readTypedAmount(text: string, currency: Currency): number {
  if (text.length > LONGEST_AMOUNT) throw new Error('amount is too long to be an amount');
  // "20." is 20 with the decimals left off.
  const finished = plainDigits(text).replace(/^([^\d.,]*\d+)[.,](?=$| \D+$)/, '$1');
  return readWrittenAmount('amount', finished, currency);
}
