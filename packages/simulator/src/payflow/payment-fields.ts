import { present, type Fields } from '../fields.js';
import { feeOf, pendingReasonOf, type Ledger, type Transaction } from '../paypal/ledger.js';
import { paypalRefusal } from './refusal.js';

export function checkInvoice(ledger: Ledger, invoiceNumber: string | undefined): void {
  if (invoiceNumber && ledger.hasInvoice(invoiceNumber)) throw paypalRefusal(10412);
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
