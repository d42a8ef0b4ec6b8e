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
  // Of an authorization that has been drawn on in part.
  ['in_progress', ['pending', 'other']],
  ['denied', ['denied', 'other']],
  ['failed', ['failed', 'other']],
  ['voided', ['voided', 'voided']],
  ['expired', ['expired', 'expired']],
  ['refunded', ['other', 'refunded']],
  ['reversed', ['other', 'reversed']],
  // It comes whenever a case closes, and brings money only if the hold was released.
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

const wordOf = (text = ''): string => text.toLowerCase().replace(/[- ]/g, '_');

const idOf = (text?: string): string | undefined => (text && isId(text) ? text : undefined);

function statusOf({
  txn_type,
  payment_status,
  reason_code,
  mc_gross = '',
}: Fields): TransactionStatus {
  const [type, status] = [wordOf(txn_type), wordOf(payment_status)];
  if (type === 'new_case') return 'disputed';
  const isOutgoing = mc_gross.startsWith('-');
  if (type === 'adjustment' && status === 'completed') {
    // A lost chargeback is "Completed", and only its sign tells it from a payment.
    const isChargeback = /^(chargeback(_settlement)?)?$/.test(wordOf(reason_code));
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
    endsHold: wordOf(fields.auth_status) === 'completed' || undefined,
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

/** What a verified IPN says, in our words. */
export function notificationOf(fields: Fields, settings: Settings): Notification {
  const ppref = idOf(fields.txn_id);
  const setAside = (cause: string): Notification => ({ about: 'nothing_of_ours', cause, ppref });
  if (settings.env === 'live' && fields.test_ipn === '1')
    return setAside('it comes from the sandbox');
  const receiver = receiverOf(fields, settings.receiver);
  if (receiver === 'another') return setAside('it names another receiver than PAYFLOW_RECEIVER');

  const { resend, verify_sign, ...lasting } = fields;
  const { txn_type, payment_status, reason_code, mc_gross, mc_currency } = fields;
  const news = {
    receiver,
    summary: [txn_type, payment_status, reason_code, mc_gross, mc_currency]
      .filter(Boolean)
      .join(' ')
      .slice(0, 200),
    fingerprint: createHash('sha256').update(JSON.stringify(lasting)).digest('hex').slice(0, 16),
  };
  const type = wordOf(txn_type);
  const [agreementId, profileId] = [idOf(fields.mp_id), idOf(fields.recurring_payment_id)];
  if (profileId && (PROFILE_TYPES.has(type) || !ppref)) {
    const status = PROFILE_TYPES.get(type) ?? 'other';
    return { ...news, about: 'profile', status, profileId, amount: fields.amount };
  }
  if (agreementId && (AGREEMENT_TYPES.has(type) || !ppref))
    return {
      ...news,
      about: 'agreement',
      status: AGREEMENT_TYPES.get(type) ?? 'other',
      agreementId,
    };
  if (ppref) return { ...news, ...transactionOf(fields, ppref) };
  // With no id of its own it fits no operation, but a person can look into the one that it names.
  const parent = idOf(fields.parent_txn_id) ?? idOf(fields.auth_id);
  if (parent) return { ...news, ...transactionOf(fields, parent), status: 'other' };
  return setAside('it names no transaction, agreement or profile');
}
