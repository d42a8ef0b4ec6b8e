import type { MadeOnAgreement } from '../../billing/agreements/agreement.js';
import type { FailureCode } from '../../gateway/failures.js';
import type { Buyer } from '../../gateway/payer.js';
import type { DisputeOutcome, DisputeState } from '../../gateway/payment-state.js';
import type { Notice } from '../../journal/notice.js';
import type { Address, Intent, Order } from '../../orders/order.js';
import type { PriceSource } from '../../orders/pricing.js';
import type { CheckoutStatus } from './transitions.js';

/** How the buyer came, and where they go afterwards. Every URL is on an allowed origin. */
export interface Journey {
  /** `form` is a redirect from a page with no widget to report the result. */
  mode: 'popup' | 'redirect' | 'form';
  userAction: 'commit' | 'continue';
  /** How the buyer means to pay. It only picks PayPal's first page. */
  funding?: 'paypal' | 'card';
  pageUrl: string;
  successUrl?: string;
  cancelUrl?: string;
  locale?: string;
  /** The widget's own name for the button that was clicked. */
  button?: string;
}

export interface ApprovalSession extends Journey {
  token: string;
  redirectUrl: string;
  expiresAt: number;
  /** The total that PayPal was first given. A shipping quote can change the order's. */
  shownTotal: number;
  /** How many attempts to read the approval have gone unanswered. */
  failedReads?: number;
  /** Set if PayPal's page asks us for shipping. Only the address that PayPal calls holds it. */
  callbackSecret?: string;
  /** Set while the checkout is `processing` only to read its approval. At this time the sweep takes over. */
  readingUntil?: number;
  /**
   * Set while the buyer has done their part, and a rate limit or a crash has kept us from reading
   * the approval. The sweep carries on for them.
   */
  heldBack?: { retryAt: number; confirmation?: Confirmation };
}

/** What the buyer picked in the review step, and the total and approval that they were shown. */
export interface Confirmation {
  shippingOption?: string;
  amount?: string;
  approvalId?: string;
}

/**
 * A `quantity` of something limited. All checkouts together may claim at most `limit` under one
 * `key`.
 */
export interface CountedClaim {
  key: string;
  quantity: number;
  limit: number;
}

/** The stored form of a checkout. Released databases hold it, so fields are only ever added. */
export interface Checkout extends MadeOnAgreement {
  status: CheckoutStatus;
  intent: Intent;
  order: Order;
  /** The order as it was priced, before any shipping quote or rate. */
  unquotedOrder?: Order;
  pricedBy: PriceSource;
  invoiceNumber: string;
  /** Absent when no buyer takes part, as in a charge on a billing agreement. */
  visit?: ApprovalSession;
  buyer?: Buyer;
  shippingAddress?: Partial<Address>;
  /** `message` replaces the code's usual words to the buyer. */
  failure?: { code: FailureCode; message?: string };
  notices: Notice[];
  /** The disputes as they were last read from PayPal, on a gateway that can be asked. */
  cases?: (DisputeState & { heardAt: number })[];
  /** The cases that a person has marked as closed. */
  closedCases?: { id: string; outcome: DisputeOutcome }[];
  /** When we heard that each case had ended, by `keyOfDispute`. */
  casesClosedAt?: Record<string, number>;
  /** A gateway's answer has shown that PayPal has more to tell. */
  needsSync?: boolean;
  /** When it first became `paid`. */
  paidAt?: number;
  /** Whether the buyer accepted the order's agreement, if the gateway reports that. */
  agreementAccepted?: boolean;
  /** The total on PayPal's side when the approval was last read, if the gateway reports it. */
  heldAmount?: number;
  /** The id of the shipping option that was then picked on PayPal's side. */
  heldOption?: string;
  /** The BAID of the agreement that this checkout made, or was charged on. */
  agreementId?: string;
  profileId?: string;
  /** Taken in the transaction that stores the payment call, and given back if that fails. */
  countedClaims?: CountedClaim[];
  shipped?: { at: number; tracking?: string };
  /** When the merchant was warned that the authorization is about to end. */
  expiryWarnedAt?: number;
}

export type Failure = NonNullable<Checkout['failure']> & { isHeldBack?: boolean };

/** A buyer who is held back has nothing left to do, and must not be invited to pay again. */
export function statusForBuyer({ status, visit }: Checkout): CheckoutStatus {
  return visit?.heldBack ? 'processing' : status;
}

/** Ends a checkout for which no money was taken. */
export function fail(draft: Checkout, code: FailureCode, message?: string): void {
  draft.status = code === 'expired' && draft.status !== 'pending' ? 'expired' : 'failed';
  draft.failure = { code, message };
}
