import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { root } from '../../scripts/commands.js';

export const PEERS = { 'braintree-web': '3.144.0', '@adyen/adyen-web': '6.48.0' };

const ENTRIES = fileURLToPath(new URL('peers', import.meta.url));
const CACHE = join(root, 'node_modules', '.cache', 'payflow-checkout', 'peers');

function isInstalled([name, version]) {
  const manifest = join(CACHE, 'node_modules', name, 'package.json');
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
}

export function installPeers() {
  if (Object.entries(PEERS).every(isInstalled)) return;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, 'package.json'), JSON.stringify({ dependencies: PEERS }));
  // Their code is only weighed, so none of it runs. Standard output is for the table.
  execSync('npm install --prefix . --ignore-scripts --no-audit --no-fund', {
    cwd: CACHE,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Builds a file of `peers/` as the widget is built: one minified, tree-shaken classic script. */
export async function bundle(name) {
  // Imports are resolved from the entry's folder.
  cpSync(ENTRIES, CACHE, { recursive: true });
  const [{ output }] = await build({
    root: CACHE,
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    // Whatever NODE_ENV is here, or Lit's development build could flatter us.
    resolve: { conditions: ['module', 'browser', 'production'] },
    build: {
      target: 'es2022',
      write: false,
      lib: { entry: `${name}.js`, formats: ['iife'], name },
    },
  });
  return output[0].code;
}
