import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { relative, resolve } from 'node:path';
import express from 'express';
import { createPayflowCheckout } from '../service.js';
import { settingsFromEnv } from '../settings.js';
import { sqlitePathOf } from '../store/database.js';
import type { Environment } from './environment.js';
import { serverFor } from './http-server.js';

export interface Listening {
  host: string;
  port: number;
}

/** Everything in this folder becomes public, so it must not hold the settings or the database. */
function pagesFolder(setting: string, databaseUrl = ''): string {
  const folder = resolve(setting);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`PAYFLOW_PAGES names ${folder}, which is not a folder`);
  const isInside = (path: string): boolean => !relative(folder, path).startsWith('..');
  if (['.', sqlitePathOf(databaseUrl) ?? '.'].some(isInside)) {
    throw new Error(
      'PAYFLOW_PAGES would publish the settings or the database. Give the pages a folder of their own',
    );
  }
  return folder;
}

/** Runs the backend by itself. */
export async function serve(
  environment: Environment,
  { host, port }: Listening,
): Promise<{ close(): Promise<void> }> {
  const settings = settingsFromEnv(environment);
  const pages =
    environment.PAYFLOW_PAGES && pagesFolder(environment.PAYFLOW_PAGES, settings.databaseUrl);
  const payflow = await createPayflowCheckout(settings);
  const app = express().disable('x-powered-by').disable('etag');
  // A proxy may pass the public path on or strip it, so the routes answer both ways.
  const path = new URL(settings.publicUrl).pathname.replace(/\/+$/, '');
  if (path) app.use(path.replace(/[^\w/%.~-]/g, '\\$&'), payflow.router);
  app.use(payflow.router);
  if (pages) app.use(express.static(pages));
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
  return {
    async close() {
      server.close();
      await payflow.close();
      server.closeAllConnections();
    },
  };
}
