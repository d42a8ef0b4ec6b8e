import type { Account } from './account.js';
import { type Fields } from './nvp.js';
/** TRXTYPE=R. Its answers carry an RPREF, and no PNREF. */
export declare function profileCall(account: Account, request: Fields): Fields;
