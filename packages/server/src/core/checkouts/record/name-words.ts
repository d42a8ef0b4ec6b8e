import type { Checkout } from './checkout.js';

// These words are stored. A change to how they are made needs a migration that clears `name_words`.

/** Letters that Unicode does not split into a plain letter and an accent. */
const PLAIN_SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  þ: 'th',
  ς: 'σ',
};

/** The scripts in which a name is written with no spaces. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

const UNSPACED_RUN = new RegExp(`[${UNSPACED}]+`, 'gu');
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
const APOSTROPHE = /['’‘`´ʻʼ]/g;

const LONGEST_WORD = 32;

/** PostgreSQL refuses an index entry of over 2,700 bytes, and each entry holds all the words. */
const MOST_BYTES = 2000;

function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{Mn}\p{Cf}]/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => PLAIN_SPELLINGS[letter] ?? letter)
    .normalize('NFC');
}

/** Text with no spaces has a word at each character: that character and the next. */
function pairsIn(run: string): string[] {
  return Array.from(run).map((character, index, all) => character + (all[index + 1] ?? ''));
}

/** The words of a text, in lower case and without accents. `O'Brien` is one word. */
export function wordsIn(text: string): string[] {
  const words = (fold(text.replace(APOSTROPHE, '')).match(WORD) ?? [])
    .flatMap((word) =>
      word.replace(UNSPACED_RUN, (run) => ` ${pairsIn(run).join(' ')} `).split(' '),
    )
    .map((word) => Array.from(word).slice(0, LONGEST_WORD).join(''));
  return [...new Set(words)].filter(Boolean);
}

/** The words by whose starts a merchant finds the buyer, the business and the recipient. */
export function nameWordsOf({ buyer = {}, shippingAddress }: Checkout): string[] {
  const { firstName = '', lastName = '', business = '' } = buyer;
  const names = [lastName, firstName, shippingAddress?.name ?? '', business].join(' ');
  const joined = (name: string): string => name.match(WORD)?.join('') ?? '';
  const whole = [lastName, firstName, lastName].join('');
  const spellings = [
    names,
    // O'Brien and McDonald are also found by their second part, and van der Berg as one word.
    names.replace(APOSTROPHE, ' ').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '),
    joined(lastName),
    joined(firstName),
    // PayPal gives 山田太郎 in two parts, and a person types it as one, in either order.
    ...(whole.match(UNSPACED_RUN) ?? []),
  ];
  const words = wordsIn(spellings.join(' '));
  let bytes = 0;
  return words
    .filter((word) => (bytes += Buffer.byteLength(`"${word}",`)) <= MOST_BYTES)
    .filter((word, _, all) => !all.some((other) => other !== word && other.startsWith(word)));
}
