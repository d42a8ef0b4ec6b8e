import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { buyerOf } from '../support/buyer.js';
import { fileWith } from '../support/files.js';
import { checkout } from './commands.fixture.js';

const DIST = pathToFileURL(join(checkout, 'packages/server/dist/')).href;

/** The source files in a built file, by its map. One that only forwards names has no map. */
function modulesIn(script) {
  const map = new URL(`${script}.map`);
  if (!existsSync(map)) return [];
  return JSON.parse(readFileSync(map, 'utf8')).sources.map((source) => new URL(source, map).href);
}

const builtModules = () =>
  readdirSync(new URL(DIST), { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => modulesIn(DIST + file));

/** Buys a mug from an application in a process of its own, and asks what that took. */
async function sellWith(settings) {
  const simulator = await startSimulator({ sendIpns: false });
  onTestFinished(() => simulator.close());
  const given = {
    ...simulator.settings,
    databaseUrl: `file:${fileWith('payments.db', '')}`,
    logLevel: 'silent',
    ...settings,
  };
  const script = fileURLToPath(new URL('watched-application.js', import.meta.url));
  const child = fork(script, [JSON.stringify(given)], { execArgv: [] });
  const ended = once(child, 'exit');
  onTestFinished(() => child.kill('SIGKILL') && ended);
  const next = () =>
    Promise.race([
      once(child, 'message').then(([message]) => message),
      ended.then(() => Promise.reject(new Error('The application ended'))),
    ]);

  const { url } = await next();
  expect((await fetch(`${url}/widget.js`)).status).toBe(200);
  expect(await buyerOf({ url, simulator }).buy()).toMatchObject({
    status: 'paid',
    amount: '12.50',
  });
  child.send('?');
  const { scripts, intervals } = await next();
  const modules = scripts.filter((each) => each.startsWith(DIST)).flatMap(modulesIn);
  const under = (folder) => modules.filter((each) => each.includes(`/server/src/${folder}/`));
  return { core: under('core'), shop: under('shop'), intervals: intervals.sort((a, b) => a - b) };
}

describe('a server on the built package', () => {
  /** The sweep, the renewal of the payment's lease, the rate limit's window and the purge. */
  const CORE_INTERVALS = [1000, 3000, 60_000, 600_000];

  it('takes a payment by a button with no module and no timer of the shop', async () => {
    const { core, shop, intervals } = await sellWith({});
    expect(core).toContainEqual(expect.stringMatching(/journal\/journal\.ts$/));
    expect(shop).toEqual([]);
    expect(intervals).toEqual(CORE_INTERVALS);
  });

  it('loads the catalogue, and watches its file, once it has one', async () => {
    const catalog = fileWith('catalog.csv', 'sku,name,price,currency\nmug,Mug,12.50,USD');
    const { shop, intervals } = await sellWith({ catalog });
    expect(shop).toContainEqual(expect.stringContaining('/shop/catalog/'));
    expect(intervals).toEqual([500, ...CORE_INTERVALS]);
  });
});

async function printedBy(program, flags = []) {
  const args = [...flags, '--input-type=module', '--eval', program];
  return (await promisify(execFile)(process.execPath, args, { cwd: checkout })).stdout;
}

describe('a stack trace from the bundle', () => {
  const FAILING = `
    import { createPayflowCheckout } from 'payflow-checkout/server';
    await createPayflowCheckout({}).catch(({ stack }) => console.log(stack));`;

  it('names the function, and a chunk in which its line can be read', async () => {
    const frame = /at parseSettings \((file:.*\/core-settings\.js):(\d+):\d+\)/;
    const stack = await printedBy(FAILING);
    expect(stack).toMatch(frame);
    const [, file, line] = frame.exec(stack);
    expect(readFileSync(new URL(file), 'utf8').split('\n')[line - 1]).toContain(
      'throw new SettingsError(problems)',
    );
  });

  it('names the source file and its line when source maps are on', async () => {
    const source = readFileSync(join(checkout, 'packages/server/src/core/settings.ts'), 'utf8');
    const line = source.split('\n').findIndex((text) => text.includes('throw new SettingsError'));
    expect(await printedBy(FAILING, ['--enable-source-maps'])).toMatch(
      new RegExp(`at parseSettings \\(.*src.core.settings\\.ts:${line + 1}:`),
    );
  });
});

it('holds each module once, so that a class is the same by every entry point', () => {
  const modules = builtModules();
  expect(modules).toContainEqual(expect.stringMatching(/core\/errors\.ts$/));
  expect(modules.filter((each, index) => modules.indexOf(each) !== index)).toEqual([]);
});

it.each([
  ['--help', 'cli/main.js', ['commander']],
  ['a command on the database', 'chunks/cli-merchant-run.js', ['pino', 'undici', 'zod']],
  ['reading a catalogue', 'chunks/shop-catalog-catalog-file.js', ['csv-parse/sync', 'zod']],
  ['the Payflow client', 'core/gateway/payflow/client/index.js', ['undici']],
])('%s loads only the libraries that it uses', (_use, entry, expected) => {
  const files = new Set([DIST + entry]);
  const libraries = new Set();
  for (const file of files) {
    const code = readFileSync(new URL(file), 'utf8');
    for (const [, name] of code.matchAll(/^import (?:.* from )?"(?!node:)(.+)";$/gm)) {
      if (name.startsWith('.')) files.add(new URL(name, file).href);
      else libraries.add(name);
    }
  }
  expect([...libraries].sort()).toEqual(expected);
});

it('ships the licence of each library in the bundle', () => {
  const notices = readFileSync(new URL('THIRD-PARTY-LICENSES.md', DIST), 'utf8');
  const libraries = new Set(
    builtModules().flatMap((each) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(each)?.[1] ?? []),
  );
  expect(libraries).toContain('kysely');
  for (const name of libraries) expect(notices).toContain(`## ${name} - `);
});
