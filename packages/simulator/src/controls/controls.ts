import { z } from 'zod';
import type { Ipn } from '../ipn/outbox.js';
import type { ProfileEntry } from '../payflow/recurring/profiles.js';
import type { AgreementEntry } from '../paypal/agreements.js';
import type { Approval, CalledBackApproval } from '../paypal/approval.js';
import type { Balance } from '../paypal/balances.js';
import type { Configuration } from '../paypal/configuration.js';
import type { DisputeEntry } from '../paypal/disputes.js';
import type { LedgerEntry } from '../paypal/ledger.js';
import type { Exchange } from '../traffic/exchanges.js';
import { headersSchema, type Fault, type FaultRule } from '../traffic/faults.js';

export const advanceSchema = z.number().nonnegative();

export const pageHeadersSchema = headersSchema;

/** Not strict, so that a listed IPN fits as it is. */
export const ipnSchema = z.object({
  url: z.url({ protocol: /^https?$/ }),
  fields: z.record(z.string(), z.string()),
});

export const refundAmountSchema = z.string().optional();

export const disputeSchema = z.strictObject({
  hold: z.boolean().default(true),
  amount: z.string().optional(),
});

export const winSchema = z.strictObject({
  caseId: z.string().optional(),
  payout: z.boolean().default(false),
});

export const lossSchema = z.strictObject({
  caseId: z.string().optional(),
  by: z.enum(['chargeback', 'refund']).default('chargeback'),
});

export const captureSchema = z.strictObject({
  amount: z.string().optional(),
  final: z.boolean().default(true),
});

/** What a test can read from the simulator and do to it. */
export interface Controls {
  /** Every accepted transaction, oldest first. */
  ledger: () => LedgerEntry[];
  /** The money of the transactions that carry this CUSTOM, which is a checkout's id. */
  balance: (custom: string) => Balance;
  /** Every case, oldest first. */
  disputes: () => DisputeEntry[];
  agreements: () => AgreementEntry[];
  profiles: () => ProfileEntry[];
  /** The latest 10,000 requests to the gateway, oldest first. */
  exchanges: () => Exchange[];
  /** Approves as the buyer would, and returns the URL that the buyer is sent back to. */
  approve: {
    (tokenOrApprovalUrl: string, approval: CalledBackApproval): Promise<string>;
    (tokenOrApprovalUrl: string, approval?: Approval): string;
  };
  /** Returns the URL that a buyer who cancels is sent back to. */
  cancel: (tokenOrApprovalUrl: string) => string;
  /** Queues a fault, or installs a rule that stays until `clearFaults()`. */
  script: (fault: Fault | FaultRule) => void;
  clearFaults: () => void;
  /** Ends every access token of the REST API. */
  revokeTokens: () => void;
  /** Replaces the extra headers of the approval page. */
  setPageHeaders: (headers: Record<string, string>) => void;
  /** The simulator's time, in milliseconds since 1970. */
  now: () => number;
  advanceClock: (ms: number) => void;
  configure: (configuration: Configuration) => void;
  /** Every IPN and webhook event made so far, oldest first. */
  ipns: () => Ipn[];
  /** Sends a listed IPN again, or a new one that verifies as genuine. Gives the HTTP status. */
  sendIpn: (ipn: Pick<Ipn, 'url' | 'fields'>) => Promise<number>;
  /** Tries every undelivered IPN now, and tells how many remain. */
  flushIpns: () => Promise<number>;
  /** Completes a pending payment: an eCheck, or one under review. */
  clear: (ppref: string) => LedgerEntry;
  /** Fails a pending eCheck. */
  bounce: (ppref: string) => LedgerEntry;
  /** Fails a payment that is under review. */
  rejectReview: (ppref: string) => LedgerEntry;
  /** Captures without the gateway, by default all that remains, and returns the new entry. */
  captureAtPayPal: (ppref: string, options?: z.input<typeof captureSchema>) => LedgerEntry;
  /**
   * Opens a case, by default on all that remains. Returns the reversal that holds the money, or
   * else the payment.
   */
  openDispute: (ppref: string, options?: z.input<typeof disputeSchema>) => LedgerEntry;
  /** Closes a case for the merchant, by default the oldest open one, and returns the payment. */
  winDispute: (ppref: string, options?: z.input<typeof winSchema>) => LedgerEntry;
  /** Closes a case for the buyer, and returns the entry that takes the money back. */
  loseDispute: (ppref: string, options?: z.input<typeof lossSchema>) => LedgerEntry;
  /** Refunds at PayPal, by default all that remains, and returns the new entry. */
  refund: (ppref: string, amount?: string) => LedgerEntry;
  /** Takes back all that remains, with no case opened, and returns the new entry. */
  reverse: (ppref: string) => LedgerEntry;
  /** Undoes a reversal, given its PPREF or the payment's. */
  cancelReversal: (ppref: string) => LedgerEntry;
  /** Lets an open authorization or order lapse. */
  expire: (ppref: string) => LedgerEntry;
  /** Cancels as the buyer would, at PayPal. */
  cancelAgreement: (baid: string) => void;
  /** Cancels a RecurringPayments profile as the subscriber would, at PayPal. */
  cancelProfile: (profileId: string) => void;
  failNextPayment: (profileId: string) => void;
}
