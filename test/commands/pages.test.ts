import { link, mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';

const TRANSCRIPT = 'payflow-doctor-20270131093000000.txt';

async function shop(name = 'shop') {
  const cwd = join(await emptyFolder(), name);
  const at = (path) => join(cwd, path);
  async function write(path, text = path) {
    await mkdir(dirname(at(path)), { recursive: true });
    await writeFile(at(path), text);
  }
  await write('.env', 'PAYFLOW_ENV=simulator\n');
  await write('public/index.html');
  const port = await freePort();
  const settings = { PAYFLOW_PUBLIC_URL: `http://127.0.0.1:${port}/payflow`, PORT: port };
  const placeWith = (env) => ({ cwd, env: { ...settings, PAYFLOW_PAGES: 'public', ...env } });
  return {
    at,
    write,
    serve: (env) => spawnCommand(['serve'], placeWith(env)),
    refusal: (env) => callCommand(['serve'], placeWith(env)),
    /** Those of the paths that are answered with a file. They are sent as written, dots and all. */
    async served(paths) {
      const statusOf = (path) =>
        new Promise((resolve, reject) => {
          get({ host: '127.0.0.1', port, path }, (answer) =>
            resolve(answer.resume().statusCode),
          ).on('error', reject);
        });
      const statuses = await Promise.all(paths.map(statusOf));
      expect(statuses.filter((status) => status >= 500)).toEqual([]);
      return paths.filter((_, index) => statuses[index] === 200);
    },
  };
}

describe('PAYFLOW_PAGES', () => {
  it.each([
    ['the working folder', '.', { PAYFLOW_PAGES: 'link' }],
    ['a folder above it', '..', { PAYFLOW_PAGES: 'link' }],
    ['the folder of the database', 'public', { DATABASE_URL: 'file:link/shop.db' }],
  ])('is refused when a link makes it %s', async (_, target, env) => {
    const { at, refusal } = await shop();
    await symlink(target, at('link'));
    expect(await refusal(env)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('would publish the settings or the database'),
    });
  });

  it('serves no private file, by any link or spelling', async () => {
    const { at, write, serve, served } = await shop();
    await write('public/catalog.csv', 'sku,name,price,currency\nmug,Mug,12.50,USD\n');
    await write('data/shop.db', '');
    await symlink('data/shop.db', at('shop.db'));
    await serve({ DATABASE_URL: 'file:shop.db', PAYFLOW_CATALOG: 'public/catalog.csv' }).printed(
      /Listening/,
    );

    const made = [TRANSCRIPT, '.npmrc', 'public/.htpasswd', 'data/shop.db-journal'];
    for (const path of [...made, '.git/config', 'backup.db', `public/${TRANSCRIPT}`])
      await write(path);
    const database = ['', '-wal', '-shm'].map((end) => `data/shop.db${end}`);
    const paths = [];
    for (const [index, file] of [...made, ...database, '.env', 'public/catalog.csv'].entries()) {
      await symlink(at(file), at(`public/soft${index}.txt`));
      await link(at(file), at(`public/hard${index}.txt`));
      await mkdir(at(`public/in${index}`));
      await symlink(at(file), at(`public/in${index}/index.html`));
      paths.push(`/soft${index}.txt`, `/hard${index}.txt`, `/in${index}/`, `/in${index}%2f`);
      paths.push(`/%73oft${index}.txt`, `/SOFT${index}.TXT`, `/x/../hard${index}.txt?a`);
      paths.push(`/up/${file}`, `/../${file}`, `/%2e%2e/${file}`, `/..%5c${file}`);
    }
    await symlink('..', at('public/up'));
    await symlink('../data', at('public/data'));
    await symlink('../.git', at('public/repository'));
    paths.push(...database.map((file) => `/${file}`), '/up/backup.db', '/repository/config');
    paths.push('/catalog.csv', '//catalog%2Ecsv', '/.htpasswd', `/${TRANSCRIPT}`, '/%', '/%00');
    expect(await served(['/', ...paths])).toEqual(['/']);

    await rm(at('public'), { recursive: true });
    await symlink('.', at('public'));
    expect(await served(['/shop.db', '/backup.db'])).toEqual([]);
  });

  it('serves neither the rates nor a download, and keeps a page named pay', async () => {
    const { at, write, serve, served } = await shop();
    await write('public/rates.csv', 'country,shipping,currency\n*,5.00,USD\n');
    await write('public/files/books/guide.pdf');
    await write('public/pay/index.html');
    await symlink('files/books', at('public/books'));
    await link(at('public/files/books/guide.pdf'), at('public/hard.pdf'));
    await serve({ PAYFLOW_RATES: 'public/rates.csv', PAYFLOW_FILES: 'public/files' }).printed(
      /Listening/,
    );
    const hidden = ['/rates.csv', '/files/books/guide.pdf', '/books/guide.pdf', '/hard.pdf'];
    const pages = ['/', '/pay/', '/pay/?order=1001'];
    expect(await served([...pages, ...hidden])).toEqual(pages);
  });

  it('is refused when it lies in the folder of downloads', async () => {
    const { refusal } = await shop();
    expect(await refusal({ PAYFLOW_FILES: 'public' })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Give the downloads a folder of their own'),
    });
  });

  it('serves pages through links that expose nothing', async () => {
    const { at, write, serve, served } = await shop('.sites/shop');
    const files = ['logo.svg', 'photos/mug.jpg', 'public/about/index.html', 'public/thé 1.html'];
    const stored = ['node_modules/.pnpm/lit/index.js', 'public/..2027_01_31_09_30.1/terms.html'];
    for (const path of [...files, ...stored]) await write(path);
    await symlink('public', at('current'));
    await symlink('../logo.svg', at('public/logo.svg'));
    await link(at('logo.svg'), at('public/icon.svg'));
    await symlink('../photos', at('public/photos'));
    await symlink(at(stored[0]), at('public/lit.js'));
    await symlink(at(stored[1]), at('public/terms.html'));
    await serve({ PAYFLOW_PAGES: 'current' }).printed(/Listening/);
    const paths = ['/', '/about/', '/th%C3%A9%201.html', '/logo.svg', '/icon.svg?v=2'];
    paths.push('/photos/mug.jpg', '/lit.js', '/terms.html');
    expect(await served(paths)).toEqual(paths);
  });
});
