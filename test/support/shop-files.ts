import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { emptyFolder } from './command.js';

export const GUIDE = 'Steep for three minutes.';

const CATALOG = `sku,name,price,currency,digital,stock,file
mug,Mug,12.50,USD,,,
vase,Vase,80.00,USD,,1,
guide,Brewing guide,9.00,USD,yes,,Thé guide.txt
a/b&c,<i>Atlas</i> & maps,30.00,USD,yes,,atlas.bin
`;

/** Writes a catalogue with two downloads, and any rates. Returns the settings that name them. */
export async function shopFiles(rates) {
  const folder = await emptyFolder();
  const [catalog, files] = [join(folder, 'catalog.csv'), join(folder, '.private', 'files')];
  await mkdir(files, { recursive: true });
  await writeFile(catalog, CATALOG);
  await writeFile(join(files, 'Thé guide.txt'), GUIDE);
  await writeFile(join(files, 'atlas.bin'), 'Maps');
  if (rates) await writeFile(join(folder, 'rates.csv'), rates);
  return { catalog, files, rates: rates && join(folder, 'rates.csv') };
}

/** A page as a browser gets it, and its words with the tags left out. */
export async function openPage(url, headers) {
  const response = await fetch(url, { headers: { accept: 'text/html', ...headers } });
  const html = await response.text();
  const words = html.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ');
  return { status: response.status, headers: response.headers, html, words };
}
