import { writeAmount } from './amounts.js';
import type { Buyer } from './approval.js';
import { newPnref, newPpref } from './ids.js';
import {
  feeOf,
  pendingReasonOf,
  type Intent,
  type Ledger,
  type LedgerEntry,
  type Transaction,
} from './ledger.js';
import { present, type Fields } from './nvp.js';
import type { Order } from './order.js';
import { paypalRefusal } from './refusal.js';

interface Payment {
  type: Intent;
  order: Pick<Order, 'total' | 'currency'>;
  buyer: Buyer;
  byEcheck?: boolean;
  notifyUrl?: string;
  references: Pick<
    LedgerEntry,
    'token' | 'baid' | 'profileId' | 'custom' | 'invoiceNumber' | 'requestId'
  >;
}

export function checkInvoice(ledger: Ledger, invoiceNumber: string | undefined): void {
  if (invoiceNumber && ledger.hasInvoice(invoiceNumber)) throw paypalRefusal(10412);
}

/** Records the first transaction of a purchase: from Do, a charge or a profile. */
export function takePayment(
  ledger: Ledger,
  { type, order, buyer, byEcheck, notifyUrl, references }: Payment,
): Transaction {
  const usualStatus = type === 'sale' ? 'completed' : 'open';
  const entry: LedgerEntry = {
    type,
    status: byEcheck ? 'pending' : usualStatus,
    amount: writeAmount(order.total, order.currency),
    currency: order.currency,
    pnref: newPnref(),
    ppref: newPpref(),
    ...present(references),
  };
  return ledger.record({ entry, buyer, paymentType: byEcheck ? 'echeck' : 'instant', notifyUrl });
}

export function answerFor({ entry, paymentType }: Transaction): Fields {
  return present({
    PNREF: entry.pnref,
    PPREF: entry.ppref,
    PAYMENTTYPE: paymentType,
    PENDINGREASON: pendingReasonOf(entry) ?? 'completed',
    FEEAMT: entry.status === 'completed' ? feeOf(entry) : undefined,
    BAID: entry.baid,
  });
}
