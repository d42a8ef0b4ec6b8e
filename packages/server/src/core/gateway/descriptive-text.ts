/** Characters that Unicode does not decompose into ASCII. */
const ASCII_SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  Æ: 'AE',
  œ: 'oe',
  Œ: 'OE',
  ø: 'o',
  Ø: 'O',
  đ: 'd',
  Đ: 'D',
  ð: 'd',
  Ð: 'D',
  ł: 'l',
  Ł: 'L',
  þ: 'th',
  Þ: 'Th',
  ı: 'i',
  '‘': "'",
  '’': "'",
  '–': '-',
  '—': '-',
  '⁄': '/',
  '×': 'x',
  '€': 'EUR',
  '£': 'GBP',
};

/** Made for the first text that is too long, since loading its tables would slow every start. */
let graphemes: Intl.Segmenter | undefined;

/** Makes text that only people read acceptable to the gateway. The result may be empty. */
export function cleanText(text: string, maxBytes: number, ascii: boolean): string {
  const spaced = text.replace(/\s/g, ' ');
  // Folding comes before the quotes go, because it turns a full-width quote into a plain one.
  const cleaned = (ascii ? foldToAscii(spaced) : spaced)
    .replace(/["\p{Cc}\p{Cs}]/gu, '')
    .replace(/ +/g, ' ')
    .trim();
  return cut(cleaned, maxBytes).trimEnd();
}

function foldToAscii(text: string): string {
  return text.normalize('NFKD').replace(/\P{ASCII}/gu, (char) => ASCII_SPELLINGS[char] ?? '');
}

/** Cuts between characters as a reader sees them, so that no accent or flag is split. */
function cut(text: string, maxBytes: number): string {
  if (Buffer.byteLength(text) <= maxBytes) return text;
  graphemes ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  let kept = '';
  // One code point past the limit is enough to tell where the last character ends.
  for (const { segment } of graphemes.segment(text.slice(0, maxBytes + 2))) {
    if (Buffer.byteLength(kept + segment) > maxBytes) break;
    kept += segment;
  }
  return kept;
}
