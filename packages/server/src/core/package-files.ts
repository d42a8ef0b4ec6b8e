// Finds the files that are shipped beside the code. This module lies two folders down in the
// package, in src/core/ and in dist/chunks/ alike. It joins paths, because an application's
// bundler takes `new URL(name, import.meta.url)` for an import.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ownFolder = (): string => dirname(fileURLToPath(import.meta.url));

/** A folder that the build fills. */
export function builtFolder(name: 'locales' | 'public' | 'desk' | 'demo'): string {
  return join(ownFolder(), '..', '..', 'dist', name);
}

export function packageVersion(): string {
  const manifest = readFileSync(join(ownFolder(), '..', '..', 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** There is none when the server runs from its source, or inside an application's own bundle. */
export function threadFile(name: string): string | undefined {
  const file = join(ownFolder(), `${name}.js`);
  return existsSync(file) ? file : undefined;
}
