import type { MerchantAccount } from '../merchant-account.js';
import type { Currency } from '../money.js';
import type { AgreementTerms } from '../orders/agreement-terms.js';
import type { Intent } from '../orders/order.js';
import type { Offer } from '../orders/pricing.js';
import type { Attempt, Call, Inquiry, Purchase, StoredCall } from './calls.js';
import type { Evidence, Readings } from './evidence.js';
import type { FailureCode } from './failures.js';
import type { Notification } from './notifications.js';
import type { Payer } from './payer.js';
import type { PaymentQuery, PaymentState } from './payment-state.js';

/** Fields to add to the log lines about a call, such as `{ checkoutId }`. */
export type LogFields = Record<string, string>;

export interface FailedReply {
  /**
   * `unsendable` means that nothing was sent, because the gateway cannot accept something in the
   * request.
   */
  outcome: 'refused' | 'unanswered' | 'unsendable';
  failure: FailureCode;
  /** A rate limit kept the request from running, and will end by itself. */
  isHeldBack?: boolean;
  /** For the merchant, and not for the buyer. */
  message: string;
}

/** The reply to a request that moves no money. */
export type Reply<T> = ({ outcome: 'done' } & T) | FailedReply;

/** The most shipping options that PayPal's page can show. */
export const MAX_CALLBACK_OPTIONS = 10;

export interface SessionRequest {
  purchase: Purchase;
  returnUrl: string;
  cancelUrl: string;
  /** Under `commit`, PayPal's button reads "Pay Now". */
  userAction: 'commit' | 'continue';
  /** Under `card`, PayPal shows its card form first, on a gateway that can ask for that. */
  funding?: 'paypal' | 'card';
  /** Whether PayPal asks for an address. One in the purchase is shown whatever this says. */
  shipping: 'ask' | 'hidden' | 'confirmed';
  /** The most that the total can reach in the review step, where that is known. */
  highestAmount?: number;
  /** Where PayPal's page asks for shipping and tax. Only REST takes it. */
  callbackUrl?: string;
  email?: string;
  /** A language tag. */
  locale?: string;
  agreement?: Omit<AgreementTerms, 'schedule'>;
}

export interface CreatedSession {
  /** PayPal's id of the approval session, which comes back with the buyer. */
  token: string;
  redirectUrl: string;
  /** For how many milliseconds the buyer's approval can be used. */
  lifetime: number;
}

export interface ApprovalQuery {
  /** The payment is likely to follow at once, so the gateway may get ready for it. */
  paysNext?: boolean;
  token: string;
  intent: Intent;
  /** The total that the session was created with. */
  amount: number;
  currency: Currency;
}

export interface ApprovalDetails extends Payer {
  agreementAccepted?: boolean;
  /**
   * The total on PayPal's side, from a gateway that charges that total rather than one sent with
   * the payment.
   */
  heldAmount?: number;
  /** The id of the shipping option picked on PayPal's page. */
  heldOption?: string;
}

export interface AgreementState {
  canceled?: boolean;
  description?: string;
  custom?: string;
}

export interface ScheduledPayment {
  /** From 1. */
  number: number;
  status: 'succeeded' | 'failed' | 'unknown';
  result: number;
  pnref?: string;
  amount?: string;
  time?: string;
}

export interface ProfileState {
  /** Missing for a status that we do not know. */
  status?: 'active' | 'canceled' | 'suspended' | 'expired';
  nextPayment?: string;
  /** Missing where the gateway keeps no history, or would not give it. */
  payments?: ScheduledPayment[];
}

export interface RepeatRule {
  /** For how many milliseconds a repeat under the same request id is sure not to run again. */
  safeFor: number;
  /** Whether it can take effect only once under any id, as a buyer's approval pays only once. */
  runsOnce: boolean;
}

export interface RawNotification {
  body: Uint8Array;
  headers: Record<string, string | string[] | undefined>;
}

export interface NotificationReader {
  /** Returns undefined if PayPal's verification fails. Rejects if PayPal cannot be reached. */
  readNotifications(raw: RawNotification): Promise<Notification[] | undefined>;
}

/**
 * A way to reach PayPal. Result numbers, field names and message formats stay behind it. No method
 * rejects for anything that PayPal or the network does, except the two that say so.
 */
export interface Gateway extends NotificationReader {
  readonly origin: MerchantAccount;

  /** Why this gateway cannot make such a sale, if it cannot. */
  whyUnsellable?(offer: Offer): string | undefined;
  /** Asks PayPal for a page on which the buyer can approve the purchase. It moves no money. */
  createSession(request: SessionRequest, logFields: LogFields): Promise<Reply<CreatedSession>>;
  readApproval(query: ApprovalQuery, logFields: LogFields): Promise<Reply<ApprovalDetails>>;

  /** Why the call cannot be made, if it cannot. Ask before storing it. */
  whyUnsupported(call: Call): string | undefined;
  /** Only the journal calls this, and only with what is stored already. */
  send(attempt: Attempt, logFields: LogFields): Promise<Readings>;
  repeatRuleOf(call: StoredCall): RepeatRule;
  /** Looks up a call's outcome. Returns undefined if the gateway cannot tell. */
  inquire(inquiry: Inquiry, logFields: LogFields): Promise<Evidence | undefined>;

  /**
   * Reads how a payment stands, on a gateway that can be asked. Like `readNotifications`, it rejects
   * if PayPal cannot be reached.
   */
  readPayment?(query: PaymentQuery, logFields: LogFields): Promise<PaymentState>;

  /** Only a gateway that supports agreements and profiles has these two. */
  readAgreement?(agreementId: string, logFields: LogFields): Promise<Reply<AgreementState>>;
  readProfile?(profileId: string, logFields: LogFields): Promise<Reply<ProfileState>>;

  /** Waits for the calls under way. */
  close(): Promise<void>;
}
