import { refreshIfDue } from '../billing/profiles/refresh.js';
import { firstIdAt } from '../ids.js';
import type { Sweep } from '../journal/sweep.js';
import { DAY } from '../time.js';
import type { Context } from './context.js';
import { checkoutKind } from './kind.js';

const PURGE_BATCH = 500;

/** Starts what is due on every kind of record. */
export async function sweepAll(context: Context, sweep: Sweep): Promise<void> {
  const { checkouts, agreements, profiles, now } = context;
  await sweep.run(checkouts, (checkout) =>
    checkouts.update(checkout, (draft) => checkouts.kind.nextChange?.(draft, now())?.(draft)),
  );
  await sweep.run(profiles, (profile) => refreshIfDue(context, profile));
  await sweep.run(agreements);
}

/** Deletes the checkouts that buyers left, once they are older than the retention time. */
export async function purgeAbandoned({
  settings,
  store,
  background,
  log,
  now,
}: Context): Promise<void> {
  if (settings.retentionDays === 0) return;
  const before = firstIdAt(checkoutKind.prefix, now() - settings.retentionDays * DAY);
  for (const status of ['expired', 'canceled']) {
    let count;
    do {
      count = await store.purge(status, before, PURGE_BATCH);
      if (count > 0) log.info({ status, count }, 'purged abandoned checkouts');
    } while (count === PURGE_BATCH && !background.stopping.aborted);
  }
}
