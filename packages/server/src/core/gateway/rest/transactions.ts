import type { Inquiry } from '../calls.js';
import { acceptedResult, type Answer } from '../evidence.js';
import type { TransactionNotification, TransactionStatus } from '../notifications.js';
import { isAmount, type Transaction, type TransactionKind } from './resources.js';

type Standing = 'done' | 'pending' | 'refused';

/** Any other status is unknown. A payment that was refunded or voided later did go through. */
const STANDINGS: Record<TransactionKind, Partial<Record<string, Standing>>> = {
  captures: {
    COMPLETED: 'done',
    PARTIALLY_REFUNDED: 'done',
    REFUNDED: 'done',
    PENDING: 'pending',
    DECLINED: 'refused',
    FAILED: 'refused',
  },
  authorizations: {
    CREATED: 'done',
    PARTIALLY_CAPTURED: 'done',
    CAPTURED: 'done',
    VOIDED: 'done',
    EXPIRED: 'done',
    PENDING: 'pending',
    DENIED: 'refused',
  },
  refunds: { COMPLETED: 'done', PENDING: 'pending', FAILED: 'refused', CANCELLED: 'refused' },
};

const NEWS: Record<TransactionKind, Record<Standing, TransactionStatus>> = {
  captures: { done: 'completed', pending: 'pending', refused: 'denied' },
  // A hold that is in place is "pending", for the reason "authorization".
  authorizations: { done: 'pending', pending: 'pending', refused: 'denied' },
  refunds: { done: 'refunded', pending: 'refund_pending', refused: 'failed' },
};

const isEndedHold = ({ status }: Transaction): boolean =>
  status === 'VOIDED' || status === 'EXPIRED';

/** In the words that records have for Payflow's payments. */
function pendingReasonOf({ status_details: details }: Transaction): string {
  return details?.reason === 'PENDING_REVIEW'
    ? 'paymentreview'
    : (details?.reason?.toLowerCase() ?? 'other');
}

/** A declined capture can show a fee, which nobody pays. */
function feeOf(kind: TransactionKind, transaction: Transaction): string | undefined {
  if (STANDINGS[kind][transaction.status] !== 'done') return undefined;
  const returned = transaction.seller_payable_breakdown?.paypal_fee?.value;
  if (returned) return Number(returned) > 0 ? `-${returned}` : undefined;
  return transaction.seller_receivable_breakdown?.paypal_fee?.value;
}

/** What a transaction says of the call that made it. An order's own status says nothing. */
export function findingIn(
  kind: TransactionKind,
  transaction: Transaction,
  expected: Inquiry,
): Answer {
  const { id, status, amount } = transaction;
  const details = { ppref: id, fee: feeOf(kind, transaction) };
  const standing = STANDINGS[kind][status];
  const words = {
    message: [status, transaction.status_details?.reason].filter(Boolean).join(': '),
  };
  // A hold that ends while it is pending was never of any use.
  if (standing === 'refused' || (expected.isPending && isEndedHold(transaction)))
    return { reported: { outcome: 'refused', failure: 'declined' }, details, words };
  if (!standing || !amount) return { reported: { outcome: 'unknown' }, details, words };
  if (!expected.currency || !isAmount(amount, expected.amount, expected.currency)) {
    const message = `PayPal's amount, ${amount.value} ${amount.currency_code}, is not the one that was asked for`;
    return { reported: { outcome: 'unknown' }, details, words: { message } };
  }
  return {
    reported: acceptedResult(standing === 'pending' ? pendingReasonOf(transaction) : undefined),
    details,
    notifications:
      kind === 'authorizations' && isEndedHold(transaction)
        ? [newsOf(kind, transaction)]
        : undefined,
  };
}

/** A transaction as it stands, as news for its record. It was read with our own login, so it is ours. */
export function newsOf(kind: TransactionKind, transaction: Transaction): TransactionNotification {
  const { id, status, amount, links, invoice_id: invoice } = transaction;
  const standing = STANDINGS[kind][status];
  const isHold = kind === 'authorizations';
  const heldReason = isHold && standing === 'done' ? 'authorization' : undefined;
  return {
    about: 'transaction',
    status:
      isHold && isEndedHold(transaction) ? 'voided' : standing ? NEWS[kind][standing] : 'other',
    ppref: id,
    parents: links.flatMap(
      ({ rel, href }) =>
        (rel === 'up' && /\/(?:captures|authorizations)\/([\w-]+)$/.exec(href)?.[1]) || [],
    ),
    amount: amount?.value.replace(/^-/, ''),
    currency: amount?.currency_code,
    fee: feeOf(kind, transaction),
    pendingReason: standing === 'pending' ? pendingReasonOf(transaction) : heldReason,
    endsHold: transaction.final_capture || undefined,
    checkoutId: transaction.custom_id,
    invoiceNumber: invoice,
    callName: isHold ? undefined : (invoice ?? ''),
    receiver: 'ours',
    summary: [kind, status, amount?.value, amount?.currency_code].filter(Boolean).join(' '),
    fingerprint: `${id} ${status}`,
  };
}
