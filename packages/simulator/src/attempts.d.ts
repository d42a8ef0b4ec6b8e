import type { Transaction } from './ledger.js';
import type { Fields } from './nvp.js';
/** A call that reached the processor, whatever came of it. */
export interface Attempt {
    result: string;
    pnref: string;
    amount: string | undefined;
    at: number;
    /** Absent when no money moved. */
    transaction: Transaction | undefined;
}
/** What an inquiry searches. */
export declare class Attempts {
    #private;
    readonly now: () => number;
    constructor(now: () => number);
    record({ CUSTREF, AMT }: Fields, answer: Fields, transaction?: Transaction): void;
    /** Lets a PNREF that a fault made up lead to the true outcome. */
    alias(madeUp: string, pnref: string): void;
    find(pnref: string): Attempt | undefined;
    latest(custref: string, from: number, to: number): Attempt | undefined;
}
