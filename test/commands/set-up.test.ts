import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DAY } from '../../packages/server/src/core/time.js';
import { CATALOG } from '../support/backend.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, spawnCommand } from '../support/command.js';
import { stage } from '../support/stage.js';

const run = (args, options) => spawnCommand(args, options).ended;

describe('init', () => {
  it('writes fresh secrets, overwrites nothing, and passes the doctor', async () => {
    const [cwd, other] = [await emptyFolder(), await emptyFolder()];
    await writeFile(join(other, 'catalog.csv'), 'mine');
    await writeFile(join(other, '.gitignore'), 'node_modules\n');
    const [fresh, { stdout }] = await Promise.all([
      run(['init'], { cwd, env: { TZ: 'Europe/Berlin' } }),
      callCommand(['init'], { cwd: other }),
    ]);
    expect(stdout).toContain('Kept your catalog.csv');
    expect(await readFile(join(other, 'catalog.csv'), 'utf8')).toBe('mine');
    expect(stdout).toContain('Add to .gitignore: .env *.db *.db-*');
    // The sample rates would add shipping to goods of the user's own.
    expect(await readFile(join(other, '.env'), 'utf8')).toContain('PAYFLOW_RATES=\n');
    expect(stdout).not.toContain('rates.csv');
    expect(fresh.stdout).not.toContain('Add to');
    const texts = await Promise.all(
      [cwd, other].map((folder) => readFile(join(folder, '.env'), 'utf8')),
    );
    expect(new Set(texts.join('').match(/(?<=(SECRET|KEY)=).{32,}/g)).size).toBe(6);
    expect(texts[0]).toContain('\nPAYFLOW_TIME_ZONE=Europe/Berlin\n');
    const passwords = texts.map((text) => /^PAYFLOW_DESK_PASSWORD=(\w{32})$/m.exec(text)[1]);
    expect(passwords[0]).not.toBe(passwords[1]);
    expect(fresh.stdout).toContain('http://127.0.0.1:3000/payflow/desk');
    expect(fresh.stdout + fresh.stderr).not.toContain(passwords[0]);
    expect((await stat(join(cwd, '.env'))).mode & 0o077).toBe(0);
    expect(await run(['doctor'], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Catalogue: 5 items'),
    });
  });

  it('names the settings that a kept .env lacks, and refuses a port that no address can name', async () => {
    const cwd = await emptyFolder();
    expect(await run(['init', '--port', '0'], { cwd })).toMatchObject({
      stdout: '',
      stderr: expect.stringContaining('cannot be 0'),
    });
    await writeFile(join(cwd, '.env'), 'PAYFLOW_ENV=simulator\n');
    const { stdout } = await callCommand(['init'], { cwd });
    expect(stdout).toContain('PAYFLOW_PUBLIC_URL=http://127.0.0.1:3000/payflow');
    expect(stdout).not.toMatch(/PAYFLOW_ENV|SECRET/);
    expect(stdout).toContain('add PAYFLOW_DESK_PASSWORD to .env');
  });

  it('leaves settings that refuse plain http, and a folder of secrets as pages', async () => {
    const cwd = await emptyFolder();
    await callCommand(['init'], { cwd });
    const live = await callCommand(['serve'], { cwd, env: { PAYFLOW_ENV: 'live' } });
    const pages = await run(['serve'], { cwd, env: { PAYFLOW_PAGES: '.' } });
    expect(live).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('(publicUrl) must use https'),
    });
    expect(pages).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('would publish the settings'),
    });
  });
});

describe('link', () => {
  const orderSecret = 'x'.repeat(32);
  const invoice = ['--amount', '120', '--currency', 'eur', '--reference', 'INV-1'];

  async function shop() {
    const scene = await stage({ orderSecret });
    const env = {
      PAYFLOW_ENV: 'simulator',
      PAYFLOW_PUBLIC_URL: scene.url,
      PAYFLOW_CATALOG: CATALOG,
      PAYFLOW_ORDER_SECRET: orderSecret,
    };
    const cwd = await emptyFolder();
    return { ...scene, link: (args, by = callCommand) => by(['link', ...args], { cwd, env }) };
  }

  it('prints links to an item and to invoices, which last 30 days unless told otherwise', async () => {
    const { link, url, simulator } = await shop();
    const printed = await Promise.all([
      link(['--sku', 'mug'], run),
      link(invoice),
      link([...invoice, '--expires-in', '2d']),
    ]);
    expect(printed[0].stdout).toBe(`${url}/pay?sku=mug\n`);
    const payable = () =>
      Promise.all(
        printed.map(async ({ stdout }) => (await (await fetch(stdout)).text()).includes('<button')),
      );
    simulator.advanceClock(DAY);
    expect(await payable()).toEqual([true, true, true]);
    simulator.advanceClock(28 * DAY);
    expect(await payable()).toEqual([true, true, false]);
    simulator.advanceClock(2 * DAY);
    expect(await payable()).toEqual([true, false, false]);
  });

  it.for([
    [[], 'Give --sku for an item, or --amount'],
    [['--sku', 'mugg'], '"mugg" is not in the catalogue'],
    [['--sku', 'mug', '--amount', '1'], 'cannot be used with', run],
    [invoice.slice(0, 4), 'Give --reference'],
    [[...invoice, '--amount', '1.005'], '--amount "1.005" has more decimals'],
    [[...invoice, '--expires-in', 'soon'], 'like 12h or 30d', run],
  ])('prints no link for %j', async ([args, cause, by]) => {
    const { link } = await shop();
    expect(await link(args, by)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});

describe('sign', () => {
  const orderSecret = 'clé'.repeat(11);
  const order = { reference: 'A-1', currency: 'USD', items: [{ name: 'Mug', unitPrice: '12.50' }] };
  const dotEnv = `# Réglages\r\n  \r\n  PAYFLOW_ORDER_SECRET = ${orderSecret}\r\n`;

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${dotEnv.split('\n')[2]}`)],
    ['UTF-16', Buffer.from(`\ufeff${dotEnv}`, 'utf16le')],
    ['Windows-1252', Buffer.from(dotEnv, 'latin1')],
  ])('makes an order that can be paid, with .env saved in %s', async (_form, bytes) => {
    const cwd = await emptyFolder();
    await writeFile(join(cwd, '.env'), bytes);
    await writeFile(join(cwd, 'order.json'), JSON.stringify(order));
    const { stdout } = await callCommand(['sign', 'order.json'], { cwd });
    const { buyer } = await stage({ orderSecret });
    expect(await buyer.buy({ order: stdout })).toMatchObject({ status: 'paid', amount: '12.50' });
  });

  it('names what is wrong with an order on standard input', async () => {
    const { child, ended } = spawnCommand(['sign'], {
      cwd: await emptyFolder(),
      env: { PAYFLOW_ORDER_SECRET: orderSecret },
    });
    child.stdin.end(JSON.stringify({ ...order, reference: undefined }));
    expect(await ended).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('needs a reference'),
    });
  });
});
