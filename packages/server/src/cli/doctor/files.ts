import type { Settings } from '../../core/settings.js';
import type { Catalog } from '../../shop/catalog/catalog.js';
import { countryCodes } from '../../shop/rates/places.js';
import type { Rate } from '../../shop/rates/rates.js';
import { loadCatalog, loadRates, type LoadedCatalog } from '../../shop/sheets/live-sheets.js';
import { someOf, type Notes } from '../../shop/sheets/reading.js';
import { report } from './report.js';

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

function reportFile(subject: string, content: string, notes: Notes): void {
  const { source, skipped, used, ignored, warnings } = notes;
  const origin = source ? `, read as an export (${source})` : '';
  const left = skipped > 0 ? `. Skipped ${counted(skipped, 'row')} with nothing to sell` : '';
  report('ok', subject, content + origin + left);
  report('ok', `${subject} columns used`, used.join(', '));
  if (ignored.length > 0) report('ok', `${subject} columns ignored`, someOf(ignored, 80));
  for (const warning of warnings) report('warn', subject, warning);
}

/** Names the places that have no rate, or the countries that have one if that list is shorter. */
function gapsIn(rates: Rate[]): string | undefined {
  if (rates.some(({ country }) => country === '*')) return undefined;
  if (rates.length === 0) return 'any country';
  const listed = [...new Set(rates.map(({ country }) => country))].sort();
  const missing = countryCodes().filter((code) => !listed.includes(code));
  const partial = listed.filter((code) =>
    rates.every(({ country, state }) => country !== code || state),
  );
  const gaps = [
    missing.length > listed.length ? `any country but ${someOf(listed, 30)}` : someOf(missing, 30),
    partial.length > 0 ? `the states of ${someOf(partial)} that have no row` : '',
  ];
  return gaps.filter(Boolean).join(', or for ') || undefined;
}

async function checkRates(
  path: string,
  settings: Settings,
  catalog?: LoadedCatalog,
): Promise<void> {
  const { rates, notes } = await loadRates(path, settings, catalog);
  reportFile('Rates', counted(rates.length, 'rate'), notes);
  const shipped = [...(catalog?.items.values() ?? [])].filter(({ digital }) => !digital);
  for (const currency of new Set(shipped.map((item) => item.currency))) {
    const gaps = gapsIn(rates.filter((rate) => rate.currency === currency));
    if (gaps)
      report(
        'warn',
        'Rates',
        `there is no rate in ${currency} for ${gaps}`,
        'Buyers there cannot order goods. To ship everywhere, add a row whose country is *.',
      );
  }
}

/** Loads the catalogue, its downloads and the rates, as the server does when it starts. */
export async function checkFiles(settings: Settings): Promise<Catalog> {
  let catalog: LoadedCatalog | undefined;
  try {
    catalog = settings.catalog ? await loadCatalog(settings.catalog, settings) : undefined;
    if (catalog) reportFile('Catalogue', counted(catalog.size, 'item'), catalog.notes);
  } catch (error) {
    report('FAIL', 'Catalogue', (error as Error).message, 'Correct the file, or PAYFLOW_CATALOG.');
  }
  try {
    if (settings.rates) await checkRates(settings.rates, settings, catalog);
  } catch (error) {
    report('FAIL', 'Rates', (error as Error).message, 'Correct the file, or PAYFLOW_RATES.');
  }
  return catalog?.items ?? new Map();
}
