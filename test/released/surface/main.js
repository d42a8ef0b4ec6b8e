// Prints, as JSON, every public name of the built product in the given folder.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runnerImport } from 'vite';
import { readCommand } from './command.js';
import { readElement } from './element.js';
import { readPackages } from './packages.js';
import { readServer } from './server.js';

if (!process.argv[2]) throw new Error('Usage: node main.js BUILT_PRODUCT');
const root = resolve(process.argv[2]);

// Node 20 cannot run TypeScript, so Vite loads this as it does for the tests.
const { launchBrowser } = (
  await runnerImport(join(import.meta.dirname, '../../support/browser.ts'))
).module;

// Routes and variables cannot always be listed, so the released ones are asked for by name.
const NAMES = join(import.meta.dirname, '../names');
const known = (kind) =>
  readdirSync(NAMES).flatMap(
    // The file that this run is being written to is still empty.
    (file) => JSON.parse(readFileSync(join(NAMES, file), 'utf8') || '{}')[kind] ?? [],
  );

const folder = mkdtempSync(join(tmpdir(), 'payflow-surface-'));
const browser = await launchBrowser();
try {
  const parts = [
    await readPackages(root),
    await readServer(root, folder, known),
    await readCommand(root, folder),
    await readElement(root, browser),
  ];
  const surface = parts
    .flatMap(Object.entries)
    .map(([kind, names]) => [kind, [...new Set(names)].sort()]);
  console.log(JSON.stringify(Object.fromEntries(surface), undefined, 2));
} finally {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
}
