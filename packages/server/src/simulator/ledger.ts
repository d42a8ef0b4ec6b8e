import { writeAmount } from './amounts.js';
import type { Buyer } from './approval.js';

export type Intent = 'sale' | 'authorization' | 'order';

/** A transaction that the gateway accepted, or that was made at PayPal. */
export interface LedgerEntry {
  type: Intent | 'refund' | 'reversal';
  /**
   * `open` is an authorization or an order with nothing captured. An eCheck is `pending`, then
   * `completed` or `failed`. `canceled` is a reversal that was undone.
   */
  status: 'completed' | 'pending' | 'failed' | 'open' | 'canceled';
  /** Never negative: the type tells which way the money went. */
  amount: string;
  currency: string;
  /** Absent, like `requestId`, from what was made at PayPal and so never passed the gateway. */
  pnref?: string;
  ppref: string;
  /** The payment that a refund or a reversal takes from. */
  parentPpref?: string;
  token?: string;
  custom?: string;
  invoiceNumber?: string;
  requestId?: string;
}

/** An entry, with what else PayPal knows about it. */
export interface Transaction {
  readonly entry: LedgerEntry;
  readonly buyer: Buyer;
  readonly paymentType: 'instant' | 'echeck';
  readonly notifyUrl: string | undefined;
  /** Its refunds and reversals. */
  readonly children: Transaction[];
}

export class Ledger {
  readonly #byPpref = new Map<string, Transaction>();
  readonly #invoiceNumbers = new Set<string>();

  constructor(private readonly onChange: (transaction: Transaction) => void) {}

  record(transaction: Transaction): void {
    const { ppref, parentPpref, invoiceNumber } = transaction.entry;
    this.#byPpref.set(ppref, transaction);
    if (parentPpref) this.find(parentPpref)?.children.push(transaction);
    if (invoiceNumber) this.#invoiceNumbers.add(invoiceNumber);
    this.onChange(transaction);
  }

  setStatus(transaction: Transaction, status: LedgerEntry['status']): void {
    transaction.entry.status = status;
    this.onChange(transaction);
  }

  find(ppref: string): Transaction | undefined {
    return this.#byPpref.get(ppref);
  }

  hasInvoice(invoiceNumber: string): boolean {
    return this.#invoiceNumbers.has(invoiceNumber);
  }

  list(): LedgerEntry[] {
    return Array.from(this.#byPpref.values(), ({ entry }) => ({ ...entry }));
  }
}

export function hundredthsOf({ amount }: LedgerEntry): bigint {
  // Not `readAmount`: an accepted amount of nine whole digits has eleven once it is written.
  const [units = '', decimals = '00'] = amount.split('.');
  return BigInt(units + decimals);
}

/** An invented 3%, so that the fee fields have something to carry. */
export function feeOf(entry: LedgerEntry, sign = 1n): string {
  return writeAmount((sign * hundredthsOf(entry) * 3n) / 100n, entry.currency);
}

/** Why the money has not arrived yet, if it is still to come. */
export function pendingReasonOf({ status, type }: LedgerEntry): string | undefined {
  if (status === 'pending') return 'echeck';
  return status === 'open' ? type : undefined;
}
