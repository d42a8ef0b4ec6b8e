import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { parseSettings, settingsFromEnv } from '../core/settings.js';
import { createPayflowCheckout } from '../index.js';
import type { Environment } from './environment.js';
import { serverFor } from './http-server.js';
import { publishPages } from './pages.js';

export interface Listening {
  host: string;
  port: number;
}

/** Runs the backend by itself. */
export async function serve(
  environment: Environment,
  { host, port }: Listening,
): Promise<{ close(): Promise<void> }> {
  const settings = settingsFromEnv(environment);
  const pages =
    environment.PAYFLOW_PAGES &&
    (await publishPages(environment.PAYFLOW_PAGES, parseSettings(settings)));
  const payflow = await createPayflowCheckout(settings);
  const app = express().disable('x-powered-by').disable('etag');
  // A proxy may pass the public path on or strip it, so the routes answer both ways.
  const path = new URL(settings.publicUrl).pathname.replace(/\/+$/, '');
  if (path) app.use(path.replace(/[^\w/%.~-]/g, '\\$&'), payflow.router);
  app.use(payflow.router);
  if (pages) app.use(pages);
  app.use((_request, response) => {
    response.status(404).json({ error: { code: 'not_found', message: 'There is no such route' } });
  });

  const server = serverFor(app).listen(port, host);
  try {
    await once(server, 'listening');
  } catch (error) {
    await payflow.close();
    throw new Error(
      `Cannot listen on ${host}:${port}: ${(error as Error).message}. Set HOST or PORT`,
      { cause: error },
    );
  }
  const address = `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  console.error(
    `Listening on ${address} (${settings.env}). Buyers reach it as ${settings.publicUrl}`,
  );
  if (pages) console.error(`Your pages are at ${new URL(settings.publicUrl).origin}/`);
  if (settings.deskPassword)
    console.error(`The order desk is at ${settings.publicUrl.replace(/\/+$/, '')}/desk`);
  return {
    async close() {
      server.close();
      await payflow.close();
      server.closeAllConnections();
    },
  };
}
