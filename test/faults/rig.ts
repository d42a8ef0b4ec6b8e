import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { request } from 'undici';
import { createLog } from '../../packages/server/src/core/log.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { openDatabase } from '../../packages/server/src/core/store/database.js';
import { createDatabase } from '../support/database.js';
import { payflow } from './payflow.js';
import { ServerProcess } from './server-process.js';
import { silenceable } from './silence.js';
import { catalogFor } from './stock.js';

/**
 * Real server processes on one database, with a simulator and a shop. The shop takes their webhooks,
 * and is their public address, from which it passes PayPal's notifications to one that is up.
 */
export async function createRig({
  engine,
  gateway = payflow,
  serverCount = 1,
  buyers = 100,
  env = {},
} = {}) {
  const simulator = await startSimulator();
  const database = await createDatabase(engine);
  const link = await silenceable(database.url);
  const cwd = await mkdtemp(join(tmpdir(), 'payflow-faults-'));
  await writeFile(join(cwd, 'catalog.csv'), catalogFor(gateway, buyers));
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  const apiKey = randomBytes(32).toString('hex');
  let connection;
  let turn = 0;

  async function takeWebhook(body, headers) {
    const event = new Webhook(secret).verify(body, headers);
    const status = await rig.answerWebhook(event);
    if (status === 200) rig.delivered.push(event);
    return status;
  }

  async function relayIpn(body, headers) {
    if (rig.losesIpn(body.toString())) return 200;
    const kept = Object.entries(headers).filter(([name]) => /^(content-type$|paypal-)/.test(name));
    const relayed = { method: 'POST', body, headers: Object.fromEntries(kept) };
    return (await rig.send(gateway.notificationPath, relayed)).status;
  }

  const shop = createServer(async (incoming, response) => {
    const take = incoming.url === '/webhook' ? takeWebhook : relayIpn;
    response.statusCode = await buffer(incoming)
      .then((body) => take(body, incoming.headers))
      .catch(() => 502);
    response.end();
  });
  await once(shop.listen(0, '127.0.0.1'), 'listening');
  const shopUrl = `http://127.0.0.1:${shop.address().port}`;

  const settings = {
    DATABASE_URL: link.url,
    PAYFLOW_ENV: 'simulator',
    ...gateway.connect(simulator, shopUrl),
    PAYFLOW_PUBLIC_URL: shopUrl,
    PAYFLOW_OPEN_AMOUNTS: 'USD 1.00-2000.00',
    PAYFLOW_INTENTS: 'sale,authorization',
    PAYFLOW_API_KEY: apiKey,
    PAYFLOW_CATALOG: 'catalog.csv',
    PAYFLOW_WEBHOOK_URL: `${shopUrl}/webhook`,
    PAYFLOW_WEBHOOK_SECRET: secret,
    PAYFLOW_RATE_LIMIT: '0',
    PAYFLOW_LOG_LEVEL: 'error',
    ...env,
  };
  const servers = Array.from(
    { length: serverCount },
    () => new ServerProcess({ cwd, env: settings }),
  );

  const rig = {
    simulator,
    gateway,
    servers,
    /** The servers reach the database through this. `select` does not. */
    link,
    /** The events that the shop verified and acknowledged, repeats included. */
    delivered: [],
    authorization: { authorization: `Bearer ${apiKey}` },
    answerWebhook: () => 200,
    losesIpn: () => false,

    start: (options) => Promise.all(servers.map((server) => server.start(options))),
    stop: (signal) => Promise.all(servers.map((server) => server.stop(signal))),

    /** Sends a request to the next server that is up. Of a full URL, the path and query count. */
    async send(address, options) {
      const up = servers.filter((server) => server.url);
      if (up.length === 0) throw new Error('No server is up');
      const { pathname, search } = new URL(address, shopUrl);
      const answer = await request(up[turn++ % up.length].url + pathname + search, options);
      return { status: answer.statusCode, headers: answer.headers, text: await answer.body.text() };
    },

    requestCheckout: (fields) =>
      rig.send('/checkouts', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ pageUrl: shopUrl, ...fields }),
      }),

    async startCheckout(fields) {
      const { status, text } = await rig.requestCheckout(fields);
      if (status !== 201) throw new Error(`Could not start a checkout: ${status} ${text}`);
      return JSON.parse(text);
    },

    /** Calls a merchant route. With a `body` it posts, under the idempotency `key`. */
    async admin(path, { body, key } = {}) {
      const { status, text } = await rig.send(`/admin${path}`, {
        method: body ? 'POST' : 'GET',
        headers: {
          ...rig.authorization,
          ...(body && { 'content-type': 'application/json', 'idempotency-key': key }),
        },
        body: JSON.stringify(body),
      });
      return { status, body: JSON.parse(text) };
    },

    /** Reads the database itself, so that no server's account of it is taken on trust. */
    async select(table, narrow = (query) => query) {
      connection ??= openDatabase(database.url, createLog('error'));
      return narrow((await connection).queries.selectFrom(table).selectAll()).execute();
    },
    checkouts: async () =>
      (await rig.select('payflow_checkouts')).map((row) => JSON.parse(row.data)),

    async close() {
      await rig.stop('SIGKILL');
      shop.close().closeAllConnections();
      await simulator.close();
      await link.close();
      await (await connection)?.close();
      await database.drop();
      await rm(cwd, { recursive: true, force: true });
    },
  };
  return rig;
}
