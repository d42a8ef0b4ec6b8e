import { type Address } from './address.js';
import type { Fields } from './nvp.js';
interface Line {
    name?: string;
    description?: string;
    quantity: bigint;
    cost: bigint;
    tax?: bigint;
}
/** Amounts are in hundredths. */
export interface Order {
    total: bigint;
    currency: string;
    description?: string;
    lines: Line[];
    parts: {
        label: string;
        amount: bigint;
    }[];
    shipTo?: Address;
}
/** Reads the order fields that Set and Do share, and refuses an order that does not add up. */
export declare function readOrder(request: Fields): Order;
export {};
