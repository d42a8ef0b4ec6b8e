import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';

export const API_KEY = 'k'.repeat(32);
export const PUBLIC_URL = 'http://127.0.0.1';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const endings = [];

export function atEnd(ending) {
  endings.push(ending);
}

export async function cleanUp() {
  while (endings.length > 0) await endings.pop()();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'payflow-bench-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const sqliteDatabase = () => `file:${join(scratchFolder(), 'bench.db')}`;

export async function postgresDatabase() {
  const url = new URL(process.env.TEST_DATABASE_URL);
  const schema = `bench_${randomBytes(6).toString('hex')}`;
  const client = new pg.Client(url.href);
  await client.connect();
  await client.query(`create schema ${schema}`);
  atEnd(() => client.query(`drop schema ${schema} cascade`).finally(() => client.end()));
  url.searchParams.set('options', `-c search_path=${schema}`);
  return url.href;
}

/** Each server is a process that prints its address, logs to a file, and answers a message with figures. */
export async function start(script, args, env, execArgv = []) {
  const cwd = scratchFolder();
  const stdio = ['ignore', openSync(join(cwd, 'log'), 'w'), 'pipe', 'ipc'];
  const child = fork(here(script), args, { cwd, env, execArgv, stdio });
  const ended = once(child, 'exit');
  const stop = () => {
    if (child.connected) child.disconnect();
    child.kill();
    return ended;
  };
  atEnd(stop);
  const [output] = await once(child.stderr, 'data');
  const url = /Listening on (\S+)/.exec(output)?.[1];
  if (!url) throw new Error(String(output));
  child.stderr.pipe(process.stderr);
  return { url, stop, ask: async () => child.send('?') && (await once(child, 'message'))[0] };
}

export const startGateway = (delayMs = 0) => start('gateway.js', [delayMs], {});

export const startRelay = (gateway) => start('relay.js', [gateway.url], {});

/** The real `serve`, with its default logs and a webhook. BENCH_PROFILE names a folder for CPU profiles. */
export function startBackend(
  gateway,
  databaseUrl = sqliteDatabase(),
  { probed = false, webhook = true, env: more } = {},
) {
  const catalog = join(scratchFolder(), 'catalog.csv');
  writeFileSync(catalog, 'sku,name,price,currency\nmug,Mug,12.50,USD');
  const env = {
    PORT: '0',
    DATABASE_URL: databaseUrl,
    PAYFLOW_ENV: 'simulator',
    PAYFLOW_GATEWAY_URL: gateway.url,
    PAYFLOW_PUBLIC_URL: PUBLIC_URL,
    PAYFLOW_CATALOG: catalog,
    PAYFLOW_API_KEY: API_KEY,
    PAYFLOW_RATE_LIMIT: '1000000',
    PAYFLOW_WEBHOOK_URL: webhook ? `${gateway.url}/webhook` : '',
    PAYFLOW_WEBHOOK_SECRET: `whsec_${randomBytes(32).toString('base64')}`,
  };
  const profile = process.env.BENCH_PROFILE;
  return start('../../packages/server/bin/payflow-checkout.js', ['serve'], { ...env, ...more }, [
    ...(probed ? ['--expose-gc', '--import', new URL('probe.js', import.meta.url).href] : []),
    ...(profile ? ['--cpu-prof', '--cpu-prof-dir', profile] : []),
  ]);
}
