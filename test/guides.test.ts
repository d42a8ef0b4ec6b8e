import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseEnv } from 'node:util';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  parseSettings,
  settingsFromEnv,
  variableOf,
} from '../packages/server/src/core/settings.js';
import { startSimulator } from '../packages/simulator/src/index.js';
import { openShop, pay } from './browser/journey.fixture.js';
import { merchantStage } from './commands/merchant.fixture.js';
import { buyerOf } from './support/buyer.js';
import { emptyFolder, spawnCommand } from './support/command.js';
import { exampleIn, ROOT } from './support/manual.js';

const commandsIn = (page, text) =>
  exampleIn(page, 'sh', text).trim().replaceAll('npx payflow-checkout ', '').split('\n');

describe('connect your cart', () => {
  const page = 'docs/guides/connect-your-cart.md';

  /** Imports the example from a scratch folder, in which no package is installed. */
  async function importExample() {
    const { resolve } = createRequire(import.meta.url);
    const server = fileURLToPath(new URL('packages/server/src/index.ts', ROOT));
    const code = exampleIn(page, 'js', 'paymentRoutes').replace(/(?<=from )'(.+)'/g, (_, name) =>
      JSON.stringify(name === 'payflow-checkout/server' ? server : resolve(name)),
    );
    const file = join(await emptyFolder(), 'routes.mjs');
    await writeFile(file, code);
    return import(file);
  }

  it('marks a cart paid for its signed order, and not for a cheap item under its reference', async () => {
    const orderSecret = 's'.repeat(32);
    const webhookSecret = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;
    vi.stubEnv('PAYFLOW_ORDER_SECRET', orderSecret).stubEnv(
      'PAYFLOW_WEBHOOK_SECRET',
      webhookSecret,
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    const { paymentRoutes } = await importExample();
    const paid = new Set();
    const app = express().use(
      paymentRoutes({
        findCart: () => ({ id: 'A-1', lines: [{ name: 'Vase', unitPrice: '30.00', quantity: 2 }] }),
        markPaid: (...payment) => paid.add(payment.join(' ')),
      }),
    );
    const server = app.listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    const webhookUrl = `${origin}/hooks/payflow`;
    const visit = await openShop({
      backendOptions: { orderSecret, webhookSecret, webhookUrl, allowedOrigins: [origin] },
    });
    const html = exampleIn(page, 'html', 'order-url');
    app.get('/', (_request, response) =>
      response.send(html.replace('https://shop.example/payflow', visit.backend.url)),
    );

    await buyerOf(visit.backend).buy({ reference: 'A-1' });
    await visit.page.goto(origin);
    await pay(visit, await visit.openPopup());
    await visit.reported('success');

    const deliveries = async () =>
      (await visit.backend.payflow.events.list({ type: 'checkout.paid' })).data
        .flatMap((event) => event.deliveries)
        .filter(({ receiver }) => receiver === 'webhook')
        .map(({ status }) => status);
    await expect.poll(deliveries).toEqual(['delivered', 'delivered']);
    expect(visit.charges()).toEqual(['12.50 USD', '64.00 USD']);
    expect([...paid]).toEqual(['A-1 64.00 USD']);
  });
});

describe('bill again', () => {
  const page = 'docs/guides/bill-again.md';
  const [starter, club] = exampleIn(page, 'html', 'sku=').match(/(?<=sku=")\w+/g);

  async function shopAfterBuying(sku) {
    const catalog = join(await emptyFolder(), 'catalog.csv');
    await writeFile(catalog, exampleIn(page, 'csv', 'agreement'));
    const shop = await merchantStage({ catalog });
    const { id } = await shop.buyer.buy({ items: [{ sku }] });
    await shop.pass();
    return { ...shop, ...(await shop.record(id)) };
  }

  it('charges an agreement once, though the command is run twice', async () => {
    const { run, agreementId, simulator } = await shopAfterBuying(starter);
    const [list, charge] = commandsIn(page, 'charge BAID');
    expect((await run(list)).stdout).toContain(agreementId);
    expect((await run(charge.replace('BAID', agreementId))).code).toBe(0);
    expect((await run(charge.replace('BAID', agreementId))).code).toBe(0);
    expect(simulator.ledger().map(({ amount }) => amount)).toEqual(['20.00', '8.00']);
  });

  it('starts a monthly schedule, and cancels it', async () => {
    const { run, profileId, payflow } = await shopAfterBuying(club);
    const [list, cancel] = commandsIn(page, 'profiles cancel');
    expect(await payflow.profiles.get(profileId)).toMatchObject({
      status: 'active',
      amount: '15.00',
      period: 'monthly',
    });
    expect((await run(list)).stdout).toContain(profileId);
    expect((await run(cancel.replace('ID', profileId))).code).toBe(0);
    expect((await payflow.profiles.get(profileId)).status).toBe('canceled');
  });
});

describe('go live', () => {
  const page = 'docs/guides/go-live.md';
  const settingsIn = (text) => parseEnv(exampleIn(page, 'ini', text));

  it("passes the doctor with the sandbox settings, where the simulator plays PayPal's part", async () => {
    const sandbox = settingsIn('PAYFLOW_ENV=sandbox');
    const { PAYFLOW_PARTNER: partner, PAYFLOW_VENDOR: vendor } = sandbox;
    const simulator = await startSimulator({
      credentials: { partner, vendor, user: vendor, password: sandbox.PAYFLOW_PASSWORD },
    });
    onTestFinished(() => simulator.close());
    const addresses = ['gatewayUrl', 'paypalUrl', 'ipnUrl'].map((name) => [
      variableOf(name),
      simulator.settings[name],
    ]);
    const cwd = await emptyFolder();
    await spawnCommand(['init'], { cwd }).ended;

    const [command] = commandsIn(page, 'doctor');
    const env = { ...sandbox, ...Object.fromEntries(addresses) };
    const doctor = spawnCommand(command.split(' '), { cwd, env });
    const [address] = await doctor.printed(/http\S+token=\S+(?=\s)/);
    simulator.approve(address);
    expect(await doctor.ended).toMatchObject({ code: 0 });
    expect(simulator.ledger().map(({ type, amount }) => `${type} ${amount}`)).toEqual([
      'authorization 1.00',
      'capture 1.00',
      'refund 1.00',
    ]);
  });

  it('gives live settings that the server accepts', () => {
    const settings = parseSettings(settingsFromEnv(settingsIn('PAYFLOW_ENV=live')));
    expect(settings).toMatchObject({ env: 'live', trustProxy: 1 });
  });
});
