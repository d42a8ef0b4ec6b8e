import { parseSignedAmount } from '../../money.js';
import type { Movement } from '../../store/movement-store.js';
import { identityOfPayment, type ProfilePayment } from './payments.js';
import type { Profile } from './profile.js';

/** The gateway writes a time as `10-Nov-26 04:47PM`, with no zone, so only its day is taken. */
function dayOf({ time = '' }: ProfilePayment): number | undefined {
  const day = Date.parse(`${time.replace(/ .*/, '').replace(/-(\d\d)$/, '-20$1')} 12:00 UTC`);
  return time && Number.isFinite(day) ? day : undefined;
}

/**
 * Returns the scheduled payments that this change adds or removes. Without `now`, each is dated by
 * its own day.
 */
export function movementsOf(before: Profile | undefined, after: Profile, now?: number): Movement[] {
  const { id, currency, schedule, origin, updatedAt } = after;
  const paidOnlyIn = (
    one: Profile | undefined,
    other: Profile | undefined,
    sign: number,
  ): Movement[] => {
    const known = new Set(other?.payments.map(identityOfPayment));
    return (one?.payments ?? [])
      .filter((payment) => payment.status === 'succeeded' && !known.has(identityOfPayment(payment)))
      .map((payment) => ({
        record_id: id,
        source: identityOfPayment(payment),
        env: origin.isAdopted ? null : origin.env,
        at: now ?? dayOf(payment) ?? updatedAt,
        type: 'subscription',
        currency,
        gross: sign * (parseSignedAmount(payment.amount, currency) ?? schedule.amount),
        fee: 0,
      }));
  };
  return [...paidOnlyIn(before, after, -1), ...paidOnlyIn(after, before, 1)].filter(
    ({ gross }) => gross,
  );
}
