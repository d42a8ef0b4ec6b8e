import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { createPayflowCheckout } from '../service.js';
import { settingsFromEnv } from '../settings.js';
import type { Environment } from './environment.js';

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
  const payflow = await createPayflowCheckout(settings);
  const app = express().disable('x-powered-by').disable('etag');
  // A proxy may pass the public path on or strip it, so the routes answer both ways.
  const path = new URL(settings.publicUrl).pathname.replace(/\/+$/, '');
  if (path) app.use(path.replace(/[^\w/%.~-]/g, '\\$&'), payflow.router);
  app.use(payflow.router);
  app.use((_request, response) => {
    response.status(404).json({ error: { code: 'not_found', message: 'There is no such route' } });
  });

  const server = app.listen(port, host);
  // Longer than a proxy's usual minute, so that it never reuses a connection as we close it.
  server.keepAliveTimeout = 65_000;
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
  return {
    async close() {
      server.close();
      await payflow.close();
      server.closeAllConnections();
    },
  };
}
