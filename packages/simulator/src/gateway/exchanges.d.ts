import type { Fields } from '../nvp.js';
import type { CallName } from './calls.js';
import type { Fault } from './faults.js';
/** One request to the gateway, listed from the moment it arrives. */
export interface Exchange {
    call: CallName;
    requestId: string;
    /** Credentials are masked. Empty when the body could not be read. */
    request: Fields;
    /** The gateway's answer, even if a fault then lost it. Undefined while there is none. */
    response: Fields | undefined;
    /** Whether the answer is the replay of an earlier one. */
    duplicate: boolean;
    fault?: Fault;
}
export declare function maskCredentials(request: Fields): Fields;
/** The latest exchanges, oldest first. */
export declare class ExchangeLog {
    #private;
    add(exchange: Exchange): void;
    list(): Exchange[];
}
