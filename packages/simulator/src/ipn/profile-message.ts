import { present, type Fields } from '../fields.js';
import { nextPaymentOf, type Profile, type ProfileEvent } from '../payflow/recurring/profiles.js';
import { describeTransaction, payerFields, trackingFields, type Receiver } from './message.js';

const TXN_TYPES: Record<ProfileEvent['name'], string> = {
  created: 'recurring_payment_profile_created',
  paid: 'recurring_payment',
  skipped: 'recurring_payment_skipped',
  failed: 'recurring_payment_failed',
  suspended: 'recurring_payment_suspended',
  failedTooOften: 'recurring_payment_suspended_due_to_max_failed_payment',
  expired: 'recurring_payment_expired',
  canceled: 'recurring_payment_profile_cancel',
};

const STATUSES: Record<Profile['status'], string> = {
  ACTIVE: 'Active',
  'DEACTIVATED BY MERCHANT': 'Suspended',
  'TOO MANY FAILURES': 'Suspended',
  EXPIRED: 'Expired',
  'PROFILE TERMINATED': 'Cancelled',
};

const PACIFIC = new Intl.DateTimeFormat('en-US', {
  timeZone: 'America/Los_Angeles',
  timeZoneName: 'short',
  hourCycle: 'h23',
  year: 'numeric',
  month: 'short',
  day: '2-digit',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
});

/** Like `16:00:00 Feb 09, 2027 PST`. */
function writeTime(time: number): string {
  const part = Object.fromEntries(
    PACIFIC.formatToParts(time).map(({ type, value }) => [type, value]),
  );
  const clock = [part.hour, part.minute, part.second].join(':');
  return [clock, part.month, `${String(part.day)},`, part.year, part.timeZoneName].join(' ');
}

/** The IPN about a profile that PayPal runs. Only a payment's has a `txn_id` and a `receiver_id`. */
export function describeProfile(profile: Profile, event: ProfileEvent, receiver: Receiver): Fields {
  const { id, status, terms, buyer, description } = profile;
  return present({
    txn_type: TXN_TYPES[event.name],
    recurring_payment_id: id,
    profile_status: STATUSES[status],
    product_name: description,
    amount: terms.AMT,
    amount_per_cycle: terms.AMT,
    currency_code: terms.CURRENCY ?? 'USD',
    next_payment_date: status === 'ACTIVE' ? writeTime(nextPaymentOf(profile)) : 'N/A',
    receiver_email: receiver.email,
    ...payerFields(buyer),
    ...trackingFields(),
    ...(event.name === 'paid' && {
      ...describeTransaction(event.payment, receiver),
      payment_date: writeTime(event.at),
    }),
  });
}
