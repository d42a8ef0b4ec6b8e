import { passOnCancellation } from '../billing/agreements/requests.js';
import { refreshIfDue } from '../billing/profiles/refresh.js';
import { LONGEST_DELAY } from '../gateway/notifications.js';
import { firstIdAt } from '../ids.js';
import type { Sweep } from '../journal/sweep.js';
import { DAY } from '../time.js';
import type { Context } from './context.js';
import { checkoutKind } from './kind.js';

const PURGE_BATCH = 500;

/** Starts what is due on every kind of record. */
export async function sweepAll(context: Context, sweep: Sweep): Promise<void> {
  const { checkouts, agreements, profiles, now } = context;
  await sweep.run(checkouts, async (checkout) => {
    await passOnCancellation(context, checkouts, checkout);
    await checkouts.update(checkout, (draft) => checkouts.kind.nextChange?.(draft, now())?.(draft));
  });
  await sweep.run(profiles, async (profile) => {
    await passOnCancellation(context, profiles, profile);
    await refreshIfDue(context, profile);
  });
  await sweep.run(agreements);
}

/**
 * Deletes the checkouts that buyers left, once they are older than the retention time. Only this
 * server's own `receivers` are waited for: one that has been removed never takes its events.
 */
export async function purgeAbandoned(
  { settings, store, strays, background, log, now }: Context,
  receivers: string[],
): Promise<void> {
  await strays.purge(now() - LONGEST_DELAY);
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

/** Says at the start that the database may hold records which this server will leave alone. */
export function reportOtherOrigins({ store, logins, log }: Context): void {
  const { env, origins } = store.scope;
  for (const other of new Set(origins.map((origin) => origin.env))) {
    if (other === env) continue;
    log.warn(
      { env, otherEnv: other },
      `this database has also been used with PAYFLOW_ENV=${other}: those records are left alone, and their events are not delivered`,
    );
  }
  const missing = origins.filter(
    (origin) => origin.env === env && origin.account && !logins.find(origin),
  );
  for (const cause of new Set(missing.map((origin) => logins.describeMissing(origin))))
    log.warn(`calls on some records will wait, because they may have been made with ${cause}`);
}
