import { createHash } from 'node:crypto';
import { isId } from '../../ids.js';
import type { Settings } from '../../settings.js';
import type {
  AgreementNotification,
  Notification,
  NotificationBase,
  ProfileNotification,
  TransactionNotification,
  TransactionStatus,
} from '../notifications.js';

type Fields = Partial<Record<string, string>>;

/** What each `payment_status` means when `mc_gross` comes in, and when it goes out. */
const PAYMENT_STATUSES = new Map<
  string,
  [incoming: TransactionStatus, outgoing: TransactionStatus]
>([
  ['completed', ['completed', 'other']],
  ['pending', ['pending', 'refund_pending']],
  // An authorization that has been captured in part.
  ['in_progress', ['pending', 'other']],
  ['denied', ['denied', 'other']],
  ['failed', ['failed', 'other']],
  ['voided', ['voided', 'voided']],
  ['expired', ['expired', 'expired']],
  ['refunded', ['other', 'refunded']],
  ['reversed', ['other', 'reversed']],
  // PayPal sends this whenever a dispute closes. It brings money only if the dispute hold was
  // released.
  ['canceled_reversal', ['canceled_reversal', 'dispute_closed']],
]);

const AGREEMENT_TYPES = new Map<string, AgreementNotification['status']>([
  ['mp_signup', 'created'],
  ['mp_cancel', 'canceled'],
]);

const PROFILE_TYPES = new Map<string, ProfileNotification['status']>([
  ['recurring_payment_profile_created', 'created'],
  ['recurring_payment_profile_cancel', 'canceled'],
  ['recurring_payment_suspended', 'suspended'],
  ['recurring_payment_suspended_due_to_max_failed_payment', 'suspended'],
  ['recurring_payment_expired', 'expired'],
  ['recurring_payment_failed', 'payment_failed'],
  ['recurring_payment_outstanding_payment_failed', 'payment_failed'],
  // An attempt that failed, and that PayPal will make again.
  ['recurring_payment_skipped', 'payment_skipped'],
]);

const normalize = (text = ''): string => text.toLowerCase().replace(/[- ]/g, '_');

const idOf = (text?: string): string | undefined => (text && isId(text) ? text : undefined);

function statusOf({
  txn_type,
  payment_status,
  reason_code,
  mc_gross = '',
}: Fields): TransactionStatus {
  const [type, status] = [normalize(txn_type), normalize(payment_status)];
  if (type === 'new_case') return 'disputed';
  const isOutgoing = mc_gross.startsWith('-');
  if (type === 'adjustment' && status === 'completed') {
    // A lost chargeback is "Completed", and only its sign tells it from a payment.
    const isChargeback = /^(chargeback(_settlement)?)?$/.test(normalize(reason_code));
    return isOutgoing && isChargeback ? 'charged_back' : 'other';
  }
  if (status === 'canceled_reversal' && Number(mc_gross) === 0) return 'dispute_closed';
  return PAYMENT_STATUSES.get(status)?.[isOutgoing ? 1 : 0] ?? 'other';
}

function transactionOf(
  fields: Fields,
  ppref: string,
): Omit<TransactionNotification, keyof NotificationBase> {
  const caseId = idOf(fields.case_id);
  return {
    about: 'transaction',
    status: statusOf(fields),
    ppref,
    parents: [fields.parent_txn_id, fields.auth_id].flatMap((id) => idOf(id) ?? []),
    amount: fields.mc_gross?.replace(/^-/, ''),
    fee: fields.mc_fee,
    currency: fields.mc_currency,
    pendingReason: fields.pending_reason?.toLowerCase(),
    endsHold: normalize(fields.auth_status) === 'completed' || undefined,
    dispute: caseId
      ? { id: caseId, type: fields.case_type, reason: fields.reason_code }
      : undefined,
    checkoutId: fields.custom,
    invoiceNumber: fields.invoice,
    agreementId: idOf(fields.mp_id),
    profileId: idOf(fields.recurring_payment_id),
  };
}

function receiverOf(fields: Fields, ours?: string): NotificationBase['receiver'] | 'another' {
  const named = [fields.receiver_email, fields.receiver_id].flatMap(
    (name) => name?.toLowerCase() ?? [],
  );
  if (named.length === 0) return 'unnamed';
  if (!ours) return 'unchecked';
  if (named.includes(ours.toLowerCase())) return 'ours';
  // Some messages give only the address or only the id, and we may have been told the other.
  return (ours.includes('@') ? fields.receiver_email : fields.receiver_id) ? 'another' : 'unnamed';
}

/** Translates a verified IPN into a `Notification`. */
export function notificationOf(fields: Fields, settings: Settings): Notification {
  const ppref = idOf(fields.txn_id);
  const ignored = (cause: string): Notification => ({ about: 'nothing_of_ours', cause, ppref });
  if (settings.env === 'live' && fields.test_ipn === '1')
    return ignored('it comes from the sandbox');
  const receiver = receiverOf(fields, settings.receiver);
  if (receiver === 'another') return ignored('it names another receiver than PAYFLOW_RECEIVER');

  const { resend, verify_sign, ...stableFields } = fields;
  const { txn_type, payment_status, reason_code, mc_gross, mc_currency } = fields;
  const base = {
    receiver,
    summary: [txn_type, payment_status, reason_code, mc_gross, mc_currency]
      .filter(Boolean)
      .join(' ')
      .slice(0, 200),
    fingerprint: createHash('sha256')
      .update(JSON.stringify(stableFields))
      .digest('hex')
      .slice(0, 16),
  };
  const type = normalize(txn_type);
  const [agreementId, profileId] = [idOf(fields.mp_id), idOf(fields.recurring_payment_id)];
  if (profileId && (PROFILE_TYPES.has(type) || !ppref)) {
    const status = PROFILE_TYPES.get(type) ?? 'other';
    return { ...base, about: 'profile', status, profileId, amount: fields.amount };
  }
  if (agreementId && (AGREEMENT_TYPES.has(type) || !ppref))
    return {
      ...base,
      about: 'agreement',
      status: AGREEMENT_TYPES.get(type) ?? 'other',
      agreementId,
    };
  if (ppref) return { ...base, ...transactionOf(fields, ppref) };
  // With no `txn_id` it matches no operation. File it under its parent transaction, for a person to
  // check.
  const parent = idOf(fields.parent_txn_id) ?? idOf(fields.auth_id);
  if (parent) return { ...base, ...transactionOf(fields, parent), status: 'other' };
  return ignored('it names no transaction, agreement or profile');
}
