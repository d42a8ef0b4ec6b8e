import type { MadeOnAgreement } from '../../billing/agreements/agreement.js';
import type { FailureCode } from '../../gateway/failures.js';
import type { Buyer } from '../../gateway/gateway.js';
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
  /** How often Get has gone unanswered. */
  failedReads?: number;
}

/** So much of something that all checkouts together may take only `limit` of. */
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
  /** When it first became `paid`. */
  paidAt?: number;
  /** Whether the buyer accepted the order's agreement, where Get says. */
  agreementAccepted?: boolean;
  /** The total that PayPal was last seen to hold for the visit, where the gateway says. */
  heldAmount?: number;
  /** The BAID of the agreement that this checkout made, or was charged on. */
  agreementId?: string;
  profileId?: string;
  /** Taken in the transaction that stores the payment call, and given back if that fails. */
  countedClaims?: CountedClaim[];
  shipped?: { at: number; tracking?: string };
}

export type Failure = NonNullable<Checkout['failure']>;

/** Ends a checkout from which nothing was taken. */
export function fail(draft: Checkout, code: FailureCode, message?: string): void {
  draft.status = code === 'expired' && draft.status !== 'pending' ? 'expired' : 'failed';
  draft.failure = { code, message };
}
