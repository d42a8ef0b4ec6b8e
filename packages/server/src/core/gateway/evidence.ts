import type { FailureCode } from './failures.js';
import type { TransactionNotification } from './notifications.js';

export type ReportedResult =
  | { outcome: 'done' }
  | { outcome: 'pending'; reason: string }
  | { outcome: 'refused'; failure: FailureCode }
  | { outcome: 'unknown' };

/** The pending reason while the gateway's own fraud filters hold a payment. */
export const FRAUD_REVIEW = 'fraud_review';

/** The pending reason when the gateway has accepted a payment, but PayPal has not said that it cleared. */
export const UNCONFIRMED = 'unconfirmed';

/** What PayPal and the gateway call a transaction that exists, and what it made and cost. */
export interface TransactionDetails {
  pnref?: string;
  ppref?: string;
  fee?: string;
  agreementId?: string;
  profileId?: string;
}

/** What somebody says became of a call. `journal/evidence.ts` decides what that proves. */
export interface Evidence {
  reported: ReportedResult;
  details?: TransactionDetails;
  /** What else was seen to have happened to the same purchase. */
  notifications?: TransactionNotification[];
  /** The kind of hold that this source cannot see, and whose end it therefore cannot report. */
  blindTo?: 'paypal_holds' | 'fraud_review';
}

/** The gateway's own words, for the merchant. */
export interface GatewayMessage {
  result?: number;
  paypalCode?: number;
  message: string;
}

/** What came of one sending. */
export interface Answer extends Evidence {
  /** Whether nothing was heard of the call itself, so that it should be sent again. */
  isSilent?: boolean;
  /** Missing for an approval. */
  words?: GatewayMessage;
  correlationId?: string;
  /** The gateway's id of a sending that did not clearly go through. An inquiry can ask about it. */
  attemptPnref?: string;
  /**
   * Set when this answer is not a replay of the first sending's. After `unchecked` the call may have
   * taken effect twice. After `not_replayed` it took effect once at most, but not necessarily now.
   */
  repeat?: 'unchecked' | 'not_replayed';
}

/**
 * An answer means less if another sending may have reached the gateway. Another process can make
 * one while this one is under way, so only the record can tell which reading applies.
 */
export interface Readings {
  ifOnlySending: Answer;
  ifRepeated: Answer;
}

export function acceptedResult(pendingReason?: string): ReportedResult {
  return pendingReason ? { outcome: 'pending', reason: pendingReason } : { outcome: 'done' };
}
