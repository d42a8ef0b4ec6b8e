import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'libsql';
import { sqlitePathOf } from '../../packages/server/src/core/store/database.js';
import { LEASE, SECOND } from '../../packages/server/src/core/time.js';
import { startDatabaseProxy } from '../support/database-proxy.js';

/** Longer than a write waits for the lock, and long enough for every lease to run out. */
const LOCK_HELD = LEASE + 2 * SECOND;

/** A silent connection can be lent for 10 seconds, and its query then takes 10 more to fail. */
const FAILOVER = 30 * SECOND;

async function holdWriteLock(path) {
  const database = new Sqlite(path);
  try {
    database.exec('pragma busy_timeout = 5000; begin immediate');
    await sleep(LOCK_HELD);
    database.exec('rollback');
  } finally {
    database.close();
  }
}

/**
 * The servers' way to a database: its `url`, and a `silence()` that resolves when it has done its
 * harm. Requests that begin `healsIn` milliseconds after that must work.
 */
export async function silenceable(url) {
  const path = sqlitePathOf(url);
  if (path) return { url, silence: () => holdWriteLock(path), healsIn: 0, close: () => undefined };
  return { ...(await startDatabaseProxy(url)), healsIn: FAILOVER };
}
