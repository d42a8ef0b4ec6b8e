import type { Account, CallContext } from './account.js';
import type { Buyer } from './approval.js';
import type { Terms } from './checkouts.js';
import { type Fields } from './nvp.js';
export interface AgreementEntry {
    baid: string;
    status: 'active' | 'canceled';
    type: string;
    description?: string;
    custom?: string;
}
export interface Agreement {
    readonly entry: AgreementEntry;
    readonly buyer: Buyer;
    /** Of the call that made it. */
    pnref?: string;
    notifyUrl?: string;
}
/** The agreement that a buyer's approval makes, if Set asked for one that has a BAID. */
export declare function newAgreement({ request }: Terms, buyer: Buyer): Agreement | undefined;
export declare function activeAgreement({ agreements }: Account, baid: string): Agreement;
/** With nothing to change, this reads the agreement. */
export declare function updateAgreement(account: Account, request: Fields): Fields;
export declare function charge(account: Account, request: Fields, { requestId, outcome }: CallContext): Fields;
