import { button as english } from '../locales/en.json';

/** What the backend sends for a language. English is built in, and fills any gap. */
interface Translation {
  lang: string;
  dir?: string;
  texts?: Texts;
}

type Texts = Record<string, string>;

/** A button's words and number format. */
export interface Language extends Translation {
  /** False until the translation has arrived or failed to. */
  ready: boolean;
  texts: Texts;
  money: (amount: string, currency: string) => string;
}

/** By address, so that a page's buttons share one request. Undefined while it is under way. */
const translations = new Map<string, Translation | undefined>();

/** The nearest `lang`, through shadow roots, as far as Intl can read it. */
export function tagOf(element: Element): string | undefined {
  const tag = element.closest('[lang]')?.getAttribute('lang');
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  if (!tag) return host && tagOf(host);
  return /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?\b/i.exec(tag.replaceAll('_', '-'))?.[0];
}

function translationAt(url: string, onArrival: () => void): Translation | undefined {
  if (!translations.has(url)) {
    translations.set(url, undefined);
    void fetch(url)
      .then((response) => response.json() as Promise<Partial<Translation>>)
      .catch(() => ({}))
      .then((translation) => {
        translations.set(url, { lang: 'en', ...translation });
        onArrival();
      });
  }
  return translations.get(url);
}

/** The merchant's own texts, from an object or its JSON. Undefined if they are anything else. */
export function readTexts(given: unknown): Texts | undefined {
  try {
    const texts: unknown = given && typeof given === 'string' ? JSON.parse(given) : given;
    const values = Object.values(texts || {});
    if (typeof (texts || {}) === 'object' && values.every((text) => typeof text === 'string')) {
      return { ...(texts as Texts) };
    }
  } catch {
    // The element reports it.
  }
  return undefined;
}

export function languageFor(
  tag = 'en',
  endpoint: string,
  overrides: unknown,
  onArrival: () => void,
): Language {
  const translation = /^en\b/i.test(tag)
    ? { lang: 'en' }
    : translationAt(`${endpoint}/locales/${tag}`, onArrival);
  return {
    lang: 'en',
    ...translation,
    ready: !!translation,
    texts: { ...english, ...translation?.texts, ...readTexts(overrides) },
    money: (amount, currency) =>
      Number(amount)
        .toLocaleString([tag, 'en'], {
          style: 'currency',
          currency,
          // PayPal counts forints and Taiwan dollars whole, and Intl does not.
          minimumFractionDigits: amount.includes('.') ? 2 : 0,
        })
        // Right-to-left text would carry the "$" of "US$" to the far side of the number.
        .replace(/^\u200f.*[A-Z]\W$/, '$&\u200e'),
  };
}

/** Puts a value in the one `{placeholder}` that a text may have. */
export function fill(text = '', value: string): string {
  return text.replace(/{\w+}/, () => value);
}
