/** Where PayPal has English, French, Spanish and simplified Chinese alike. */
const WIDELY = `
  AD AE AG AI AM AN AO AW AZ BB BF BH BI BJ BM BO BS BW BZ CD CG CK CL CO CR CV DJ DM DO DZ
  EC EG ER ET FJ FK FO GA GD GE GF GI GL GM GN GP GT GW GY HN IE JM JO KE KG KI KM KN KW KY
  KZ LC LI LS LU MA MG MH ML MQ MR MS MU MW MZ NA NC NE NF NI NR NU NZ OM PA PE PF PG PM PN
  PW QA RE RS RW SA SB SC SH SJ SL SM SN SO SR ST SV SZ TC TD TG TJ TM TN TT TV TZ UA UG US
  UY VA VC VE VG VU WF YE YT ZA ZM`;

/** PayPal's languages, with the regions where it has each. The first serves any other region. */
const REGIONS: Record<string, string> = {
  ar: 'EG AE BH DZ JO KW MA OM QA SA TN YE',
  bg: 'BG',
  cs: 'CZ',
  da: 'DK FO GL',
  de: 'DE AT CH LU',
  el: 'GR',
  en: `US AL AR AT AU BA BE BG BN BR BT BY CA CH CI CM CY CZ DE DK EE ES FI FM FR GB GR HK HR HU
    ID IL IN IS IT JP KH KR LA LK LT LV MC MD ME MK MN MT MV MX MY NG NL NO NP PH PL PT PY RO
    RU SE SG SI SK TH TO TR TW VN WS ZW ${WIDELY}`,
  es: `ES AR MX PY ${WIDELY}`,
  et: 'EE',
  fi: 'FI',
  fr: `FR BE CA CH CI CM MC ${WIDELY}`,
  he: 'IL',
  hu: 'HU',
  id: 'ID',
  it: 'IT',
  ja: 'JP',
  ko: 'KR',
  lt: 'LT',
  lv: 'LV',
  ms: 'MY BN',
  nl: 'NL BE',
  no: 'NO',
  pl: 'PL',
  pt: 'BR PT',
  ro: 'RO',
  ru: 'RU EE LT LV UA',
  si: 'LK',
  sk: 'SK',
  sl: 'SI',
  sq: 'AL',
  sv: 'SE',
  th: 'TH',
  tl: 'PH',
  tr: 'TR',
  vi: 'VN',
  zh: `CN LT ${WIDELY}`,
};

/** The locales that go as a country alone, which is the only form in the gateway's manual. */
const BY_COUNTRY = [
  'en_US',
  'en_GB',
  'en_AU',
  'en_CA',
  'de_DE',
  'de_AT',
  'de_CH',
  'es_ES',
  'fr_FR',
  'it_IT',
];

/** Languages that PayPal lists under another code than Intl's. */
const PAYPAL_NAMES: Record<string, string> = { nb: 'no', nn: 'no', fil: 'tl' };

function listedLocale(locale: Intl.Locale): string | undefined {
  const { region } = locale;
  const language = PAYPAL_NAMES[locale.language] ?? locale.language;
  if (language === 'zh' && locale.maximize().script === 'Hant')
    return region === 'HK' || region === 'MO' ? 'zh_HK' : 'zh_TW';
  if (language === 'pt' && region && region !== 'BR') return 'pt_PT';
  const regions = REGIONS[language]?.split(/\s+/);
  return regions && `${language}_${regions.find((listed) => listed === region) ?? regions[0]}`;
}

/**
 * Turns a language tag into a locale that PayPal lists, or nothing if it lacks the language. The
 * region is kept wherever it can be, because PayPal ranks a locale's country above the merchant's.
 */
export function paypalLocale(tag: string | undefined): string | undefined {
  if (!tag) return undefined;
  if (BY_COUNTRY.some((locale) => locale.slice(3) === tag)) return tag;
  const [wellFormed] =
    /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2})?(?=-|$)/i.exec(tag.replaceAll('_', '-')) ?? [];
  const locale = wellFormed && listedLocale(new Intl.Locale(wellFormed));
  return locale && BY_COUNTRY.includes(locale) ? locale.slice(3) : locale;
}
