// Has a built release write a database of each kind, and keeps their dumps with what it read from
// them. It needs `sqlite3`, `pg_dump` and TEST_DATABASE_URL. The tests need neither tool.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import express from 'express';
import { runnerImport } from 'vite';
import { FORMAT_2_STEPS } from './next-steps.js';
import { startRawWebhook } from './raw-webhook.js';
import { readRecords, readReports, searchOrders, searchRecords } from './read-records.js';
import { liveThrough, priceOrder } from './shop-history.js';
import { SHOP_FILES, startMailbox } from './surroundings.js';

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
  const run = (command, ...args) =>
    execFileSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (url.startsWith('file:')) return run('sqlite3', url.slice('file:'.length), '.dump');
  const [, schema] = new URL(url).searchParams.get('options').split('=');
  // Without the schema and the session's settings, it loads into any schema through any client.
  return run('pg_dump', '--inserts', '--no-owner', '--no-acl', '-n', schema, POSTGRES_URL)
    .replace(/^(--|\\|SET |SELECT pg_catalog|CREATE SCHEMA).*\n|^\n/gm, '')
    .replaceAll(`${schema}.`, '');
}

/** A server with both logins, whose new checkouts go to `gateway`, and a buyer who visits it. */
async function openServer(simulator, gateway, options) {
  const payflow = await openService(
    { ...simulator.settings, ...simulator.restSettings, ...SETTINGS, ...options, gateway },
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
  return {
    url,
    payflow,
    buyer: {
      ...local,
      ipnUrl: `${url}/ipn`,
      approveAgain: approve,
      start: onShopPage(local.start),
      approve: onShopPage(local.approve),
      buy: onShopPage(local.buy),
    },
    async close() {
      server.close().closeAllConnections();
      await payflow.close();
    },
  };
}

async function openShop(databaseUrl) {
  const simulator = await startSimulator({ now: () => START, sendIpns: false });
  const [hook, mailbox] = [await startRawWebhook(), await startMailbox()];
  const { gatewayUrl, paypalUrl, ipnUrl, ...account } = simulator.settings;
  const { gateway, restUrl, ...restAccount } = simulator.restSettings;
  const options = {
    ...SHOP_FILES,
    ...mailbox.settings,
    databaseUrl,
    webhookUrl: hook.url,
    priceOrder,
    onEvent() {},
  };
  const main = await openServer(simulator, 'payflow', options);
  const rest = await openServer(simulator, 'rest', options);
  simulator.configure({ webhookUrl: `${main.url}/paypal-events` });

  async function idle() {
    for (const { payflow } of [rest, main]) await payflow.context.background.idle();
  }
  const exp = START / 1000 + 60 * 24 * 60 * 60;
  return {
    ...main,
    settings: { ...account, ...restAccount, ...SETTINGS },
    simulator,
    hook,
    mailbox,
    restBuyer: rest.buyer,
    signOrder: (order) => signOrder({ ...order, exp }, SETTINGS.orderSecret),
    idle,
    async pass(ms = 0) {
      simulator.advanceClock(ms);
      for (let round = 0; round < 2; round += 1) {
        await main.payflow.sweep();
        await idle();
      }
    },
    async close() {
      for (const part of [main, rest, simulator, hook, mailbox]) await part.close();
    },
  };
}

async function record(shop, databaseUrl) {
  const { simulator, payflow, hook, mailbox, settings } = shop;
  const kept = await liveThrough(shop);
  const [now, sql] = [simulator.now(), dump(databaseUrl)];
  const records = await readRecords(payflow);
  const searches = await searchRecords(payflow, records);
  const orderSearches = await searchOrders(payflow, records);
  const reports = await readReports(payflow);
  const buyerViews = await Promise.all(records.checkouts.map(({ id }) => shop.buyer.view(id)));

  async function watch(work) {
    const before = simulator.exchanges().length;
    const result = await work();
    const exchanges = simulator.exchanges().slice(before);
    return { result, exchanges: exchanges.map(({ duplicate, ...exchange }) => exchange) };
  }
  const steps = {};
  for (const [title, step] of Object.entries(FORMAT_2_STEPS))
    steps[title] = await watch(() => step(shop, kept));
  const reportsAfterSteps = await readReports(payflow);

  const sentBefore = new Set(simulator.exchanges().map(({ requestId }) => requestId));
  hook.status = 200;
  Object.assign(mailbox, { isDown: false, ids: [] });
  const { exchanges } = await watch(() => shop.pass(OUTAGE));
  const resent = exchanges.filter(
    ({ requestId, method }) => method === 'GET' || sentBefore.has(requestId),
  );
  const unmailed = mailbox.ids.filter((id) => records.events.some((each) => id.includes(each.id)));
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
  const next = { steps, reportsAfterSteps, resent, settled, undelivered, unmailed };
  return { sql, expected: { ...expected, orderSearches, reports, ...next } };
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
