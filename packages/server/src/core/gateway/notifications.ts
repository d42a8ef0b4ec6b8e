import { DAY } from '../time.js';

/** Notices are stored with these words, so the list only ever grows. */
export type TransactionStatus =
  | 'completed'
  | 'pending'
  | 'denied'
  | 'failed'
  | 'refund_pending'
  | 'refunded'
  | 'voided'
  | 'expired'
  | 'disputed'
  // PayPal holds or takes back the money, and may yet release it.
  | 'reversed'
  | 'canceled_reversal'
  // The case has ended, and no money comes back with this message.
  | 'dispute_closed'
  | 'charged_back'
  // Anything else, which a person has to look at.
  | 'other';

/** PayPal keeps sending a notification for four days, so one can be that far behind another. */
export const LONGEST_DELAY = 4 * DAY;

export interface Dispute {
  id: string;
  type?: string;
  reason?: string;
}

export interface NotificationBase {
  /**
   * `ours` names our account. `unchecked` names one, but we have not been told ours. `unnamed`
   * names none that we can compare, and counts only for an id that we hold.
   */
  receiver: 'ours' | 'unchecked' | 'unnamed';
  /** PayPal's own words for what happened, for a person who has to look it up. */
  summary: string;
  /** The same for every repeat of one message. */
  fingerprint: string;
}

export interface TransactionNotification extends NotificationBase {
  about: 'transaction';
  status: TransactionStatus;
  ppref: string;
  /** The transactions that it acts on, nearest first. */
  parents: string[];
  /** A decimal string with no sign: the status tells which way the money went. */
  amount?: string;
  /** What PayPal kept. It is negative where PayPal gave a fee back. */
  fee?: string;
  currency?: string;
  pendingReason?: string;
  /** Whether nothing is left of the authorization that it draws on. */
  endsHold?: boolean;
  dispute?: Dispute;
  /** As our purchase named them. Anybody who pays the merchant can name the same. */
  checkoutId?: string;
  invoiceNumber?: string;
  agreementId?: string;
  /** Set for a payment that PayPal took on a schedule. */
  profileId?: string;
}

export interface AgreementNotification extends NotificationBase {
  about: 'agreement';
  status: 'created' | 'canceled' | 'other';
  agreementId: string;
}

export interface ProfileNotification extends NotificationBase {
  about: 'profile';
  status:
    | 'created'
    | 'canceled'
    | 'suspended'
    | 'expired'
    | 'payment_skipped'
    | 'payment_failed'
    | 'other';
  profileId: string;
  amount?: string;
}

/** Says only that a payment may have changed. How it stands is then read from PayPal. */
export interface PaymentNotification {
  about: 'payment';
  /** PayPal's ids by which its checkout may be found. */
  pprefs: string[];
  checkoutId?: string;
  transaction?: { kind: 'authorization' | 'capture' | 'refund'; ppref: string };
  /** PayPal shows a reversal as a refund, so the event's type may be all that tells them apart. */
  isReversal?: boolean;
  disputeId?: string;
}

/** A message that PayPal has confirmed as its own. */
export type Notification =
  | PaymentNotification
  | TransactionNotification
  | AgreementNotification
  | ProfileNotification
  | { about: 'nothing_of_ours'; cause: string; ppref?: string };
