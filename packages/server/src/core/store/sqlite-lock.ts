import { setTimeout as pause } from 'node:timers/promises';
import { SECOND } from '../time.js';

// SQLite's own way to wait for a lock puts the whole thread to sleep. So it is told not to wait, and
// we ask again between turns of the event loop.

/** Far longer than a command holds the lock, and shorter than a lease. */
const LONGEST_WAIT = 5 * SECOND;

export const beforeAskingAgain = (): Promise<void> => pause(5);

/** Whether SQLite gave this result code, or one of its extended forms. */
export function hasCode(error: unknown, code: 'SQLITE_BUSY' | 'SQLITE_READONLY'): boolean {
  return error instanceof Error && 'code' in error && String(error.code).startsWith(code);
}

/** `since` is a reading of `performance.now()`. */
export function isOverdue(since: number): boolean {
  return performance.now() - since >= LONGEST_WAIT;
}

export function lockedError(cause: unknown): Error {
  return new Error(
    `The database is locked: another process has held its write lock for ${LONGEST_WAIT / SECOND} ` +
      'seconds. Look for an open transaction in a program such as sqlite3',
    { cause },
  );
}

/** Repeats `step` until no other connection's lock is in its way. */
export async function whenUnlocked(step: () => unknown): Promise<void> {
  const since = performance.now();
  for (;;) {
    try {
      step();
      return;
    } catch (error) {
      if (!hasCode(error, 'SQLITE_BUSY')) throw error;
      if (isOverdue(since)) throw lockedError(error);
    }
    await beforeAskingAgain();
  }
}
