import type { Address } from './address.js';
import { type Approval, type Buyer, type Outcome } from './approval.js';
import type { Intent } from './ledger.js';
import type { Fields } from './nvp.js';
import type { Order } from './order.js';
/** What the merchant asked for in Set. */
export interface Terms {
    type: Intent;
    order: Order;
    maxAmount?: bigint;
    returnUrl: string;
    cancelUrl: string;
    request: Fields;
}
export interface Checkout {
    readonly token: string;
    readonly expiresAt: number;
    terms: Terms;
    state: {
        name: 'waiting' | 'funding-failed';
    } | {
        name: 'approved' | 'paid';
        buyer: Buyer;
        outcome: Outcome;
    };
}
/** The tokens that Set has issued, and what the buyer does with them. */
export declare class Checkouts {
    #private;
    private readonly now;
    constructor(now: () => number);
    open(terms: Terms): Checkout;
    find(token: string): Checkout | undefined;
    hasExpired(checkout: Checkout): boolean;
    /** The checkout, provided that a buyer can still approve it. */
    approvable(token: string): Checkout;
    approve(token: string, { outcome, buyer: details }: Approval): string;
    /** Cancelling only sends the buyer back. The token stays payable, so the merchant must hold back. */
    cancel(token: string): string;
}
export declare function allowsOutcome({ request, order }: Terms, outcome: Outcome): boolean;
/** Who approves unless a test says otherwise: the default buyer, under any prefilled address. */
export declare function usualBuyer({ request }: Terms): Buyer;
export declare function shippingAddress({ request, order }: Terms, buyer: Buyer): Address | undefined;
