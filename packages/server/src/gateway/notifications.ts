export const TRANSACTION_NEWS = [
  'completed',
  'pending',
  'denied',
  'failed',
  'refunded',
  'reversed',
  'canceled_reversal',
  'voided',
  'expired',
] as const;

export interface TransactionNews {
  about: 'transaction';
  status: (typeof TRANSACTION_NEWS)[number];
  ppref: string;
  /** The transactions that it acts on, nearest first. */
  parents: string[];
  /** A decimal string. */
  amount: string;
  currency: string;
  pendingReason?: string;
  /** As our purchase named them. Anybody who pays the merchant can name the same. */
  checkoutId?: string;
  invoiceNumber?: string;
  agreementId?: string;
  /** Whether it is known to be for our account. */
  receiverChecked: boolean;
}

/** A message that PayPal has confirmed as its own. */
export type Notification =
  | TransactionNews
  | { about: 'canceled_agreement'; agreementId: string }
  | { about: 'nothing_of_ours'; cause: string; ppref?: string };
