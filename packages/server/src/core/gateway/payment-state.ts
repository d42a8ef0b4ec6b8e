import type { Currency } from '../money.js';
import type { ReportedResult } from './evidence.js';
import type { Dispute, PaymentNotification } from './notifications.js';

// How one payment stands at PayPal, from a gateway that can be asked. Amounts are minor units.

export type TransactionKind = 'authorization' | 'capture' | 'refund';

export interface TransactionId {
  kind: TransactionKind;
  ppref: string;
}

export interface TransactionState extends TransactionId {
  parentPpref?: string;
  /** `unknown` for a status or an amount that we cannot read. */
  reported: ReportedResult;
  amount: number;
  /** Negative where PayPal gave a fee back. */
  fee?: string;
  /** For a capture or a refund of ours, it ends with the operation's `customerReference`. */
  invoiceId?: string;
  createdAt?: number;
  /** In PayPal's words, for a person who has to look it up. */
  summary: string;
  /** An authorization that has been voided or has expired. */
  hasEnded?: boolean;
  /** A capture that released the rest of its authorization. */
  isFinal?: boolean;
  /** A capture whose money PayPal holds for a dispute. */
  isHeld?: boolean;
  /** How much of a capture has gone back, by refunds and reversals. */
  returned?: 'all' | 'part';
  /** PayPal shows a reversal as a refund. This is set where it also says which it is. */
  isReversal?: boolean;
}

export const DISPUTE_OUTCOMES = ['won', 'lost', 'unknown'] as const;
export type DisputeOutcome = (typeof DISPUTE_OUTCOMES)[number];

/** Records store these, so the shape only gains fields. */
export interface DisputeState extends Dispute {
  /** The disputed capture. */
  ppref: string;
  /** Absent while the case is open. */
  outcome?: DisputeOutcome;
  amount?: number;
  /** What the buyer got back. */
  lostAmount?: number;
  /** The merchant ended it with a refund, so no chargeback belongs to it. */
  isRefunded?: boolean;
  openedAt?: number;
  updatedAt?: number;
}

export interface PaymentQuery {
  /** The order's id. */
  token: string;
  currency: Currency;
  /** Those on record. Any that the order does not list is read by its id. */
  transactions: TransactionId[];
  disputeIds: string[];
  /** What set off this reading, if a notification did. */
  notification?: PaymentNotification;
}

export interface PaymentState {
  /** False once PayPal no longer shows the order. Refunds whose ids we lack are then missing. */
  isOrderListed: boolean;
  /** PayPal does not show the transaction that the notification names yet. */
  isBehind: boolean;
  transactions: TransactionState[];
  disputes: DisputeState[];
  /** Cases that the app has no permission to read. */
  forbiddenDisputeIds: string[];
}
