import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { isBuilt, stampBuild } from '../../scripts/build-stamp.js';
import { isInstalled } from '../../scripts/installed.js';
import { removeFolder, temporaryFolder } from './commands.fixture.js';

let root;
beforeEach(async () => {
  root = await temporaryFolder();
});
afterEach(() => removeFolder(root));

function write(path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
}

describe('the install', () => {
  const lit = { 'node_modules/lit': { version: '3.0.0' } };
  const vite = { 'node_modules/vite': { version: '8.0.0', dev: true } };
  const macOnly = { 'node_modules/fsevents': { version: '2.0.0', optional: true } };

  test.each([
    ['is needed on a fresh clone', undefined, false],
    ['is needed after an install without development dependencies', lit, false],
    [
      'is needed after a version changes',
      { ...vite, 'node_modules/lit': { version: '2.0.0' } },
      false,
    ],
    ["is not repeated for another platform's packages", { ...lit, ...vite }, true],
  ])('%s', (_name, packages, expected) => {
    write('package-lock.json', JSON.stringify({ packages: { ...lit, ...vite, ...macOnly } }));
    if (packages) write('node_modules/.package-lock.json', JSON.stringify({ packages }));
    expect(isInstalled(root)).toBe(expected);
  });
});

describe('the build', () => {
  const source = 'packages/server/src/index.ts';
  const output = 'packages/server/dist/index.js';

  beforeEach(() => {
    write(source, 'first');
    stampBuild(root, () => write(output, 'built'));
  });

  test('is not repeated when only tests have changed', () => {
    write('packages/server/src/index.test.ts', 'new');
    expect(isBuilt(root)).toBe(true);
  });

  test.each([
    ['a source is edited', () => write(source, 'other')],
    ['a source is removed', () => rmSync(join(root, source))],
    ['a source is edited during a build', () => stampBuild(root, () => write(source, 'other'))],
    ['the demo gains a file', () => write('demo/art/jug.svg', 'new')],
    ['the dependencies change', () => write('package-lock.json', '{}')],
    ['a built file is removed', () => rmSync(join(root, output))],
  ])('is needed again when %s', (_name, change) => {
    change();
    expect(isBuilt(root)).toBe(false);
  });
});
