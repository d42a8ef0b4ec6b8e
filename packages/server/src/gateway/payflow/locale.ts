/** The countries that the gateway's manual lists for PayPal's page, with their languages. */
const DOCUMENTED: Record<string, string> = {
  US: 'en',
  GB: 'en',
  AU: 'en',
  DE: 'de',
  ES: 'es',
  FR: 'fr',
  IT: 'it',
};

/**
 * Turns a language tag into PayPal's form: a documented country code where that gives the right
 * language, and otherwise the later `pt_BR` form. PayPal shows English for what it does not know.
 */
export function paypalLocale(tag: string | undefined): string | undefined {
  if (!tag) return undefined;
  if (Object.hasOwn(DOCUMENTED, tag)) return tag;
  const [, language, rest = ''] =
    /^([a-z]{2})((?:-[a-z]{4})?(?:-[a-z]{2})?)(?:-|$)/i.exec(tag.replaceAll('_', '-')) ?? [];
  if (!language) return undefined;
  const { language: code, region } = new Intl.Locale(language + rest).maximize();
  const countries = Object.keys(DOCUMENTED).filter((country) => DOCUMENTED[country] === code);
  // Intl makes `fil_PH` of `tl` and `eo_001` of `eo`, which do not fit the gateway's field.
  const later = /^[a-z]{2}_[A-Z]{2}$/.exec(`${code}_${region ?? ''}`)?.[0];
  return countries.find((country) => country === region) ?? countries[0] ?? later;
}
