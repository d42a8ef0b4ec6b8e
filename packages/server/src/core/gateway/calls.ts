import type { Currency } from '../money.js';
import type { Address, Intent, Order } from '../orders/order.js';
import type { Schedule } from '../orders/schedule.js';
import type { ShippingOption } from '../orders/shipping-options.js';

// Calls are stored before they are sent, so these shapes only ever gain fields. Amounts are minor units.
// Each holds all that its request is made from, so that a repeat is the same whatever the settings are then.

/** What is bought, as PayPal is told of it. */
export interface Purchase {
  /** Comes back in notifications, which can then be matched even if an answer was lost. */
  checkoutId: string;
  invoiceNumber: string;
  intent: Intent;
  currency: Currency;
  amount: number;
  description: string;
  /** The parts that add up to `amount`. Without it, PayPal is given the total alone. */
  bill?: Pick<Order, 'items' | 'shipping' | 'tax' | 'handling' | 'insurance' | 'discount'>;
  shippingAddress?: Address;
  /** The buyer's note to the merchant. */
  note?: string;
}

/** The earlier transaction that a call acts on. */
export interface Target {
  /** For a message, such as "sale op_123". */
  name: string;
  pnref?: string;
  ppref?: string;
}

interface Money {
  amount: number;
  currency: Currency;
}

type ProfileTerms = Partial<Schedule> & { name?: string };

export type NamedOption = Omit<ShippingOption, 'tax'>;

/** Something that changes money or an agreement at PayPal, and so goes through the journal. */
export type Call =
  | {
      kind: 'pay';
      token: string;
      payerId?: string;
      /** The total on PayPal's side when the approval was read, just before this call. */
      heldAmount?: number;
      /** Set if PayPal holds shipping options: the one picked there, and the one that is paid for. */
      shipping?: { heldOption: string; option: NamedOption };
      purchase: Purchase;
      notifyUrl: string;
      /** The address that the total was worked out for, or that the buyer confirmed. */
      approvedAddress?: Partial<Address>;
    }
  | ({ kind: 'authorize'; target: Target } & Money)
  | ({ kind: 'reauthorize'; target: Target; isPartial?: boolean } & Money)
  | ({ kind: 'capture'; target: Target; final: boolean; note?: string } & Money)
  | { kind: 'void'; target: Target; note?: string }
  | ({ kind: 'refund'; target: Target; note?: string } & Money)
  // `agree` takes the place of `pay` where nothing is bought.
  | { kind: 'agree'; token: string }
  // With `pnref`, it names the call that made the agreement in place of the agreement itself.
  | { kind: 'charge'; agreementId: string; pnref?: string; purchase: Purchase; notifyUrl: string }
  | { kind: 'updateAgreement'; agreementId: string; description?: string; custom?: string }
  | { kind: 'cancelAgreement'; agreementId: string }
  | {
      kind: 'createProfile';
      source: { token?: string } | { agreementId?: string };
      name: string;
      currency: Currency;
      schedule: Schedule & { start: string };
    }
  | { kind: 'modifyProfile'; profileId: string; currency: Currency; changes: ProfileTerms }
  | { kind: 'reactivateProfile'; profileId: string; start: string }
  | { kind: 'cancelProfile'; profileId: string }
  | { kind: 'retryProfilePayment'; profileId: string; paymentNumber: number };

/** A call as database format 1 holds it, in Payflow's own terms. Only that gateway can read one. */
interface Format1Call {
  method: string;
  params: object;
}

export type StoredCall = Call | Format1Call;

/** What is known of a call, by which a gateway can find what became of it. */
export interface Inquiry {
  /** The type of its operation, such as `sale` or `refund`. */
  type: string;
  amount: number;
  /** Whether it acts on an earlier transaction, and that transaction's id. */
  isFollowUp: boolean;
  parentPpref?: string;
  /** What the record already knows: that it is pending, and every PPREF on it. */
  isPending?: boolean;
  knownPprefs?: string[];
  pnref?: string;
  ppref?: string;
  /** Our own reference for the call, used when no answer gave its id. */
  customerReference?: string;
  /** These three describe the call's purchase, if it has one. */
  currency?: Currency;
  invoiceNumber?: string;
  token?: string;
}

/** One attempt to send a stored call. */
export interface Attempt {
  call: StoredCall;
  requestId: string;
  inquiry: Inquiry;
  wasSentBefore: boolean;
}
