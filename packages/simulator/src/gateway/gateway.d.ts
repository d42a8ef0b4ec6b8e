import type { Account } from '../account.js';
import type { Admission } from './admission.js';
import { ExchangeLog } from './exchanges.js';
import { Faults } from './faults.js';
type Reply = {
    kind: 'drop';
} | {
    kind: 'status';
    status: number;
} | {
    kind: 'body';
    body: Buffer;
};
/** Takes a request through its fault, the duplicate check and its call. */
export declare class Gateway {
    #private;
    private readonly account;
    readonly faults: Faults;
    readonly exchanges: ExchangeLog;
    constructor(account: Account);
    receive(admission: Admission): Promise<Reply>;
}
export {};
