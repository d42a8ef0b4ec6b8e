import type { Buyer } from './approval.js';
import type { Ledger } from './ledger.js';
import type { Fields } from './nvp.js';
export interface ProfileEntry {
    id: string;
    status: 'ACTIVE' | 'DEACTIVATED BY MERCHANT' | 'EXPIRED' | 'TOO MANY FAILURES';
    /** PROFILENAME, AMT, START and the rest, as the merchant last sent them. */
    terms: Fields;
    payments: {
        pnref: string;
        amount: string;
        at: number;
        paid: boolean;
    }[];
}
export interface Profile extends ProfileEntry {
    buyer: Buyer;
    /** Periods that have passed since START. */
    periods: number;
    /** How many of the next payments are to be declined. */
    failuresAhead: number;
}
export declare function nextPaymentOf({ terms, periods }: Profile): number;
export declare function failuresOf({ payments }: Profile): number;
/** The recurring profiles, and the payments that fall due on them. */
export declare class Profiles {
    private readonly ledger;
    readonly byId: Map<string, Profile>;
    constructor(ledger: Ledger);
    list(): ProfileEntry[];
    failNextPayment(id: string): void;
    collect(profile: Profile, amount: string, at: number): ProfileEntry['payments'][number];
    /** Payments missed while a profile was not active are never collected. */
    runDuePayments(): void;
}
