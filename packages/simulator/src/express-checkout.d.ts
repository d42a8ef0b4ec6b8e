import type { Account, CallContext } from './account.js';
import { type Fields } from './nvp.js';
export declare function setCheckout({ checkouts }: Account, request: Fields): Fields;
/** Gives no AMT and no status, so it cannot tell a merchant what to charge or whether Do ran. */
export declare function getCheckout({ checkouts }: Account, request: Fields): Fields;
export declare function doCheckout(account: Account, request: Fields, { requestId }: CallContext): Fields;
/** ACTION=X: an agreement with no purchase. */
export declare function createAgreement({ checkouts, agreements }: Account, request: Fields): Fields;
