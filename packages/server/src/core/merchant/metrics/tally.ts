import { CHECKOUT_STATUSES, awaitsBuyer } from '../../checkouts/record/transitions.js';
import type { CheckoutRepository } from '../../checkouts/repository.js';
import type { Gateways } from '../../gateway/gateways.js';
import { CALL_ERRORS, WATCHED_CALLS, watchCalls } from '../../gateway/watch.js';

/** In seconds. The last ones catch a call that ran into the default timeout once, or on every try. */
const BOUNDS = [0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 150, Infinity];

/** The statuses that have an event of their name. */
const OUTCOMES = CHECKOUT_STATUSES.filter(
  (status) => !awaitsBuyer(status) && status !== 'processing',
);

interface CallTally {
  gateway: string;
  call: string;
  seconds: number;
  /** How many calls took no longer than each bound. */
  buckets: { bound: number; count: number }[];
  count: number;
  errors: Record<string, number>;
}

/** What this process has done since it started. Its size is fixed, and every count starts at 0. */
export interface Tally {
  started: number;
  outcomes: Record<string, number>;
  calls: CallTally[];
}

const zeros = (names: readonly string[]): Record<string, number> =>
  Object.fromEntries(names.map((name) => [name, 0]));

function raise(counts: Record<string, number>, name: string): void {
  const count = counts[name];
  if (count !== undefined) counts[name] = count + 1;
}

/** Counts in plain numbers, so that the metrics library need not load before the first scrape. */
export function startTally(checkouts: CheckoutRepository, gateways: Gateways): Tally {
  const tally: Tally = { started: 0, outcomes: zeros(OUTCOMES), calls: [] };

  checkouts.onSaved = (isNew, events) => {
    if (isNew) tally.started += 1;
    for (const { type } of events)
      if (type.startsWith('checkout.')) raise(tally.outcomes, type.slice('checkout.'.length));
  };

  for (const gateway of gateways.all) {
    const calls = WATCHED_CALLS.map((call) => ({
      gateway: gateway.origin.gateway,
      call,
      seconds: 0,
      buckets: BOUNDS.map((bound) => ({ bound, count: 0 })),
      count: 0,
      errors: zeros(CALL_ERRORS),
    }));
    tally.calls.push(...calls);
    watchCalls(gateway, ({ call, seconds, error }) => {
      const counts = calls.find((each) => each.call === call);
      if (!counts) return;
      counts.count += 1;
      counts.seconds += seconds;
      for (const bucket of counts.buckets) if (seconds <= bucket.bound) bucket.count += 1;
      if (error) raise(counts.errors, error);
    });
  }
  return tally;
}
