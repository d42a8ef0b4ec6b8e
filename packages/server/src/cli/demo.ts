import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import express from 'express';
import { startSimulator } from '#simulator';
import type { MerchantAccount } from '../core/merchant-account.js';
import { createPayflowCheckout } from '../index.js';
import { deskLink } from './demo/desk-link.js';
import { listen, originOf, type Listener } from './demo/listen.js';
import { quoteShipping, signSampleOrder } from './demo/orders.js';
import { createShop, offersOn } from './demo/shop.js';

interface Closable {
  close(): Promise<void>;
}

const loopback = '127.0.0.1';
const defaultPort = 3000;
const databaseFile = 'payflow-demo.db';

/** Serves the demo shop, a backend and the simulator, each on an origin of its own. */
export async function runDemo({
  host = loopback,
  port = portFromEnvironment(),
  gateway = 'payflow',
}: { host?: string; port?: number; gateway?: MerchantAccount['gateway'] } = {}): Promise<Closable> {
  const running: Closable[] = [];
  async function start<T extends Closable>(starting: Promise<T>): Promise<T> {
    const part = await starting;
    running.push(part);
    return part;
  }
  async function close(): Promise<void> {
    for (const part of running.splice(0).reverse()) await part.close();
  }

  try {
    const shop = await start(listenForShop(host, port));
    const simulator = await start(startSimulator());
    const backend = await start(listen(loopback, 0));
    const shopUrl = originOf(['0.0.0.0', '::'].includes(host) ? loopback : host, shop.port);
    const backendUrl = `${originOf(loopback, backend.port)}/payflow`;
    const orderSecret = randomBytes(32).toString('hex');
    const deskPassword = randomBytes(32).toString('hex');
    const hasOldOrders = existsSync(databaseFile);

    simulator.configure({ webhookUrl: `${backendUrl}/paypal-events` });
    const payflow = await start(
      createPayflowCheckout({
        ...(gateway === 'rest' ? simulator.restSettings : simulator.settings),
        publicUrl: backendUrl,
        allowedOrigins: [shopUrl, originOf('localhost', shop.port)],
        shopName: 'Low Tide Pottery',
        ...offersOn(gateway),
        openAmounts: 'USD 1.00-500.00',
        orderSecret,
        deskPassword,
        quoteShipping,
        databaseUrl: `file:${databaseFile}`,
        logLevel: 'warn',
      }),
    );
    backend.server.on(
      'request',
      express()
        .get('/open-desk', deskLink(backendUrl, deskPassword))
        .use('/payflow', payflow.router),
    );
    shop.server.on(
      'request',
      createShop({
        backendUrl,
        gateway,
        deskUrl: new URL('/open-desk', backendUrl).href,
        exchanges: () => simulator.exchanges(),
        signedOrder: () => signSampleOrder(orderSecret),
      }),
    );

    console.log(`
The demo shop is open at ${shopUrl}

  Desk        ${shopUrl}/desk (this address signs you in)
  Playground  ${shopUrl}/playground.html
  Backend     ${backendUrl}
  Simulator   ${simulator.url}
  Database    ${resolve(databaseFile)}

No money moves, and PayPal is never contacted. Press Ctrl+C to stop.`);
    if (hasOldOrders) {
      console.log(
        `The simulator has forgotten the orders of earlier runs, so it will not capture or refund them. To start afresh, delete ${databaseFile}.`,
      );
    }
    return { close };
  } catch (error) {
    await close();
    throw error;
  }
}

function portFromEnvironment(): number {
  const { PORT } = process.env;
  if (!PORT) return defaultPort;
  if (/^\d+$/.test(PORT) && Number(PORT) <= 65_535) return Number(PORT);
  throw new Error(`PORT must be a number from 0 to 65535, not "${PORT}".`);
}

async function listenForShop(host: string, port: number): Promise<Listener> {
  try {
    return await listen(host, port);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    if (port === defaultPort) return listen(host, 0);
    throw new Error(`Port ${port} is in use. Choose another, or --port 0 for any free one.`, {
      cause: error,
    });
  }
}
