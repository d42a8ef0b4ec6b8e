import { lateFailures, newlySucceeded, queued, type Operation } from '../../journal/operation.js';
import type { RecordKind } from '../../journal/record.js';
import type { Schedule } from '../../orders/schedule.js';
import { HOUR } from '../../time.js';
import { cancellationDeadline } from '../agreements/agreement.js';
import { alertsOf } from './alerts.js';
import { movementsOf } from './movements.js';
import { identityOfPayment } from './payments.js';
import { cancelOperation, type Profile } from './profile.js';
import { viewProfile } from './view.js';

/** Scheduled payments run at the gateway about once a day, and we learn of them by asking. */
const REFRESH_INTERVAL = 6 * HOUR;

/** A change that is sent again may reach the gateway after a cancel, and would revive the profile. */
function mayHaveUndoneCancel({ operations }: Profile, change: Operation): boolean {
  const later = operations.slice(operations.indexOf(change) + 1);
  return (
    ['update', 'reactivate'].includes(change.type) && later.some(({ type }) => type === 'cancel')
  );
}

function apply(draft: Profile, { type, changes, profileId }: Operation, now: number): void {
  const { name = draft.name, ...terms } = (changes ?? {}) as Partial<Schedule & { name: string }>;
  draft.name = name;
  draft.schedule = { ...draft.schedule, ...terms };
  if (draft.schedule.period !== 'daily') delete draft.schedule.frequency;
  if (type === 'create') draft.gatewayId = profileId;
  if (type === 'cancel') draft.status = 'canceled';
  if (type === 'reactivate') Object.assign(draft, { status: 'active', isTerminated: undefined });
  // The next payment and the history may have changed with it.
  if (type !== 'create') draft.refreshAt = now;
}

function paymentEvents(before: Profile | undefined, after: Profile): string[] {
  const known = new Set(before?.payments.map(identityOfPayment));
  return after.payments
    .filter((payment) => payment.status !== 'unknown' && !known.has(identityOfPayment(payment)))
    .map(({ status }) => `payment_${status}`);
}

export const profileKind: RecordKind<Profile> = {
  name: 'profile',
  prefix: 'pro',
  table: 'payflow_profiles',
  settle(draft, before, now) {
    for (const operation of newlySucceeded(before, draft)) apply(draft, operation, now);
    const answered = draft.operations.filter(
      ({ call }, index) => !call && before?.operations[index]?.call,
    );
    if (
      draft.gatewayId &&
      answered.some((change) => change.status !== 'failed' && mayHaveUndoneCancel(draft, change))
    ) {
      draft.operations.push(queued(cancelOperation(draft.gatewayId, now)));
    }
    if (draft.status === 'creating' && draft.gatewayId) draft.status = 'active';
    if (draft.status === 'creating' && draft.operations[0]?.status === 'failed')
      draft.status = 'failed';
    if (draft.status === 'active' || draft.status === 'suspended')
      draft.refreshAt ??= now + REFRESH_INTERVAL;
  },
  events(before, after) {
    // A creation that fails has an event of its own.
    const failures = lateFailures(before, after).filter(({ type }) => type !== 'create');
    const events = [...paymentEvents(before, after), ...failures.map(() => 'operation_failed')];
    const was = before?.status ?? 'creating';
    if (was === after.status) return events;
    if (after.status !== 'active') return [...events, after.status];
    return [was === 'creating' ? 'created' : 'reactivated', ...events];
  },
  view: viewProfile,
  alerts: alertsOf,
  movements: movementsOf,
  aliases: ({ gatewayId, agreementId, payments }) => [
    gatewayId,
    agreementId,
    ...payments.map(({ ppref }) => ppref),
  ],
  index: (profile) => ({
    reference: profile.reference,
    deadline: Math.min(profile.refreshAt ?? Infinity, cancellationDeadline(profile)),
  }),
};
