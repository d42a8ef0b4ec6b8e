// Has a built release write a database of each kind, and keeps their dumps with what it read from
// them. It needs `sqlite3`, `pg_dump` and TEST_DATABASE_URL. The tests need neither tool.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { runnerImport } from 'vite';
import { NEXT_STEPS } from './next-steps.js';
import { startRawWebhook } from './raw-webhook.js';
import { readRecords, searchRecords } from './read-records.js';
import { liveThrough, priceOrder } from './shop-history.js';

// Node 20 cannot run TypeScript, so Vite loads these as it does for the tests.
const support = async (file) =>
  (await runnerImport(join(import.meta.dirname, '../support', file))).module;
const { buyerOf } = await support('buyer.ts');
const { createDatabase, POSTGRES_URL } = await support('database.ts');

const [release, name] = process.argv.slice(2);
if (!release || !name || !POSTGRES_URL)
  throw new Error('Usage: TEST_DATABASE_URL=… node write-databases.js BUILT_RELEASE format-N');
const folder = join(import.meta.dirname, 'databases', name);
if (existsSync(folder)) throw new Error(`${folder} exists, and a released dump is never rewritten`);

const load = (file) => import(pathToFileURL(resolve(release, 'packages/server/dist', file)));
const { openService } = await load('service.js');
const { signOrder } = await load('index.js');
const { startSimulator } = await load('simulator/index.js');

const START = Date.UTC(2026, 10, 2, 12);
/** Longer than any wait before a resend. */
const OUTAGE = 10 * 60 * 1000;

/** Nothing is ever sent to `publicUrl`: it only has to be the same when the tests open the dump. */
const SETTINGS = {
  publicUrl: 'https://shop.example/payflow',
  orderSecret: 'the order secret of a shop that never was',
  webhookSecret: `whsec_${btoa('the webhook secret of that shop')}`,
  rateLimit: 0,
};

function dump(url) {
  const run = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });
  if (url.startsWith('file:')) return run('sqlite3', url.slice('file:'.length), '.dump');
  const [, schema] = new URL(url).searchParams.get('options').split('=');
  // Without the schema and the session's settings, it loads into any schema through any client.
  return run('pg_dump', '--inserts', '--no-owner', '--no-acl', '-n', schema, POSTGRES_URL)
    .replace(/^(--|\\|SET |SELECT pg_catalog|CREATE SCHEMA).*\n|^\n/gm, '')
    .replaceAll(`${schema}.`, '');
}

async function openShop(databaseUrl) {
  const simulator = await startSimulator({ now: () => START, sendIpns: false });
  const hook = await startRawWebhook();
  const { gatewayUrl, paypalUrl, ipnUrl, ...account } = simulator.settings;
  const settings = { ...account, ...SETTINGS };
  const payflow = await openService(
    {
      ...simulator.settings,
      ...SETTINGS,
      databaseUrl,
      webhookUrl: hook.url,
      priceOrder,
      onEvent() {},
    },
    { now: simulator.now, logTo: { write() {} } },
  );
  const server = express().use('/payflow', payflow.router).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/payflow`;

  const approve = (...args) => simulator.approve(...args).replace(SETTINGS.publicUrl, url);
  const local = buyerOf({ url, simulator: { approve } });
  const onShopPage = (method) => (fields, approval) => {
    // Ids begin with the time, so this keeps the records in the order of the story.
    simulator.advanceClock(1000);
    return method({ pageUrl: new URL('/cart', SETTINGS.publicUrl).href, ...fields }, approval);
  };
  const exp = START / 1000 + 30 * 24 * 60 * 60;
  return {
    url,
    settings,
    simulator,
    hook,
    payflow,
    buyer: {
      ...local,
      ipnUrl: `${url}/ipn`,
      start: onShopPage(local.start),
      approve: onShopPage(local.approve),
      buy: onShopPage(local.buy),
    },
    signOrder: (order) => signOrder({ ...order, exp }, SETTINGS.orderSecret),
    async pass(ms = 0) {
      simulator.advanceClock(ms);
      for (let round = 0; round < 2; round += 1) {
        await payflow.sweep();
        await payflow.context.background.idle();
      }
    },
    async close() {
      server.close().closeAllConnections();
      await payflow.close();
      await simulator.close();
      hook.close();
    },
  };
}

async function record(shop, databaseUrl) {
  const { simulator, payflow, hook, settings } = shop;
  const kept = await liveThrough(shop);
  const [now, sql] = [simulator.now(), dump(databaseUrl)];
  const records = await readRecords(payflow);
  const searches = await searchRecords(payflow, records);
  const buyerViews = await Promise.all(records.checkouts.map(({ id }) => shop.buyer.view(id)));

  async function watch(work) {
    const before = simulator.exchanges().length;
    const result = await work();
    const exchanges = simulator.exchanges().slice(before);
    return { result, exchanges: exchanges.map(({ duplicate, ...exchange }) => exchange) };
  }
  const steps = {};
  for (const [title, step] of Object.entries(NEXT_STEPS))
    steps[title] = await watch(() => step(shop, kept));

  const sentBefore = new Set(simulator.exchanges().map(({ requestId }) => requestId));
  hook.status = 200;
  const { exchanges } = await watch(() => shop.pass(OUTAGE));
  const resent = exchanges.filter(({ requestId }) => sentBefore.has(requestId));
  const undelivered = Object.fromEntries(
    searches['events {"delivery":"pending"}'].map((id) => [id, hook.bodies[id]]),
  );

  const after = await readRecords(payflow);
  const settled = ['checkouts', 'agreements', 'profiles'].flatMap((kind) =>
    records[kind]
      .filter(({ operations }) => operations.some(({ status }) => status === 'processing'))
      .map(({ id }) => ({ kind, record: after[kind].find((other) => other.id === id) })),
  );
  const expected = { now, outage: OUTAGE, settings, kept, ...records, searches, buyerViews };
  return { sql, expected: { ...expected, steps, resent, settled, undelivered } };
}

/** One record a line, as in the dump. */
function toJson(expected) {
  const parts = Object.entries(expected).map(([key, value]) =>
    Array.isArray(value)
      ? `"${key}": [\n${value.map((entry) => JSON.stringify(entry)).join(',\n')}\n]`
      : `"${key}": ${JSON.stringify(value)}`,
  );
  return `{\n${parts.join(',\n')}\n}\n`;
}

for (const engine of ['sqlite', 'postgres']) {
  const database = await createDatabase(engine);
  const shop = await openShop(database.url);
  try {
    const { sql, expected } = await record(shop, database.url);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${engine}.sql`), sql);
    writeFileSync(join(folder, `${engine}.json`), toJson(expected));
  } finally {
    await shop.close();
    await database.drop();
  }
}
