import type { Background } from '../background.js';
import type { Agreement } from '../billing/agreements/agreement.js';
import { passOnCancellation } from '../billing/agreements/requests.js';
import { refreshIfDue, type RefreshParts } from '../billing/profiles/refresh.js';
import type { Gateways } from '../gateway/gateways.js';
import { LONGEST_DELAY } from '../gateway/notifications.js';
import { firstIdAt } from '../ids.js';
import type { Repository } from '../journal/repository.js';
import type { Sweep } from '../journal/sweep.js';
import type { Log } from '../log.js';
import type { Settings } from '../settings.js';
import type { RecordStore } from '../store/record-store.js';
import type { Scope } from '../store/scope.js';
import type { UnmatchedStore } from '../store/unmatched-store.js';
import { DAY, type Clock } from '../time.js';
import type { FinishParts } from './finish.js';
import { resumeIfDue } from './held-back.js';
import { checkoutKind } from './kind.js';
import { syncIfDue } from './sync.js';

const PURGE_BATCH = 500;

type SweepParts = RefreshParts &
  FinishParts & {
    agreements: Repository<Agreement>;
    store: RecordStore;
    log: Log;
  };

interface PurgeParts {
  settings: Pick<Settings, 'retentionDays'>;
  store: RecordStore;
  unmatchedNotifications: UnmatchedStore;
  background: Background;
  log: Log;
  now: Clock;
}

/** Starts what is due on every kind of record. */
export async function sweepAll(parts: SweepParts, sweep: Sweep): Promise<void> {
  const { checkouts, agreements, profiles, now } = parts;
  await sweep.run(checkouts, async (checkout) => {
    await passOnCancellation(agreements, checkouts, checkout);
    const latest = await checkouts.update(checkout, (draft) =>
      checkouts.kind.nextChange?.(draft, now())?.(draft),
    );
    await resumeIfDue(parts, latest);
    await syncIfDue(parts, latest);
  });
  await sweep.run(profiles, async (profile) => {
    await passOnCancellation(agreements, profiles, profile);
    await refreshIfDue(parts, profile);
  });
  await sweep.run(agreements);
}

/**
 * Deletes the checkouts that buyers left, once they are older than the retention time. Only this
 * server's own `receivers` are waited for: one that has been removed never takes its events.
 */
export async function purgeAbandoned(
  { settings, store, unmatchedNotifications, background, log, now }: PurgeParts,
  receivers: string[],
): Promise<void> {
  await unmatchedNotifications.purge(now() - LONGEST_DELAY);
  if (settings.retentionDays === 0) return;
  const before = firstIdAt(checkoutKind.prefix, now() - settings.retentionDays * DAY);
  for (const status of ['expired', 'canceled']) {
    let count;
    do {
      count = await store.purge(status, before, receivers, PURGE_BATCH);
      if (count > 0) log.info({ status, count }, 'purged abandoned checkouts');
    } while (count === PURGE_BATCH && !background.stopping.aborted);
  }
}

/**
 * Warns at startup if the database may have records of another environment or account, which this
 * server leaves alone.
 */
export function warnOfOtherAccounts({ env, origins }: Scope, gateways: Gateways, log: Log): void {
  for (const other of new Set(origins.map((origin) => origin.env))) {
    if (other === env) continue;
    log.warn(
      { env, otherEnv: other },
      `this database has also been used with PAYFLOW_ENV=${other}: those records are left alone, and their events are not delivered`,
    );
  }
  const missing = origins.filter(
    (origin) => origin.env === env && origin.account && !gateways.find(origin),
  );
  for (const cause of new Set(missing.map((origin) => gateways.describeMissing(origin))))
    log.warn(`calls on some records will wait, because they may have been made with ${cause}`);
}
