import { writeAmount } from './amounts.js';
import { newPnref, newPpref } from './ids.js';
import { feeOf, pendingReasonOf, } from './ledger.js';
import { present } from './nvp.js';
import { paypalRefusal } from './refusal.js';
export function checkInvoice(ledger, invoiceNumber) {
    if (invoiceNumber && ledger.hasInvoice(invoiceNumber))
        throw paypalRefusal(10412);
}
/** Records the first transaction of a purchase: from Do, a charge or a profile. */
export function takePayment(ledger, { type, order, buyer, byEcheck, notifyUrl, references }) {
    const usualStatus = type === 'sale' ? 'completed' : 'open';
    const entry = {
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
export function answerFor({ entry, paymentType }) {
    return present({
        PNREF: entry.pnref,
        PPREF: entry.ppref,
        PAYMENTTYPE: paymentType,
        PENDINGREASON: pendingReasonOf(entry) ?? 'completed',
        FEEAMT: entry.status === 'completed' ? feeOf(entry) : undefined,
        BAID: entry.baid,
    });
}
