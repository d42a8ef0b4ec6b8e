import { analyse } from 'chardet';
import { quote } from '../../../core/index.js';

/** The accented letters of the languages that Windows-1252 serves. A word keeps to one of them. */
const ALPHABETS = [
  'àâæçéèêëîïôœùûüÿ',
  'äöüßéèà',
  'áéíóúüñïçàèò',
  'áâãàçéêíóôõúü',
  'àèéìíòóùú',
  'æøåäöéèêóòôü',
  'áðéíóúýþæöø',
  'äöõüšž',
];

/**
 * Patterns that no Western word has, but that appear when another code page is read as
 * Windows-1252.
 */
const MISPLACED = [
  // Bytes that Windows-1252 lacks, and signs that stand beside no letter.
  /[\u0080-\u009f]|[ƒˆ˜¤¦¨¬¯¸¶][\p{L}\P{ASCII}]|\p{L}[‚ƒˆ˜¤¦¨¬¯¸¶]|‚\P{ASCII}/u,
  // Polish: bia³y, m¹ka, ¿yto, £yko, œwieca, rêka, koñ.
  /\p{L}[£¥§±³¹¼¾¿¡„”†‡‰]\p{L}|^[³¹¿£¥¾]\p{Ll}{2}|\p{L}[¹¿¾](?<!\d\p{L}.)|\p{L}³(?<!(?:m|ft|in|yd)³)|^¿e$/u,
  /[œŒ](?:[cmpwræ]|l[a-z])|ê(?:[kbdg]|cz)|[jw]ê|iê(?!n)|\p{L}ñ(?![aeiouáéíóú])|[aeiouy]æ$/u,
  // Czech, Hungarian and Romanian: èaj, svìt, stùl, gyûrû, ceaºcã.
  /^[èÈ](?!re|s$|ve|che)\p{Ll}|èk|[aeiouy]è[aeiouy]|[ìù]\p{Ll}|\p{L}{3}û$|\p{L}º\p{Ll}{2}|ã[b-df-np-rtv]/u,
  /[PpTtDd]ø[eiíá]|[bmnpv]ì$|kù$|è[aáeiíoóu]|\p{L}[bcdrt]ã$/u,
  // Lithuanian: arbatëlë, ausø.
  /[^aeiouy'’-]ë[jlmst]|iø$/u,
  // The code pages of DOS and old Macs: CafŽ.
  /\p{Ll}[ŽŠŸŒ]/u,
  // Other scripts: whole words of accented letters, or such letters mixed with signs.
  /^(?!çà$|[åÅ]å$)[À-ÖØ-öø-ÿ]{2,}$|[À-ÖØ-öø-ÿ]{5}|[¡¢£¥§±²³¹¼½¾µ†‡‰×÷][À-ÖØ-öø-ÿ]{2}/u,
  /[À-ÖØ-öø-ÿ][¡¢£¥§±³¹¼½¾¿µ‡‰]|[¢£¥§±²³¹¼½¾†‡‰][À-ÖØ-öø-ÿ]|[¡-¿]{4}|[ÂÃ][¡-¿]|â€/u,
  /(?=\P{ASCII}{0,3}[À-ÖØ-ÞŠŒŽŸ])\P{ASCII}{4}|^[À-ÖÙ-ÞŠŒŽŸ][¡-º¼-¿]|[ß-öø-ÿ][À-ÖØ-Þ]/u,
];

function isWestern(word: string): boolean {
  const fitsOneLanguage = (part: string): boolean => {
    const accents = part.match(/[ß-öø-ÿœšž]/g) ?? [];
    return ALPHABETS.some((alphabet) => accents.every((letter) => alphabet.includes(letter)));
  };
  return (
    !MISPLACED.some((pattern) => pattern.test(word)) &&
    word.toLowerCase().split(/\P{L}/u).every(fitsOneLanguage)
  );
}

/** The first word that does not read as a Western one. */
function firstMisreadWord(text: string): string | undefined {
  const words = [...new Set(text.split(/[\0-@[-`{-\x7f\u00a0]+/))].filter((word) =>
    /\P{ASCII}/u.test(word),
  );
  const has = (letters: RegExp): boolean => words.some((word) => letters.test(word));
  // Misread Turkish and Czech look like Icelandic, and Hungarian like Estonian. The file's other
  // letters tell them apart.
  const isIcelandic = has(/[ðþ]/i) && has(/[áéíóúæ]/i);
  const isEstonian = has(/ä/i);
  return words.find(
    (word) =>
      !isWestern(word) ||
      (!isIcelandic && /\p{L}[ýðþ]|[ýþ]\p{L}/iu.test(word)) ||
      (!isEstonian && /õ(?!e)/.test(word)),
  );
}

/** The text, if the bytes are valid in that encoding and Node knows it. */
function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Streaming, because some Node versions otherwise read Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** These have enough structure to be recognised for certain. Code pages of single bytes have none. */
const MULTI_BYTE = /^(Shift_JIS|EUC-|Big5|GB18030)/;

/** The encoding of a file that is not Unicode: the one that was named, or one that is beyond doubt. */
export function codePageOf(bytes: Buffer, named?: string): string {
  if (named) {
    if (decode(bytes, named) !== undefined) return named;
    throw new Error(
      `it is not in ${named}. Correct PAYFLOW_CATALOG_ENCODING, or save the file as UTF-8`,
    );
  }
  const text = decode(bytes, 'windows-1252') ?? '';
  const misread = firstMisreadWord(text);
  if (!misread) return 'windows-1252';
  const [best, next] = analyse(bytes.subarray(0, 2 ** 20)).filter(
    ({ name }) => MULTI_BYTE.test(name) && decode(bytes, name) !== undefined,
  );
  if (best?.confidence === 100 && (next?.confidence ?? 0) < 80) return best.name;
  const line = text.slice(0, text.indexOf(misread)).split('\n').length;
  throw new Error(
    `line ${line} is neither UTF-8 nor Windows-1252, in which it would read ${quote(misread)}. Save the file as UTF-8, or name its encoding in PAYFLOW_CATALOG_ENCODING, like windows-1250 or shift_jis`,
  );
}
