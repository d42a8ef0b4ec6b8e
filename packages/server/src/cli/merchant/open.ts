import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { request } from 'undici';
import { dispatcherFor } from '../../core/gateway/egress.js';
import { createLog } from '../../core/log.js';
import { openCore, type Core } from '../../core/open.js';
import { parseSettings, settingsFromEnv, type Settings } from '../../core/settings.js';
import { sqlitePathOf } from '../../core/store/database.js';
import { SECOND } from '../../core/time.js';
import { readEnvironment } from '../environment.js';

const SIMULATOR_TIMEOUT = 5 * SECOND;

/** SQLite would create the file, and an empty list would look like a shop with no payments. */
function checkDatabaseExists(url: string): void {
  const path = sqlitePathOf(url);
  if (path === undefined || existsSync(path)) return;
  throw new Error(
    `There is no database at ${resolve(path)}. Run this in the folder where "serve" runs, or set DATABASE_URL`,
  );
}

/**
 * Opens the server's database with the server's settings. It runs no recovery and delivers no
 * events.
 */
export async function openForCommand(): Promise<Core> {
  const settings = parseSettings(settingsFromEnv(readEnvironment()));
  checkDatabaseExists(settings.databaseUrl);
  const level = ['debug', 'silent'].includes(settings.logLevel) ? settings.logLevel : 'error';
  return openCore(settings, createLog(level, process.stderr));
}

/** Throws if the simulator is not running. A call to it would be stored with an unknown outcome. */
export async function checkSimulator({
  env,
  gatewayUrl,
  proxyUrl,
  hostsSimulator,
}: Settings): Promise<void> {
  if (env !== 'simulator' || !gatewayUrl) return;
  const answer = await request(new URL('control/clock', gatewayUrl), {
    dispatcher: dispatcherFor(proxyUrl, SIMULATOR_TIMEOUT),
    method: 'HEAD',
    signal: AbortSignal.timeout(SIMULATOR_TIMEOUT),
  }).catch(() => undefined);
  // The merchant's own mock gateway may have no /control routes, so any answer from it will do.
  if (hostsSimulator ? answer?.statusCode === 200 : answer) return;
  const cure = hostsSimulator
    ? 'It is part of "payflow-checkout serve": start that, or correct PAYFLOW_PUBLIC_URL'
    : `Start "payflow-checkout simulate", or correct PAYFLOW_GATEWAY_URL${proxyUrl ? ' or PAYFLOW_PROXY_URL' : ''}`;
  throw new Error(`The simulator does not answer at ${gatewayUrl}, so nothing was sent. ${cure}`);
}
