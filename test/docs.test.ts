import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ERROR_STATUS } from '../packages/server/src/core/errors.js';
import { FAILURE_CODES } from '../packages/server/src/core/gateway/failures.js';
import { SETTING_NAMES, variableOf } from '../packages/server/src/core/settings.js';
import { readPage, ROOT } from './support/manual.js';

const manual = readdirSync(new URL('docs', ROOT), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const pages = ['README.md', 'CONTRIBUTING.md', ...manual];

const proseOf = (page) => readPage(page).replace(/^```.*?^```$/gms, '');

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(
    ([, title]) =>
      `#${title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/]\(([^)\s]+)\)/g)]
    .map(([, target]) => new URL(target, new URL(page, ROOT)))
    .filter(({ protocol }) => protocol === 'file:');

describe('the manual', () => {
  it('has no link to a missing file or heading', () => {
    const broken = pages.flatMap((page) =>
      linksOf(page)
        .filter((link) => !existsSync(link) || (link.hash && !anchorsOf(link).includes(link.hash)))
        .map((link) => `${page}: ${link.href.replace(ROOT.href, '')}`),
    );
    expect(broken).toEqual([]);
  });

  it('has no page that no other leads to', () => {
    const isLinked = (page) =>
      pages.some(
        (other) =>
          other !== page &&
          linksOf(other).some(({ pathname }) => pathname === new URL(page, ROOT).pathname),
      );
    expect(manual.filter((page) => !isLinked(page))).toEqual([]);
  });

  const rows = readPage('docs/reference/server.md').match(/^\|.*/gm);
  const isListed = (name, start = '|') =>
    rows.some((row) => row.startsWith(start) && row.includes(`\`${name}\``));

  it('lists every setting', () => {
    expect(SETTING_NAMES.map(variableOf).filter((name) => !isListed(name))).toEqual([]);
  });

  it('names no setting that does not exist', () => {
    const known = [...SETTING_NAMES.map(variableOf), 'PAYFLOW_PAGES'];
    const named = pages.flatMap((page) => readPage(page).match(/\bPAYFLOW_[A-Z_]+/g) ?? []);
    expect(named.filter((name) => !known.includes(name))).toEqual([]);
  });

  it('lists every error code under its HTTP status', () => {
    const missing = Object.entries(ERROR_STATUS).filter(
      ([code, status]) => !isListed(code, `| ${status} `),
    );
    expect(missing).toEqual([]);
  });

  it('explains every code with which a checkout can fail', () => {
    expect(FAILURE_CODES.filter((code) => !isListed(code, '| `'))).toEqual([]);
  });
});
