import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { resolveDownload } from './download-path.js';

const shop = realpathSync(mkdtempSync(join(tmpdir(), 'payflow-downloads-')));
afterAll(() => rmSync(shop, { recursive: true }));

const folder = join(shop, 'files');
mkdirSync(join(folder, 'books'), { recursive: true });
mkdirSync(join(shop, 'files-private'));
for (const file of ['files/books/guide.pdf', 'files/..notes.txt', 'files-private/list.txt'])
  writeFileSync(join(shop, file), 'text');
symlinkSync(join(folder, 'books/guide.pdf'), join(folder, 'latest.pdf'));
symlinkSync(join(shop, 'files-private'), join(folder, 'private'));
symlinkSync(folder, join(shop, 'current'));

it.each([
  ['files', 'books/guide.pdf', 'books/guide.pdf'],
  ['files', '..notes.txt', '..notes.txt'],
  ['files', 'latest.pdf', 'books/guide.pdf'],
  ['current', 'books/guide.pdf', 'books/guide.pdf'],
])('finds in %s the file %s', async (given, file, real) => {
  expect(await resolveDownload(join(shop, given), file)).toBe(join(folder, real));
});

it.each([
  ['gone.pdf', 'is missing'],
  ['a\0b', 'is missing'],
  ['books', 'is not a file'],
  ['../files-private/list.txt', 'leads out'],
  [join(shop, 'files-private/list.txt'), 'leads out'],
  ['private/list.txt', 'is a link that leads out'],
])('refuses %j, which %s', async (file, cause) => {
  await expect(resolveDownload(folder, file)).rejects.toThrow(cause);
});
