import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import express from 'express';
import { openService } from '../../packages/server/src/service.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { GATEWAY } from './gateway.js';
import { createMigratedDatabase } from './migrated-database.js';

export const CATALOG = fileURLToPath(new URL('catalog.csv', import.meta.url));

/**
 * The real backend, mounted in an Express app on a free port, with a simulator and a database of its
 * own unless it is given them. It runs on the simulator's clock.
 */
export async function startBackend({
  middleware = [],
  path = '/payflow',
  simulator: shared,
  sweeping = true,
  gateway = GATEWAY,
  ...options
} = {}) {
  const simulator = shared ?? (await startSimulator());
  const database = options.databaseUrl ? undefined : await createMigratedDatabase();
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}${path}`;

  if (gateway === 'rest') simulator.configure({ webhookUrl: `${url}/paypal-events` });
  const logs = [];
  const events = [];
  const settings = {
    ...(gateway === 'rest' ? simulator.restSettings : simulator.settings),
    publicUrl: url,
    catalog: CATALOG,
    openAmounts: 'USD 1.00-500.00',
    rateLimit: 0,
    databaseUrl: database?.url,
    onEvent: (event) => void events.push(event),
    ...options,
  };
  const payflow = await openService(settings, {
    now: simulator.now,
    logTo: { write: (line) => logs.push(JSON.parse(line)) },
  });
  if (sweeping) payflow.keepSweeping();
  app.use(path || '/', ...middleware, payflow.router);

  return {
    url,
    simulator,
    payflow,
    logs,
    events,
    databaseUrl: settings.databaseUrl,
    async close() {
      // First, so that a call that a test still holds there ends.
      if (!shared) await simulator.close();
      server.close();
      server.closeAllConnections();
      await payflow.close();
      await database?.drop();
    },
  };
}
