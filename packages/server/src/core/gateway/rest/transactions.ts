import type { Currency } from '../../money.js';
import type { Inquiry } from '../calls.js';
import type { Answer, ReportedResult } from '../evidence.js';
import type { TransactionKind, TransactionState } from '../payment-state.js';
import { isAmount, minorUnitsOf, timeOf, type Transaction } from './resources.js';

/** Any other status is unknown. A payment that was refunded or voided later did go through. */
const OUTCOMES: Record<TransactionKind, Partial<Record<string, 'done' | 'pending' | 'refused'>>> = {
  capture: {
    COMPLETED: 'done',
    PARTIALLY_REFUNDED: 'done',
    REFUNDED: 'done',
    PENDING: 'pending',
    DECLINED: 'refused',
    FAILED: 'refused',
  },
  authorization: {
    CREATED: 'done',
    PARTIALLY_CAPTURED: 'done',
    CAPTURED: 'done',
    VOIDED: 'done',
    EXPIRED: 'done',
    PENDING: 'pending',
    DENIED: 'refused',
  },
  refund: { COMPLETED: 'done', PENDING: 'pending', FAILED: 'refused', CANCELLED: 'refused' },
};

const RETURNED: Partial<Record<string, 'all' | 'part'>> = {
  REFUNDED: 'all',
  PARTIALLY_REFUNDED: 'part',
};

/** A capture that went through reads PENDING again, for one of these reasons, while it is disputed. */
function isHeld({ status, status_details: details }: Transaction): boolean {
  return status === 'PENDING' && ['BUYER_COMPLAINT', 'CHARGEBACK'].includes(details?.reason ?? '');
}

function resultOf(kind: TransactionKind, transaction: Transaction): ReportedResult {
  const outcome =
    kind === 'capture' && isHeld(transaction) ? 'done' : OUTCOMES[kind][transaction.status];
  if (outcome === 'refused') return { outcome, failure: 'declined' };
  if (outcome !== 'pending') return { outcome: outcome ?? 'unknown' };
  // Records use Payflow's names for these reasons.
  const reason = transaction.status_details?.reason ?? 'other';
  return { outcome, reason: reason === 'PENDING_REVIEW' ? 'paymentreview' : reason.toLowerCase() };
}

/** A declined capture can show a fee, which nobody pays. */
function feeOf(transaction: Transaction, { outcome }: ReportedResult): string | undefined {
  if (outcome !== 'done' && outcome !== 'pending') return undefined;
  const returned = transaction.seller_payable_breakdown?.paypal_fee?.value.replace(/^-/, '');
  if (returned) return Number(returned) > 0 ? `-${returned}` : undefined;
  return outcome === 'done'
    ? transaction.seller_receivable_breakdown?.paypal_fee?.value
    : undefined;
}

/** The id of the capture or the authorization that a transaction acts on. */
export function parentOf({ links }: Pick<Transaction, 'links'>): string | undefined {
  const up = links.find(({ rel }) => rel === 'up');
  return /\/(?:captures|authorizations)\/([\w-]{1,64})$/.exec(up?.href ?? '')?.[1];
}

export function stateOf(
  kind: TransactionKind,
  transaction: Transaction,
  currency: Currency,
): TransactionState {
  const { id, status, amount: money, note_to_payer: note } = transaction;
  const amount = minorUnitsOf(money, currency);
  const result = resultOf(kind, transaction);
  const reported: ReportedResult =
    amount === undefined && result.outcome !== 'refused' ? { outcome: 'unknown' } : result;
  // The refund that stands for a dispute's hold has an amount that is net of the fee.
  const gross = minorUnitsOf(transaction.seller_payable_breakdown?.gross_amount, currency) ?? 0;
  const isNet = amount !== undefined && gross > amount;
  return {
    kind,
    ppref: id,
    parentPpref: parentOf(transaction),
    reported,
    amount: isNet ? gross : (amount ?? 0),
    fee: feeOf(transaction, reported),
    invoiceId: transaction.invoice_id,
    createdAt: timeOf(transaction.create_time),
    summary: [kind, status, money?.value, money?.currency_code].filter(Boolean).join(' '),
    hasEnded: status === 'VOIDED' || status === 'EXPIRED',
    isFinal: transaction.final_capture,
    isHeld: isHeld(transaction),
    returned: RETURNED[status],
    isReversal: isNet || note === 'Payment reversed',
  };
}

/** What a transaction says of the call that made it. An order's own status says nothing. */
export function evidenceIn(
  kind: TransactionKind,
  transaction: Transaction,
  { currency = 'USD', amount: expected, isPending }: Inquiry,
): Answer {
  const { reported, ppref, fee, hasEnded, isHeld, returned } = stateOf(kind, transaction, currency);
  const { status, status_details: statusDetails, amount } = transaction;
  const details = { ppref, fee: reported.outcome === 'done' ? fee : undefined };
  const gatewayMessage = { message: [status, statusDetails?.reason].filter(Boolean).join(': ') };
  // An authorization that ends while it is pending was never usable.
  if (reported.outcome === 'refused' || (isPending && hasEnded))
    return { reported: { outcome: 'refused', failure: 'declined' }, details, gatewayMessage };
  if (amount && !isAmount(amount, expected, currency)) {
    const message = `PayPal's amount, ${amount.value} ${amount.currency_code}, is not the one that was asked for`;
    return { reported: { outcome: 'unknown' }, details, gatewayMessage: { message } };
  }
  if (reported.outcome === 'unknown') return { reported, details, gatewayMessage };
  return { reported, details, hasChangedSince: hasEnded || isHeld || returned !== undefined };
}
