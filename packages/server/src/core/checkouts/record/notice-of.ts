import type { TransactionNotification } from '../../gateway/notifications.js';
import { unexplained, type Notice } from '../../journal/notice.js';
import { parseSignedAmount } from '../../money.js';
import type { Checkout } from './checkout.js';

/** The news as the checkout keeps it: in minor units, and with what the record held when it came. */
export function noticeOf(
  notification: TransactionNotification,
  { order, operations }: Checkout,
  now: number,
): Notice {
  const { status, ppref, parents, pendingReason, endsHold, dispute, invoiceNumber, agreementId } =
    notification;
  const amount =
    notification.currency === order.currency
      ? parseSignedAmount(notification.amount, order.currency)
      : undefined;
  const needsNoAmount =
    status === 'disputed' ||
    status === 'dispute_closed' ||
    (status === 'canceled_reversal' && !notification.amount && dispute !== undefined);
  if (status === 'other' || (amount === undefined && !needsNoAmount))
    return unexplained(notification, now);
  return {
    status,
    ppref,
    // A payment may name a parent of which we never heard, such as a renewal made at PayPal.
    parentPpref: parents.find((id) => operations.some((each) => each.ppref === id)) ?? parents[0],
    amount: amount ?? 0,
    fee: parseSignedAmount(notification.fee, order.currency),
    pendingReason,
    endsHold,
    dispute,
    agreementId,
    invoiceNumber,
    isProvisional: status === 'canceled_reversal' || status === 'dispute_closed' || undefined,
    summary: notification.summary,
    operationsBefore: operations.length,
    receiverChecked: notification.receiver === 'ours',
    receivedAt: now,
    state: 'waiting',
  };
}
