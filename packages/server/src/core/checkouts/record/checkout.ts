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
  /** The total that PayPal's page shows. A shipping quote can change the order's. */
  shownTotal: number;
  /** How many attempts to read the approval have gone unanswered. */
  failedReads?: number;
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
  /** The BAID of the agreement that this checkout made, or was charged on. */
  agreementId?: string;
  profileId?: string;
  /** Taken in the transaction that stores the payment call, and given back if that fails. */
  countedClaims?: CountedClaim[];
  shipped?: { at: number; tracking?: string };
  /** When the merchant was warned that the authorization is about to end. */
  expiryWarnedAt?: number;
}

export type Failure = NonNullable<Checkout['failure']>;

/** Ends a checkout for which no money was taken. */
export function fail(draft: Checkout, code: FailureCode, message?: string): void {
  draft.status = code === 'expired' && draft.status !== 'pending' ? 'expired' : 'failed';
  draft.failure = { code, message };
}
