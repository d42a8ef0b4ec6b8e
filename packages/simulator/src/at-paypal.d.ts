import type { Ledger, LedgerEntry } from './ledger.js';
/** What happens to a payment at PayPal, with no call to the gateway. */
export declare class AtPayPal {
    #private;
    private readonly ledger;
    constructor(ledger: Ledger);
    settle(ppref: string, status: 'completed' | 'failed'): LedgerEntry;
    /** Takes all that remains, unless an amount is given. */
    takeBack(type: 'refund' | 'reversal', ppref: string, amount?: string): LedgerEntry;
    expire(ppref: string): LedgerEntry;
    /** Takes the PPREF of the reversal, or of the payment that was reversed. */
    cancelReversal(ppref: string): LedgerEntry;
}
