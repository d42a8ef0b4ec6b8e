import type { Behaviour } from '../configuration.js';
import type { Transaction } from '../ledger.js';
import type { Fields } from '../nvp.js';
export interface Ipn {
    fields: Fields;
    body: Uint8Array;
    url: string;
    /** Whether the listener has ever answered it with a 200. */
    delivered: boolean;
}
/** Every IPN that the simulator has made, and its delivery. */
export declare class Outbox {
    #private;
    private readonly behaviour;
    constructor(behaviour: Behaviour);
    announce(transaction: Transaction): void;
    notify(fields: Fields, url?: string | undefined): void;
    /** Sends once. The same fields always give the same bytes, so a listed message is repeated. */
    send(url: string, fields: Fields): Promise<number>;
    flush(): Promise<number>;
    hasMade(form: string): boolean;
    /** For a form whose bytes the host application's parser has used up: its plain values must match. */
    hasMadeLike(parsed: Record<string, unknown>): boolean;
    list(): Ipn[];
    close(): Promise<void>;
}
