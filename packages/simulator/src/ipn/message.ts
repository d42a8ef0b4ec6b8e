import { present, type Fields } from '../fields.js';
import type { Agreement } from '../paypal/agreements.js';
import { writeAmount } from '../paypal/amounts.js';
import type { Behaviour } from '../paypal/configuration.js';
import { newCorrelationId } from '../paypal/ids.js';
import {
  feeOf,
  hundredthsOf,
  pendingReasonOf,
  type LedgerEntry,
  type Transaction,
} from '../paypal/ledger.js';

const STATUSES: Record<LedgerEntry['status'], string> = {
  completed: 'Completed',
  pending: 'Pending',
  open: 'Pending',
  failed: 'Failed',
  captured: 'Completed',
  voided: 'Voided',
  expired: 'Expired',
  canceled: 'Canceled_Reversal',
};

const TAKEN_BACK: Partial<Record<LedgerEntry['type'], { status: string; reason: string }>> = {
  refund: { status: 'Refunded', reason: 'refund' },
  reversal: { status: 'Reversed', reason: 'chargeback' },
};

/** The fields of the IPN that tells a transaction's present state. */
export function describeTransaction(
  { entry, buyer, paymentType }: Transaction,
  receiver: Behaviour['receiver'],
): Fields {
  const takenBack = TAKEN_BACK[entry.type];
  const outgoing = entry.status === 'completed' ? takenBack : undefined;
  const sign = outgoing ? -1n : 1n;
  const moneyMoved = entry.status === 'completed' || entry.status === 'canceled';
  return present({
    txn_id: entry.ppref,
    parent_txn_id: entry.parentPpref,
    txn_type: takenBack ? undefined : 'express_checkout',
    payment_status: outgoing?.status ?? STATUSES[entry.status],
    pending_reason: pendingReasonOf(entry),
    reason_code: takenBack?.reason,
    payment_type: paymentType,
    mc_gross: writeAmount(sign * hundredthsOf(entry), entry.currency),
    mc_fee: moneyMoved ? feeOf(entry, sign) : undefined,
    mc_currency: entry.currency,
    auth_id:
      entry.type === 'capture'
        ? entry.parentPpref
        : entry.type === 'authorization'
          ? entry.ppref
          : undefined,
    mp_id: entry.baid,
    custom: entry.custom,
    invoice: entry.invoiceNumber,
    receiver_email: receiver.email,
    receiver_id: receiver.id,
    payer_id: buyer.payerId,
    payer_email: buyer.email,
    first_name: buyer.firstName,
    last_name: buyer.lastName,
    test_ipn: '1',
    ipn_track_id: newCorrelationId(),
  });
}

export function describeCancellation({ entry, buyer }: Agreement): Fields {
  return present({
    txn_type: 'mp_cancel',
    mp_id: entry.baid,
    mp_desc: entry.description,
    mp_custom: entry.custom,
    payer_id: buyer.payerId,
    payer_email: buyer.email,
    test_ipn: '1',
    ipn_track_id: newCorrelationId(),
  });
}
