import type { Agreement } from '../agreements.js';
import type { Behaviour } from '../configuration.js';
import { type Transaction } from '../ledger.js';
import { type Fields } from '../nvp.js';
/** The fields of the IPN that tells a transaction's present state. */
export declare function describeTransaction({ entry, buyer, paymentType }: Transaction, receiver: Behaviour['receiver']): Fields;
export declare function describeCancellation({ entry, buyer }: Agreement): Fields;
