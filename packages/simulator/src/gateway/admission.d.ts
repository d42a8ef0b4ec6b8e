import type { IncomingHttpHeaders } from 'node:http';
import type { Credentials } from '../credentials.js';
import { type Fields } from '../nvp.js';
import { Refusal } from '../refusal.js';
export declare const MAX_BODY_BYTES = 1000000;
export interface Admission {
    requestId: string;
    request: Fields;
    /** Set when the request never reaches the merchant's account, so its id is not used up. */
    refusal?: Refusal;
}
/** Checks the headers, the grammar and the login. `body` is undefined when it could not be read. */
export declare function admit(headers: IncomingHttpHeaders, body: Buffer | undefined, credentials: Credentials): Admission;
