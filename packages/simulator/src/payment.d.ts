import type { Buyer } from './approval.js';
import { type Intent, type Ledger, type LedgerEntry, type Transaction } from './ledger.js';
import { type Fields } from './nvp.js';
import type { Order } from './order.js';
interface Payment {
    type: Intent;
    order: Pick<Order, 'total' | 'currency'>;
    buyer: Buyer;
    byEcheck?: boolean;
    notifyUrl?: string;
    references: Pick<LedgerEntry, 'token' | 'baid' | 'profileId' | 'custom' | 'invoiceNumber' | 'requestId'>;
}
export declare function checkInvoice(ledger: Ledger, invoiceNumber: string | undefined): void;
/** Records the first transaction of a purchase: from Do, a charge or a profile. */
export declare function takePayment(ledger: Ledger, { type, order, buyer, byEcheck, notifyUrl, references }: Payment): Transaction;
export declare function answerFor({ entry, paymentType }: Transaction): Fields;
export {};
