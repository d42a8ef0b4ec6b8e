import type { Buyer } from './approval.js';
export type Intent = 'sale' | 'authorization' | 'order';
/** A transaction that the gateway accepted, or that was made at PayPal. */
export interface LedgerEntry {
    type: Intent | 'reauthorization' | 'capture' | 'void' | 'refund' | 'reversal';
    /**
     * An authorization or an order is `open` until it is `captured`, `voided` or `expired`. An eCheck
     * is `pending`, then `completed` or `failed`. `canceled` is a reversal that was undone.
     */
    status: 'completed' | 'pending' | 'failed' | 'open' | 'captured' | 'voided' | 'expired' | 'canceled';
    /** Never negative: the type tells which way the money went. */
    amount: string;
    currency: string;
    /** Absent, like `requestId`, from what was made at PayPal and so never passed the gateway. */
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
}
type Draft = Omit<Transaction, 'at' | 'children'>;
export declare class Ledger {
    #private;
    readonly now: () => number;
    private readonly onChange;
    constructor(now: () => number, onChange: (transaction: Transaction) => void);
    record(draft: Draft): Transaction;
    /** Records a transaction that acts on `parent`, and inherits its currency, buyer and references. */
    recordUnder(parent: Transaction, own: Pick<LedgerEntry, 'type' | 'status' | 'pnref' | 'requestId'>, hundredths: bigint, more?: Pick<Partial<Draft>, 'complete' | 'paymentType'>): Transaction;
    setStatus(transaction: Transaction, status: LedgerEntry['status']): void;
    find(ppref: string): Transaction | undefined;
    withCustom(custom: string): Transaction[];
    hasInvoice(invoiceNumber: string): boolean;
    list(): LedgerEntry[];
}
export declare function hundredthsOf({ amount }: LedgerEntry): bigint;
/** An invented 3%, so that the fee fields have something to carry. */
export declare function feeOf(entry: LedgerEntry, sign?: bigint): string;
/** Why the money has not arrived yet, if it is still to come. */
export declare function pendingReasonOf({ status, type }: LedgerEntry): string | undefined;
export {};
