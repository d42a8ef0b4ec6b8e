import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, gzipSync } from 'node:zlib';

/**
 * Writes the files that browsers fetch to the server's `public` folder, in brotli and in gzip.
 * @param {string} widgetDist
 * @param {string} serverDist which already holds the compiled server and its locales
 */
export async function precompress(widgetDist, serverDist) {
  const folder = join(serverDist, 'public');
  mkdirSync(folder);

  /**
   * @param {string} name
   * @param {string | Buffer} content
   */
  function write(name, content) {
    writeFileSync(join(folder, `${name}.br`), brotliCompressSync(content));
    writeFileSync(join(folder, `${name}.gz`), gzipSync(content, { level: 9 }));
  }

  for (const name of readdirSync(widgetDist)) {
    if (/^(widget|review\.\w+)\.js$/.test(name)) write(name, readFileSync(join(widgetDist, name)));
  }
  const { widgetTexts } = await import(pathToFileURL(join(serverDist, 'languages.js')).href);
  for (const name of readdirSync(join(serverDist, 'locales'))) {
    write(name, JSON.stringify(widgetTexts(basename(name, '.json'))));
  }
}
