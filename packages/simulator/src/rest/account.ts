import type { RestLogin } from '../credentials.js';
import type { Outbox } from '../ipn/outbox.js';
import type { Checkout, Checkouts } from '../paypal/checkouts.js';
import type { Behaviour } from '../paypal/configuration.js';
import type { Dispute } from '../paypal/disputes.js';
import { purchaseOf, type Ledger, type LedgerEntry, type Transaction } from '../paypal/ledger.js';
import type { Address } from '../paypal/order.js';
import type { OrderRequest } from './order-request.js';
import { notFound } from './problem.js';
import { Tokens } from './tokens.js';
import { Webhooks } from './webhooks.js';

export interface RestOrder {
  readonly checkout: Checkout;
  /** The API's address, as the order's maker reached it. Every link starts with it. */
  readonly base: string;
  readonly at: number;
  /** As created, and then patched. */
  request: OrderRequest;
  payment?: Transaction;
  /** The address for which the merchant's shipping callback last priced it. */
  pricedFor?: Address;
}

const TYPES: Record<'authorization' | 'capture' | 'refund', LedgerEntry['type'][]> = {
  authorization: ['authorization', 'reauthorization'],
  capture: ['sale', 'capture'],
  refund: ['refund', 'reversal'],
};

export type PaymentKind = keyof typeof TYPES;

export function isOfKind({ entry }: Transaction, kind: PaymentKind): boolean {
  return TYPES[kind].includes(entry.type);
}

/** The merchant's account, as the REST API sees it. */
export class RestAccount {
  readonly orders = new Map<string, RestOrder>();
  readonly disputes = new Map<string, Dispute>();
  /** The invoice ids that later captures and refunds have taken, each after its kind. */
  readonly invoices = new Set<string>();
  readonly tokens: Tokens;
  readonly webhooks: Webhooks;

  constructor(
    readonly checkouts: Checkouts,
    readonly ledger: Ledger,
    readonly behaviour: Behaviour,
    login: RestLogin,
    outbox: Outbox,
  ) {
    this.tokens = new Tokens(login, ledger.now);
    this.webhooks = new Webhooks(login.webhookId, behaviour, outbox, ledger.now);
  }

  /** An order that was not completed in time vanishes. */
  order(id: string): RestOrder {
    const order = this.orders.get(id);
    if (!order || (!order.payment && this.checkouts.hasExpired(order.checkout)))
      throw notFound('order');
    return order;
  }

  payment(kind: PaymentKind, id: string): Transaction {
    const transaction = this.ledger.find(id);
    if (transaction?.gateway !== 'rest' || !isOfKind(transaction, kind)) throw notFound(kind);
    return transaction;
  }

  orderOf(transaction: Transaction): RestOrder {
    const order = this.orders.get(purchaseOf(transaction).entry.token ?? '');
    if (!order) throw new Error(`${transaction.entry.ppref} was not made over REST.`);
    return order;
  }
}
