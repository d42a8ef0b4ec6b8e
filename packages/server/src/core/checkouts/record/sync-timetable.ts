import { DAY, HOUR, MINUTE, backOff } from '../../time.js';
import { succeeded } from './balances.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';

// When to read a payment from PayPal with no webhook to prompt it. Webhooks get lost, and no event
// is known for the release of a hold.

/** PayPal can show a case's money later than its end. */
const AFTER_A_CASE = 3 * DAY;

/** Longer than a case or a bank's reversal stays undecided with no change. */
const LONGEST_WATCH = 180 * DAY;

const isReadable = ({ origin }: Checkout): boolean => origin.gateway === 'rest';

/** Database format 2 kept REST's webhooks as notices. This returns the reversals that they announced. */
export function reversalsAnnouncedTo({ notices }: Checkout): string[] {
  return notices.flatMap(({ status, ppref }) => (status === 'reversed' && ppref) || []);
}

/** Whether format 2 worked this record out from the order of its webhooks, which can be wrong. */
export function needsRecheck({ cases, notices }: Checkout): boolean {
  return (
    !cases &&
    notices.some(
      ({ status, state }) =>
        state === 'waiting' || ['disputed', 'reversed', 'refund_pending'].includes(status),
    )
  );
}

function isUndecided(checkout: Checkout): boolean {
  return (
    disputesOf(checkout).some(({ status }) => status === 'open') ||
    succeeded(checkout, 'reversal').some(({ final }) => !final)
  );
}

/** When the first reading after a change is due. `nextSyncAt` gives the later ones. */
export function syncDeadline(checkout: Checkout): number {
  if (!isReadable(checkout)) return Infinity;
  if (checkout.needsSync || needsRecheck(checkout)) return checkout.updatedAt;
  return checkout.cases?.length || isUndecided(checkout) ? checkout.updatedAt + MINUTE : Infinity;
}

export function nextSyncAt(checkout: Checkout, now: number, wasAnswered: boolean): number {
  const { updatedAt } = checkout;
  if (!wasAnswered) return backOff(updatedAt, now, MINUTE, HOUR);
  const isWatched = isUndecided(checkout) || needsRecheck(checkout);
  return now - updatedAt < (isWatched ? LONGEST_WATCH : AFTER_A_CASE)
    ? backOff(updatedAt, now, MINUTE, 12 * HOUR)
    : Infinity;
}
