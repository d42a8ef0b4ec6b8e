import type { FailureCode } from './failures.js';
import type { Payer } from './payer.js';

export type ReportedResult =
  | { outcome: 'done' }
  | { outcome: 'pending'; reason: string }
  | { outcome: 'refused'; failure: FailureCode }
  | { outcome: 'unknown' };

/** The pending reason while the gateway's own fraud filters hold a payment. */
export const FRAUD_REVIEW = 'fraud_review';

/** The pending reason when the gateway has accepted a payment, but PayPal has not said that it cleared. */
export const UNCONFIRMED = 'unconfirmed';

/** A transaction's ids and fee, and the agreement or profile that it created. */
interface TransactionDetails {
  pnref?: string;
  ppref?: string;
  fee?: string;
  agreementId?: string;
  profileId?: string;
}

/**
 * A report of a call's outcome, from an answer, an inquiry, a notification or a person.
 * `journal/evidence.ts` decides what it proves.
 */
export interface Evidence {
  reported: ReportedResult;
  details?: TransactionDetails;
  /** Who made the payment, from a gateway whose payment call cannot name the payer. */
  payer?: Payer;
  /** More may have happened to the payment at PayPal than this tells, such as a refund. */
  hasChangedSince?: boolean;
  /**
   * What this source cannot see: PayPal keeping a payment pending, or the gateway's fraud review.
   * So it cannot report that one has ended.
   */
  blindTo?: 'paypal_holds' | 'fraud_review';
}

/** The gateway's own message and codes, for the merchant. */
export interface GatewayMessage {
  result?: number;
  paypalCode?: number;
  message: string;
}

/** The result of one attempt. */
export interface Answer extends Evidence {
  /** True if the attempt told us nothing about the call, so that it should be sent again. */
  isSilent?: boolean;
  /** Missing for an approval. */
  gatewayMessage?: GatewayMessage;
  correlationId?: string;
  /** The PNREF of an attempt that did not clearly succeed, for a later inquiry. */
  attemptPnref?: string;
  /**
   * Set when this answer is not a replay of the first attempt's. After `unchecked` the call may
   * have taken effect twice. After `not_replayed` it took effect once at most, but not necessarily
   * now.
   */
  repeat?: 'unchecked' | 'not_replayed';
}

/**
 * One answer, read two ways: a refusal proves less if another attempt may have reached the gateway.
 * Another process can make one while this one is under way, so the journal chooses when it stores
 * the answer.
 */
export interface Readings {
  ifOnlyAttempt: Answer;
  ifRepeated: Answer;
}

export function acceptedResult(pendingReason?: string): ReportedResult {
  return pendingReason ? { outcome: 'pending', reason: pendingReason } : { outcome: 'done' };
}
