import { present, type Fields } from '../fields.js';
import { isRunByPayPal } from '../payflow/recurring/profiles.js';
import type { Agreement } from '../paypal/agreements.js';
import { writeAmount } from '../paypal/amounts.js';
import type { Buyer } from '../paypal/approval.js';
import { capturesOf, isUsedUp, uncapturedOf } from '../paypal/balances.js';
import type { Behaviour } from '../paypal/configuration.js';
import { newCorrelationId, newPpref } from '../paypal/ids.js';
import {
  feeInHundredths,
  feeOf,
  hundredthsOf,
  pendingReasonOf,
  purchaseOf,
  type LedgerEntry,
  type Transaction,
} from '../paypal/ledger.js';

export type Receiver = Behaviour['receiver'];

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

/** The fields of the IPN that tells a transaction's present state. */
export function describeTransaction(transaction: Transaction, receiver: Receiver): Fields {
  const { entry, paymentType } = transaction;
  if (entry.chargeback) return describeChargeback(entry, receiver);
  const { profileId } = purchaseOf(transaction).entry;
  return present({
    txn_id: entry.ppref,
    parent_txn_id: entry.parentPpref,
    ...movementOf(transaction),
    payment_type: paymentType,
    mc_currency: entry.currency,
    case_id: entry.caseId,
    mp_id: entry.baid,
    recurring_payment_id: isRunByPayPal(profileId) ? profileId : undefined,
    ...partiesOf(transaction, receiver),
  });
}

/** A new case names the payment, and has no status and no amount. */
export function describeDispute(payment: Transaction, caseId: string, receiver: Receiver): Fields {
  return present({
    txn_type: 'new_case',
    txn_id: payment.entry.ppref,
    case_id: caseId,
    case_type: 'chargeback',
    reason_code: 'non_receipt',
    ...partiesOf(payment, receiver),
  });
}

export function describeCancellation({ entry, buyer }: Agreement): Fields {
  return present({
    txn_type: 'mp_cancel',
    mp_id: entry.baid,
    mp_desc: entry.description,
    mp_custom: entry.custom,
    ...payerFields(buyer),
    ...trackingFields(),
  });
}

export function payerFields({ payerId, email, firstName, lastName }: Buyer): Fields {
  return { payer_id: payerId, payer_email: email, first_name: firstName, last_name: lastName };
}

export function trackingFields(): Fields {
  return { test_ipn: '1', ipn_track_id: newCorrelationId() };
}

/** The merchant pays, so there is no receiver. Only `parent_txn_id` leads to the payment. */
function describeChargeback(entry: LedgerEntry, merchant: Receiver): Fields {
  return present({
    txn_type: 'adjustment',
    txn_id: entry.ppref,
    parent_txn_id: entry.parentPpref,
    payment_status: 'Completed',
    reason_code: 'chargeback_settlement',
    mc_gross: writeAmount(-hundredthsOf(entry), entry.currency),
    mc_currency: entry.currency,
    payer_id: merchant.id,
    payer_email: merchant.email,
    ...trackingFields(),
  });
}

function partiesOf({ entry, buyer }: Transaction, receiver: Receiver): Partial<Fields> {
  return {
    custom: entry.custom,
    invoice: entry.invoiceNumber,
    receiver_email: receiver.email,
    receiver_id: receiver.id,
    ...payerFields(buyer),
    ...trackingFields(),
  };
}

/** What happened to the money, and how much of it. */
function movementOf(transaction: Transaction): Partial<Fields> {
  const { entry } = transaction;
  const [whole, fee] = [hundredthsOf(entry), feeInHundredths(entry)];
  const write = (amount: bigint): string => writeAmount(amount, entry.currency);
  if (entry.type === 'refund') {
    return {
      payment_status: 'Refunded',
      reason_code: 'refund',
      mc_gross: write(-whole),
      mc_fee: write(-fee),
    };
  }
  if (entry.type === 'reversal') {
    const sign = entry.status === 'canceled' ? 1n : -1n;
    return {
      payment_status: entry.status === 'canceled' ? STATUSES.canceled : 'Reversed',
      reason_code: 'chargeback',
      // Unlike a refund's, a reversal's gross is net of the fee.
      mc_gross: write(sign * (whole - fee)),
      mc_fee: write(sign * fee),
    };
  }
  if (entry.reviewed && entry.status === 'failed') {
    // PayPal reports a rejected review as a reversal, though no money arrived and no fee was taken.
    return {
      txn_id: newPpref(),
      parent_txn_id: entry.ppref,
      payment_status: 'Reversed',
      reason_code: 'other',
      mc_gross: write(-whole),
    };
  }
  return {
    ...kindOf(purchaseOf(transaction)),
    payment_status: STATUSES[entry.status],
    pending_reason: pendingReasonOf(entry),
    mc_gross: write(whole),
    mc_fee: entry.status === 'completed' ? feeOf(entry) : undefined,
    ...authorizationFields(transaction),
  };
}

function kindOf({ entry, lineCount }: Transaction): Fields {
  if (isRunByPayPal(entry.profileId)) return { txn_type: 'recurring_payment' };
  if (!entry.token) return { txn_type: 'merch_pmt' };
  if (!lineCount) return { txn_type: 'express_checkout' };
  return { txn_type: 'cart', num_cart_items: String(lineCount) };
}

/** The state of the authorization that a transaction is, or captures. */
function authorizationFields(transaction: Transaction): Partial<Fields> {
  const isCapture = transaction.entry.type === 'capture';
  const named = isCapture ? transaction.parent : transaction;
  const authorization = isCapture && named?.entry.type === 'reauthorization' ? named.parent : named;
  if (authorization?.entry.type !== 'authorization') return {};
  const status = authorizationStatusOf(authorization);
  const isOpen = status === 'Pending' || status === 'In_Progress';
  return {
    auth_id: named?.entry.ppref,
    auth_status: status,
    auth_amount: authorization.entry.amount,
    remaining_settle: writeAmount(
      isOpen ? uncapturedOf(authorization) : 0n,
      authorization.entry.currency,
    ),
  };
}

function authorizationStatusOf(authorization: Transaction): string {
  const { status } = authorization.entry;
  if (status === 'voided' || status === 'expired' || status === 'failed') return STATUSES[status];
  // A capture's IPN is made before its authorization's status is updated, so check the captures.
  if (isUsedUp(authorization)) return 'Completed';
  return capturesOf(authorization).length > 0 ? 'In_Progress' : 'Pending';
}
