import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { runnerImport } from 'vite';

/**
 * @param {string} folder
 * @param {string} name
 * @param {string | Uint8Array} content
 */
export function writeCompressed(folder, name, content) {
  writeFileSync(join(folder, `${name}.br`), brotliCompressSync(content));
  writeFileSync(join(folder, `${name}.gz`), gzipSync(content, { level: 9 }));
}

/**
 * Writes the files that browsers fetch to the server's `public` folder, in brotli and in gzip.
 * @param {string} widgetDist
 * @param {string} serverDist which already holds the locales
 */
export async function precompress(widgetDist, serverDist) {
  const folder = join(serverDist, 'public');
  mkdirSync(folder);

  for (const name of readdirSync(widgetDist)) {
    if (/^(widget|(review|form|price)\.\w+)\.js$/.test(name))
      writeCompressed(folder, name, readFileSync(join(widgetDist, name)));
  }
  const languages = join(serverDist, '..', 'src', 'core', 'languages.ts');
  const { widgetTexts } = (await runnerImport(languages)).module;
  for (const name of readdirSync(join(serverDist, 'locales'))) {
    writeCompressed(folder, name, JSON.stringify(widgetTexts(basename(name, '.json'))));
  }
}
