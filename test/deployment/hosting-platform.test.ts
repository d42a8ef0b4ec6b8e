import { readdir } from 'node:fs/promises';
import { parseEnv } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';
import { buyerOf } from '../support/buyer.js';
import { emptyFolder, freePort, spawnCommand } from '../support/command.js';
import { exampleIn } from '../support/manual.js';

// A server that listens only on 127.0.0.1 does not answer here. Only Linux has the address.
const ANOTHER_ADDRESS = '127.0.0.2';

it.runIf(process.platform === 'linux')(
  "takes a payment in an empty folder, from the manual's variables and a platform's PORT",
  async () => {
    const manual = parseEnv(exampleIn('docs/reference/deployment.md', 'ini', 'HOST='));
    const { PAYFLOW_PARTNER: partner, PAYFLOW_VENDOR: vendor, PAYFLOW_PASSWORD: password } = manual;
    const simulator = await startSimulator({
      credentials: { partner, vendor, user: vendor, password },
    });
    onTestFinished(() => simulator.close());
    const [cwd, port] = [await emptyFolder(), await freePort()];
    const url = `http://${ANOTHER_ADDRESS}:${port}`;
    const env = { ...manual, PORT: port, PAYFLOW_PUBLIC_URL: url, DATABASE_URL: 'file:shop.db' };
    for (const name of ['gatewayUrl', 'paypalUrl', 'ipnUrl'])
      env[variableOf(name)] = simulator.settings[name];

    const server = spawnCommand(['serve'], { cwd, env });
    await server.printed(/Listening/);
    expect((await fetch(`${url}/health`)).status).toBe(200);
    const gift = { amount: '25.00', currency: 'USD', pageUrl: manual.PAYFLOW_ALLOWED_ORIGINS };
    expect(await buyerOf({ url, simulator }).buy(gift)).toMatchObject({ status: 'paid' });
    expect(simulator.ledger()).toMatchObject([{ type: 'sale', amount: '25.00' }]);

    server.child.kill('SIGTERM');
    expect((await server.ended).code).toBe(0);
    // Anything else that it wrote would be lost with the platform's disk.
    expect((await readdir(cwd)).filter((name) => !name.startsWith('shop.db'))).toEqual([]);
  },
);
