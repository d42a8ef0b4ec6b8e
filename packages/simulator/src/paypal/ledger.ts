import { present } from '../fields.js';
import { WHOLE_CURRENCIES, writeAmount } from './amounts.js';
import type { Buyer } from './approval.js';
import type { RestDisputes } from './configuration.js';
import { newPpref } from './ids.js';

export type Intent = 'sale' | 'authorization' | 'order';

/** A transaction that the gateway accepted, or that was made at PayPal. */
export interface LedgerEntry {
  type: Intent | 'reauthorization' | 'capture' | 'void' | 'refund' | 'reversal';
  /**
   * An authorization or an order is `open` until it is `captured`, `voided` or `expired`. An eCheck
   * or a payment under review is `pending`, then `completed` or `failed`. `canceled` is a reversal
   * that was undone.
   */
  status:
    'completed' | 'pending' | 'failed' | 'open' | 'captured' | 'voided' | 'expired' | 'canceled';
  /** Never negative: the type tells which way the money went. */
  amount: string;
  currency: string;
  /** Absent on REST and, like `requestId`, from what was made at PayPal. */
  pnref?: string;
  ppref: string;
  /** The transaction that this one acts on. */
  parentPpref?: string;
  token?: string;
  /** The agreement that it made or was charged on. */
  baid?: string;
  profileId?: string;
  custom?: string;
  invoiceNumber?: string;
  requestId?: string;
  /** Of a payment that PayPal held for review, whatever came of it. */
  reviewed?: true;
  /** The dispute that a reversal or a refund comes from. */
  caseId?: string;
  /** Of the reversal that settles a lost dispute, which cannot be undone. */
  chargeback?: true;
}

/** An entry, with what else PayPal knows about it. */
export interface Transaction {
  readonly entry: LedgerEntry;
  readonly buyer: Buyer;
  readonly paymentType: 'instant' | 'echeck';
  readonly notifyUrl: string | undefined;
  readonly at: number;
  readonly parent?: Transaction;
  readonly children: Transaction[];
  /** A capture that releases the rest of its authorization. */
  readonly complete?: boolean;
  /** How many lines the order had, on the first transaction of a purchase. */
  readonly lineCount?: number;
  /** Absent on Payflow. */
  readonly gateway?: 'rest';
  /** How REST shows this reversal. It stays, whatever is configured later. */
  readonly shape?: RestDisputes;
  /** What a REST call named this capture or refund, beside the references of its order. */
  readonly labels?: { invoice?: string; custom?: string; note?: string };
}

type Draft = Omit<Transaction, 'at' | 'children'>;

export class Ledger {
  readonly #byPpref = new Map<string, Transaction>();
  readonly #byCustom = new Map<string, Transaction[]>();
  readonly #invoiceNumbers = new Set<string>();

  constructor(
    readonly now: () => number,
    private readonly onChange: (transaction: Transaction) => void,
  ) {}

  record(draft: Draft): Transaction {
    const transaction = { ...draft, at: this.now(), children: [] };
    const { ppref, custom, invoiceNumber } = transaction.entry;
    this.#byPpref.set(ppref, transaction);
    if (custom) this.#byCustom.set(custom, [...this.withCustom(custom), transaction]);
    transaction.parent?.children.push(transaction);
    if (invoiceNumber) this.#invoiceNumbers.add(invoiceNumber);
    this.onChange(transaction);
    return transaction;
  }

  /** Records a transaction that acts on `parent`, and inherits its currency, buyer and references. */
  recordUnder(
    parent: Transaction,
    own: Pick<LedgerEntry, 'type' | 'status' | 'pnref' | 'requestId' | 'caseId' | 'chargeback'>,
    hundredths: bigint,
    more?: Pick<Partial<Draft>, 'complete' | 'paymentType' | 'labels' | 'shape'>,
  ): Transaction {
    const { currency, custom, invoiceNumber, ppref: parentPpref } = parent.entry;
    const { buyer, paymentType, notifyUrl, gateway } = parent;
    const entry = {
      ...own,
      amount: writeAmount(hundredths, currency),
      currency,
      ppref: newPpref(),
      parentPpref,
      ...present({ custom, invoiceNumber }),
    };
    return this.record({ entry, parent, buyer, paymentType, notifyUrl, gateway, ...more });
  }

  setStatus(transaction: Transaction, status: LedgerEntry['status']): void {
    transaction.entry.status = status;
    this.onChange(transaction);
  }

  find(ppref: string): Transaction | undefined {
    return this.#byPpref.get(ppref);
  }

  withCustom(custom: string): Transaction[] {
    return this.#byCustom.get(custom) ?? [];
  }

  hasInvoice(invoiceNumber: string): boolean {
    return this.#invoiceNumbers.has(invoiceNumber);
  }

  list(): LedgerEntry[] {
    return Array.from(this.#byPpref.values(), ({ entry }) => ({ ...entry }));
  }
}

/** The first transaction of the purchase that this one belongs to. */
export function purchaseOf(transaction: Transaction): Transaction {
  return transaction.parent ? purchaseOf(transaction.parent) : transaction;
}

export function hundredthsOf({ amount }: LedgerEntry): bigint {
  // Not `readAmount`: an accepted amount of nine whole digits has eleven once it is written.
  const [units = '', decimals = '00'] = amount.split('.');
  return BigInt(units + decimals);
}

/** An invented 3%, so that the fee fields have something to carry. */
export function feeInHundredths(entry: LedgerEntry): bigint {
  const fee = (hundredthsOf(entry) * 3n) / 100n;
  return WHOLE_CURRENCIES.has(entry.currency) ? fee - (fee % 100n) : fee;
}

export function feeOf(entry: LedgerEntry): string {
  return writeAmount(feeInHundredths(entry), entry.currency);
}

/** Why the money has not arrived yet, if it is still to come. */
export function pendingReasonOf({ status, type, reviewed }: LedgerEntry): string | undefined {
  if (status === 'pending') return reviewed ? 'paymentreview' : 'echeck';
  if (status !== 'open') return undefined;
  return type === 'order' ? type : 'authorization';
}
