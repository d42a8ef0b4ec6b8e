import type { Account, CallContext } from './account.js';
import { type Ledger, type Transaction } from './ledger.js';
import type { Fields } from './nvp.js';
/** Ends a hold, and the authorizations under it. */
export declare function endHold(ledger: Ledger, hold: Transaction, status: 'voided' | 'expired'): void;
export declare function authorize(account: Account, request: Fields, { requestId, outcome }: CallContext): Fields;
export declare function reauthorize(account: Account, request: Fields, { requestId, outcome }: CallContext): Fields;
export declare function capture(account: Account, request: Fields, { requestId, outcome }: CallContext): Fields;
export declare function voidHold(account: Account, request: Fields, { requestId }: CallContext): Fields;
export declare function credit(account: Account, request: Fields, { requestId, outcome }: CallContext): Fields;
