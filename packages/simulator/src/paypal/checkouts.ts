import { ControlError } from '../control-error.js';
import {
  DEFAULT_BUYER,
  REST_PAYER_ID,
  type Approval,
  type Buyer,
  type Outcome,
} from './approval.js';
import { newPpref, newToken } from './ids.js';
import type { Intent } from './ledger.js';
import type { Address, Order } from './order.js';

const TOKEN_LIFE_MS = 3 * 60 * 60 * 1000;

/** What the merchant asked for when it opened the checkout, in no gateway's field names. */
export interface Terms {
  /** Absent on Payflow. */
  gateway?: 'rest';
  type: Intent;
  order: Order;
  maxAmount?: bigint;
  returnUrl: string;
  cancelUrl: string;
  custom?: string;
  invoiceNumber?: string;
  /** Fills in the buyer's login. */
  email?: string;
  /** For the payment's notifications, unless the call that pays names another. */
  notifyUrl?: string;
  /** Whose address the order goes to. */
  shipping: 'buyer' | 'order' | 'none';
  instantOnly: boolean;
  /** Whether the button says Pay Now, whatever the link says. */
  payNow?: boolean;
  /** Whether the page opens on the card form, for a buyer with no account. */
  cardFirst?: boolean;
  asksForNote: boolean;
  asksForBillingAddress: boolean;
  /** The later payments that the buyer is asked to agree to. */
  billing?: { type: string; description?: string; custom?: string };
}

export interface Checkout {
  readonly token: string;
  readonly expiresAt: number;
  terms: Terms;
  state:
    | { name: 'waiting' | 'funding-failed' }
    | { name: 'approved' | 'paid'; buyer: Buyer; outcome: Outcome; approvedTotal: bigint };
}

/** The tokens that Set has issued, and what the buyer does with them. */
export class Checkouts {
  readonly #byToken = new Map<string, Checkout>();

  constructor(
    private readonly now: () => number,
    private readonly onApproval: (checkout: Checkout) => void,
  ) {}

  open(terms: Terms): Checkout {
    const expiresAt = this.now() + TOKEN_LIFE_MS;
    const token = terms.gateway === 'rest' ? newPpref() : newToken();
    const checkout: Checkout = { token, expiresAt, terms, state: { name: 'waiting' } };
    this.#byToken.set(checkout.token, checkout);
    return checkout;
  }

  find(token: string): Checkout | undefined {
    return this.#byToken.get(token);
  }

  findOnPayflow(token: string): Checkout | undefined {
    const checkout = this.find(token);
    return checkout?.terms.gateway ? undefined : checkout;
  }

  hasExpired(checkout: Checkout): boolean {
    return this.now() >= checkout.expiresAt;
  }

  /** The checkout, provided that a buyer can still approve it. */
  approvable(token: string): Checkout {
    const checkout = this.#known(token);
    if (checkout.state.name === 'paid') {
      throw new ControlError('token_paid', 'This token has been paid, and a token pays only once.');
    }
    if (this.hasExpired(checkout)) {
      throw new ControlError('token_expired', 'A token lasts three hours. Start a new checkout.');
    }
    return checkout;
  }

  approve(token: string, { outcome = 'pay', buyer: details }: Approval): string {
    const checkout = this.approvable(token);
    if (!allowsOutcome(checkout.terms, outcome)) {
      throw new ControlError('invalid_request', `What Set asked for rules out "${outcome}".`);
    }
    const buyer = { ...usualBuyer(checkout.terms), ...details };
    checkout.state = {
      name: 'approved',
      buyer,
      outcome,
      approvedTotal: checkout.terms.order.total,
    };
    this.onApproval(checkout);
    return withQuery(checkout.terms.returnUrl, `token=${token}&PayerID=${buyer.payerId}`);
  }

  /** Cancelling only sends the buyer back. The token stays payable, so the merchant must hold back. */
  cancel(token: string): string {
    return withQuery(this.#known(token).terms.cancelUrl, `token=${token}`);
  }

  #known(token: string): Checkout {
    const checkout = this.find(token);
    if (checkout) return checkout;
    throw new ControlError(
      'unknown_token',
      'This simulator has not issued that token. It forgets its tokens when it restarts.',
    );
  }
}

export function allowsOutcome({ billing, instantOnly, order }: Terms, outcome: Outcome): boolean {
  if (outcome === 'decline-agreement') return billing !== undefined;
  if (order.total === 0n) return outcome === 'pay' || outcome === 'decline';
  return outcome !== 'echeck' || !instantOnly;
}

/** Who approves unless a test says otherwise: the default buyer, under any prefilled address. */
export function usualBuyer({ email, gateway }: Terms): Buyer {
  return { ...DEFAULT_BUYER, ...(email && { email }), ...(gateway && { payerId: REST_PAYER_ID }) };
}

export function shippingAddress({ shipping, order }: Terms, buyer: Buyer): Address | undefined {
  if (shipping === 'none') return undefined;
  const address = (shipping === 'order' ? order.shipTo : undefined) ?? buyer.address;
  return { ...address, name: address.name ?? `${buyer.firstName} ${buyer.lastName}` };
}

function withQuery(address: string, query: string): string {
  const url = new URL(address);
  url.search = url.search ? `${url.search}&${query}` : query;
  return url.href;
}
