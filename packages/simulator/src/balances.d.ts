import { type Transaction } from './ledger.js';
export declare const DAY_MS: number;
/** The money of one checkout. Only what has cleared counts as captured. */
export interface Balance {
    captured: string;
    refunded: string;
    capturable: string;
}
export declare function total(transactions: Transaction[]): bigint;
/** The captures that draw on an authorization or an order, cleared or not. */
export declare function capturesOf({ children }: Transaction): Transaction[];
export declare function uncapturedOf(hold: Transaction): bigint;
export declare function unrefundedOf({ entry, children }: Transaction): bigint;
/** An authorization under an order, and a renewal, end with what they stem from. */
export declare function hasLapsed({ parent, at }: Transaction, now: number): boolean;
/** After a capture is made or fails: closes the holds above it, or opens them again. */
export declare function updateHolds({ parent: hold }: Transaction): void;
export declare function balanceOf(transactions: Transaction[], now: number): Balance;
