import type { Call } from '../../gateway/calls.js';
import { newOperation, type Operation } from '../../journal/operation.js';
import type { Currency } from '../../money.js';
import type { BillingType } from '../../orders/agreement-terms.js';
import type { Schedule } from '../../orders/schedule.js';
import type { MadeOnAgreement } from '../agreements/agreement.js';
import type { ProfilePayment } from './payments.js';

/** `suspended` has had too many failed payments. `failed` could not be created. */
export const PROFILE_STATUSES = [
  'creating',
  'active',
  'canceled',
  'suspended',
  'expired',
  'failed',
] as const;

export type ProfileStatus = (typeof PROFILE_STATUSES)[number];

/** The stored form of a recurring profile. Released databases hold it, so fields are only ever added. */
export interface Profile extends MadeOnAgreement {
  status: ProfileStatus;
  type: BillingType;
  /** The gateway's id, once it has made the profile. */
  gatewayId?: string;
  name: string;
  currency: Currency;
  schedule: Schedule & { start: string };
  reference?: string;
  checkoutId?: string;
  payments: ProfilePayment[];
  /** Whether the subscriber has canceled it at PayPal, which is for good. */
  isTerminated?: boolean;
  /** The fingerprints of the notifications that have been acted on. */
  heard?: string[];
  nextPayment?: string;
  /** When the gateway last told us its state. */
  checkedAt?: number;
  /** When to ask it next. */
  refreshAt?: number;
}

/** RecurringPayments is made from the checkout's token, and RecurringBilling from the BAID. */
export function creationCall(
  { type, name, currency, schedule, agreementId }: Profile,
  token?: string,
): Call {
  const source = type === 'RecurringPayments' ? { token } : { agreementId };
  return { kind: 'createProfile', source, name, currency, schedule };
}

export function creationOperation(profile: Profile, now: number, token?: string): Operation {
  return newOperation({ type: 'create', amount: 0 }, creationCall(profile, token), now);
}

export function cancelOperation(profileId: string, now: number): Operation {
  return newOperation({ type: 'cancel', amount: 0 }, { kind: 'cancelProfile', profileId }, now);
}
