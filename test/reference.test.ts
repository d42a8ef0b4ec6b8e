import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../packages/widget/custom-elements.json';
import { referenceFiles } from '../scripts/reference.js';

test("the manifest and the reference page match the element's JSDoc", async () => {
  for (const [path, text] of await referenceFiles()) {
    expect(readFileSync(path, 'utf8'), `${path} is stale. Run: npm run reference`).toBe(text);
  }
});

test('the JSDoc names exactly the parts and CSS properties that the widget has', () => {
  const folder = new URL('../packages/widget/src/', import.meta.url);
  const source = readdirSync(folder, { recursive: true })
    .filter((path) => /(?<!\.test|\.fixture)\.(ts|css)$/.test(path))
    .map((path) => readFileSync(new URL(path, folder), 'utf8'))
    .join('');
  const [{ cssParts, cssProperties }] = manifest.modules[0].declarations;
  const names = (entries) => new Set(entries.map(({ name }) => name));
  expect(names(cssParts)).toEqual(new Set(source.match(/(?<=\bpart(: '|="))[\w-]+/g)));
  expect(names(cssProperties)).toEqual(new Set(source.match(/(?<=var\()--payflow-[\w-]+/g)));
});
