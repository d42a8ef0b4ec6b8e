import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { builtFolder } from './package-files.js';
import { Calendar } from './time-zone.js';

/** The build fills it from the widget's source. */
const FOLDER = builtFolder('locales');

/** Portuguese outside Brazil is written as in Portugal. */
const ALIASES: Record<string, string> = { no: 'nb', nn: 'nb', 'pt-BR': 'pt', pt: 'pt-PT' };

type Texts = Record<string, string>;

/** The button's and the review panel's texts go to the widget. The pages use all three. */
type Translation = Record<'button' | 'review' | 'page', Texts>;

/** A merchant's own wording for the pages, by language and then by key. */
type PageTexts = Record<string, Texts>;

export interface Language {
  lang: string;
  dir: 'ltr' | 'rtl';
  text: (key: string, values?: Texts) => string;
  has: (key: string) => boolean;
  money: (amount: string, currency: string) => string;
  /** A decimal string as the buyer would type it, with no thousands separator. */
  number: (amount: string) => string;
  /** A date and time with the name of its zone, which may not be the buyer's. */
  moment: (time: number, timeZone?: string) => string;
}

let translations: Map<string, Translation> | undefined;

function allTranslations(): Map<string, Translation> {
  return (translations ??= new Map(
    readdirSync(FOLDER).map((file) => [
      file.replace('.json', ''),
      JSON.parse(readFileSync(join(FOLDER, file), 'utf8')) as Translation,
    ]),
  ));
}

/** Pages write tags in many ways, so what Intl cannot read is dropped from the end. */
function readTag(tag = ''): Intl.Locale {
  const parts = tag.slice(0, 64).split(/[-_]/);
  for (; parts.length > 0; parts.pop()) {
    try {
      return new Intl.Locale(parts.join('-'));
    } catch {
      continue;
    }
  }
  return new Intl.Locale('en');
}

/** The nearest language that we have: by region, by script, by language, and last English. */
function negotiate(locale: Intl.Locale): Translation & Pick<Language, 'lang' | 'dir'> {
  const { language, script = '', region = '' } = locale.maximize();
  for (const tag of [`${language}-${region}`, `${language}-${script}`, language, 'en']) {
    const lang = ALIASES[tag] ?? tag;
    const translation = allTranslations().get(lang);
    if (translation)
      return { ...translation, lang, dir: lang === 'ar' || lang === 'he' ? 'rtl' : 'ltr' };
  }
  throw new Error('The package has no English texts. Build or install it again');
}

export function languageFor(tag: string | undefined, overrides: PageTexts): Language {
  const locale = readTag(tag);
  const { lang, dir, button, review, page } = negotiate(locale);
  const texts = { ...button, ...review, ...page, ...overrides[lang] };
  return {
    lang,
    dir,
    text: (key, values = {}) =>
      (texts[key] ?? key).replace(/{(\w+)}/g, (whole, name: string) => values[name] ?? whole),
    has: (key) => Object.hasOwn(texts, key),
    money: (amount, currency) =>
      Number(amount)
        .toLocaleString([locale.baseName, 'en'], {
          style: 'currency',
          currency,
          trailingZeroDisplay: amount.includes('.') ? 'auto' : 'stripIfInteger',
        })
        // Right-to-left text would carry the "$" of "US$" to the far side of the number.
        .replace(/^\u200f.*[A-Z]\W$/, '$&\u200e'),
    number: (amount) =>
      Number(amount).toLocaleString([locale.baseName, 'en'], {
        useGrouping: false,
        minimumFractionDigits: amount.includes('.') ? 2 : 0,
      }),
    moment(time, timeZone = 'UTC') {
      const locales = [locale.baseName, 'en'];
      const style = { dateStyle: 'long', timeStyle: 'short', timeZone } as const;
      return `${new Date(time).toLocaleString(locales, style)} ${new Calendar(timeZone).abbreviation(time, locales)}`;
    },
  };
}

/** A misspelt language or key would otherwise change nothing, and nobody would know why. */
export function pageTextProblems(overrides: PageTexts): string[] {
  return Object.entries(overrides).flatMap(([lang, texts]) => {
    if (!allTranslations().has(lang)) {
      const known = [...allTranslations().keys()].join(', ');
      return `has the language ${JSON.stringify(lang)}, which is not one of: ${known}`;
    }
    const { has } = languageFor(lang, {});
    return Object.keys(texts)
      .filter((key) => !has(key))
      .map(
        (key) =>
          `has an unknown key ${JSON.stringify(key)} in ${lang}: see docs/reference/appearance.md`,
      );
  });
}

/** What the widget gets for its page's tag. It asks by tag, so that it needs no list of languages. */
export function widgetTexts(tag: string): Pick<Language, 'lang' | 'dir'> & { texts: Texts } {
  const { lang, dir, button, review } = negotiate(readTag(tag));
  return { lang, dir, texts: { ...button, ...review } };
}
