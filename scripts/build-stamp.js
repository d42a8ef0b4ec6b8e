import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const sources = [
  'packages',
  'demo',
  'scripts',
  'package-lock.json',
  'tsconfig.base.json',
  'vite.config.ts',
];
const outputs = ['packages/widget/dist', 'packages/server/dist'];
const stampFile = 'node_modules/.cache/payflow-checkout/build-stamp';
const notSource = /^(node_modules|dist|\..*|.*\.(test|fixture)\.ts)$/;

/**
 * Hashes contents rather than times, which git and editors change freely.
 * @param {string} root
 * @param {string[]} paths
 * @param {RegExp} [skipped]
 * @returns {string}
 */
function fingerprint(root, paths, skipped) {
  const hash = createHash('sha256');
  /** @param {string} path */
  function add(path) {
    const found = statSync(join(root, path), { throwIfNoEntry: false });
    if (found?.isFile()) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
    if (!found?.isDirectory()) return;
    for (const name of readdirSync(join(root, path)).sort()) {
      if (!skipped?.test(name)) add(`${path}/${name}`);
    }
  }
  paths.forEach(add);
  return hash.digest('hex');
}

/**
 * Whether the built files are whole and were made from today's sources.
 * @param {string} root
 * @returns {boolean}
 */
export function isBuilt(root) {
  const file = join(root, stampFile);
  const current = fingerprint(root, sources, notSource) + fingerprint(root, outputs);
  return existsSync(file) && readFileSync(file, 'utf8') === current;
}

/**
 * Runs a build and remembers what went in and what came out.
 * @param {string} root
 * @param {() => void} build
 */
export function stampBuild(root, build) {
  // Read first, so that an edit made during the build calls for another.
  const before = fingerprint(root, sources, notSource);
  build();
  const file = join(root, stampFile);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, before + fingerprint(root, outputs));
}
