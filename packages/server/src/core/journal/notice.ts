import type { Dispute, NotificationBase, TransactionStatus } from '../gateway/notifications.js';

/**
 * A verified notification from PayPal. They repeat and come in any order, so each is kept on its
 * record, and waits there until the operations give it a meaning.
 */
export interface Notice {
  status: TransactionStatus;
  ppref?: string;
  parentPpref?: string;
  amount: number;
  /** Negative where PayPal gave a fee back. */
  fee?: number;
  pendingReason?: string;
  endsHold?: boolean;
  dispute?: Dispute;
  agreementId?: string;
  invoiceNumber?: string;
  /** Set for a few seconds on a message that closes a case, while a chargeback may still follow. */
  isProvisional?: boolean;
  summary?: string;
  /** Tells a repeat, for a message that nothing else identifies. */
  fingerprint?: string;
  /** How many operations the record held when it came. */
  operationsBefore?: number;
  /** Whether it named our receiver. If not, only an id that the gateway gave us ties it to us. */
  receiverChecked: boolean;
  receivedAt: number;
  /** An `unmatched` one calls for attention. */
  state: 'waiting' | 'unmatched' | 'done';
}

/** A message about a record of ours that we cannot act on. It calls a person at once. */
export function unexplained(
  notification: NotificationBase & { ppref?: string },
  now: number,
): Notice {
  const { ppref, summary, fingerprint, receiver } = notification;
  return {
    status: 'other',
    ppref,
    amount: 0,
    summary,
    fingerprint,
    receiverChecked: receiver === 'ours',
    receivedAt: now,
    state: 'unmatched',
  };
}

function identityOf({
  ppref,
  status,
  amount,
  pendingReason,
  dispute,
  fingerprint,
}: Notice): string {
  const caseId = status === 'disputed' || amount === 0 ? dispute?.id : undefined;
  return JSON.stringify([ppref, status, amount, pendingReason, caseId, fingerprint]);
}

/** Keeps the notice on the record, unless it is a repeat. */
export function addNotice(draft: { notices?: Notice[] }, notice: Notice): void {
  const notices = (draft.notices ??= []);
  if (!notices.some((known) => identityOf(known) === identityOf(notice))) notices.push(notice);
}
