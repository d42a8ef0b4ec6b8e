import { quote } from '../../core/index.js';

const keyOf = (name: string): string =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/&/g, 'and')
    .replace(/^the\s/, '')
    .replace(/\bsaint\b/, 'st')
    .replace(/[^\p{L}\d*]/gu, '');

/** Parses "CODE Name/Other name, ..." into a map from each code and name to the code. */
function codesOf(list: string): Map<string, string> {
  return new Map(
    list.split(/,\s*/).flatMap((entry) => {
      const [code = '', ...words] = entry.split(' ');
      return [code, ...words.join(' ').split('/')].map((name) => [keyOf(name), code] as const);
    }),
  );
}

const STATES: Record<string, Map<string, string> | undefined> = {
  US: codesOf(`AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado,
    CT Connecticut, DE Delaware, DC District of Columbia/Washington DC, FL Florida, GA Georgia,
    HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas, KY Kentucky, LA Louisiana,
    ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi, MO Missouri,
    MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
    NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania,
    RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
    VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming, PR Puerto Rico,
    AS American Samoa, GU Guam, MP Northern Mariana Islands, VI Virgin Islands/US Virgin Islands,
    FM Micronesia, MH Marshall Islands, PW Palau, AA Armed Forces Americas, AE Armed Forces Europe,
    AP Armed Forces Pacific`),
  CA: codesOf(`AB Alberta, BC British Columbia/Colombie-Britannique, MB Manitoba,
    NB New Brunswick/Nouveau-Brunswick, NL Newfoundland and Labrador/Newfoundland,
    NS Nova Scotia/Nouvelle-Écosse, NT Northwest Territories, NU Nunavut, ON Ontario,
    PE Prince Edward Island/PEI, QC Quebec, SK Saskatchewan, YT Yukon`),
  AU: codesOf(`ACT Australian Capital Territory, NSW New South Wales, NT Northern Territory,
    QLD Queensland, SA South Australia, TAS Tasmania, VIC Victoria, WA Western Australia`),
};

/** Names in common use that Node's own list lacks. C2 is a second code of PayPal's for China. */
const OTHER_NAMES = `GB UK/Great Britain/GBR, US USA/United States of America, CA CAN, AU AUS,
  NL Holland, CZ Czech Republic, TR Turkey, KR Korea/Republic of Korea, HK Hong Kong, MO Macao/Macau,
  AE UAE, CI Ivory Coast, MM Myanmar, PS Palestine, CN C2,
  * Rest of world/Rest of the world/Worldwide/Everywhere else`;

/** Node names these too, but no address is in them. */
const NOT_COUNTRIES = [
  'EU',
  'EZ',
  'UN',
  'QO',
  'XA',
  'XB',
  'ZZ',
  'AC',
  'CP',
  'CQ',
  'DG',
  'EA',
  'IC',
  'TA',
];

const namesIn = (language: string): Intl.DisplayNames =>
  new Intl.DisplayNames(language, { type: 'region', fallback: 'none' });

let codes: string[] | undefined;
let countries: Map<string, string> | undefined;

export function countryCodes(): string[] {
  if (codes) return codes;
  const letters = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ');
  const english = namesIn('en');
  codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    // A retired code, such as YU, turns into its successor in a locale.
    .filter((code) => english.of(code) && new Intl.Locale(`und-${code}`).region === code)
    .filter((code) => !NOT_COUNTRIES.includes(code));
  return codes;
}

function countriesByName(): Map<string, string> {
  // English comes last, so that its names win.
  const names = ['de', 'fr', 'es', 'it', 'nl', 'pt', 'en']
    .map(namesIn)
    .flatMap((language) =>
      countryCodes().map((code) => [keyOf(language.of(code) ?? code), code] as const),
    );
  return new Map([...names, ...codesOf(OTHER_NAMES)]);
}

/** PayPal's code for a country that is given by code or by name, or `*`. */
export function readCountry(text: string): string {
  if (!text) throw new Error('country is empty. Write a code like "GB", or * for everywhere else');
  if (text === '*' || countryCodes().includes(text.toUpperCase())) return text.toUpperCase();
  const code = (countries ??= countriesByName()).get(keyOf(text));
  if (code) return code;
  throw new Error(
    `country ${quote(text)} is unknown. Give each country a row with its code, like "GB", and write * for everywhere else`,
  );
}

function stateCodeOf(text: string, country: string): string | undefined {
  return STATES[country]?.get(keyOf(text.replace(new RegExp(`^${country}-`, 'i'), '')));
}

/**
 * True if a buyer's state matches a rate's. An address may spell out "Ontario", or lack its
 * accents.
 */
export function isState(written: string, state: string, country: string): boolean {
  return keyOf(stateCodeOf(written, country) ?? written) === keyOf(state);
}

/** PayPal's code for a state. Where we do not know a country's states, it is taken as written. */
export function readState(text: string, country: string): string | undefined {
  if (!text || text === '*') return undefined;
  if (country === '*') throw new Error(`state ${quote(text)} needs a country`);
  const states = STATES[country];
  if (!states) return text.toUpperCase();
  const code = stateCodeOf(text, country);
  if (code) return code;
  throw new Error(
    `state ${quote(text)} is unknown in ${country}. Give each state a row with its code, like "${String([...states.values()][0])}"`,
  );
}
