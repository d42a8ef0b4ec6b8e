import { capturesOf, hasLapsed, HOLD_LIFE_MS, originalHold, total } from '../paypal/balances.js';
import { holdsOn, isDisputeHold, returnsOf } from '../paypal/disputes.js';
import {
  feeInHundredths,
  hundredthsOf,
  purchaseOf,
  type LedgerEntry,
  type Transaction,
} from '../paypal/ledger.js';
import { isOfKind, type RestAccount } from './account.js';
import { money } from './money.js';
import type { Link } from './problem.js';

/** What every resource has, and all that a minimal answer holds. */
export interface Resource {
  id: string;
  status: string;
  links: Link[];
  [field: string]: unknown;
}

const REFUND_STATUSES: Partial<Record<LedgerEntry['status'], string>> = {
  pending: 'PENDING',
  failed: 'FAILED',
  canceled: 'CANCELLED',
};

export const writeTime = (ms: number): string => new Date(ms).toISOString().replace(/\.\d+/, '');

export const link = (rel: string, href: string, method = 'GET'): Link => ({ href, rel, method });

/** An authorization, a capture or a refund, as it stands. */
export function paymentView(account: RestAccount, transaction: Transaction): Resource {
  const { entry, labels, parent } = transaction;
  const { base, checkout } = account.orderOf(transaction);
  const self = base + pathOf(transaction);
  const up = link('up', base + (parent ? pathOf(parent) : `/v2/checkout/orders/${checkout.token}`));
  const links = (...actions: string[]): Link[] => [
    link('self', self),
    ...actions.map((action) => link(action, `${self}/${action}`, 'POST')),
    up,
  ];
  const common = {
    id: entry.ppref,
    amount: money(hundredthsOf(entry), entry.currency),
    invoice_id: labels?.invoice ?? entry.invoiceNumber,
    create_time: writeTime(transaction.at),
  };
  if (isOfKind(transaction, 'refund'))
    return {
      ...common,
      ...refundFields(transaction),
      ...heldFields(account, transaction),
      links: links(),
    };

  const related = {
    order_id: checkout.token,
    authorization_id: entry.type === 'capture' ? parent?.entry.ppref : undefined,
  };
  const payment = {
    ...common,
    custom_id: entry.custom,
    supplementary_data: { related_ids: related },
    payee: { email_address: account.behaviour.receiver.email },
  };
  if (isOfKind(transaction, 'capture'))
    return { ...payment, ...captureFields(transaction), links: links('refund') };
  return {
    ...payment,
    status: authorizationStatus(originalHold(transaction), account.ledger.now()),
    ...(entry.status === 'pending' &&
      entry.reviewed && { status_details: { reason: 'PENDING_REVIEW' } }),
    expiration_time: writeTime(purchaseOf(transaction).at + HOLD_LIFE_MS),
    links: links('capture', 'void', 'reauthorize'),
  };
}

function pathOf(transaction: Transaction): string {
  const kind = (['authorization', 'capture'] as const).find((one) => isOfKind(transaction, one));
  return `/v2/payments/${kind ?? 'refund'}s/${transaction.entry.ppref}`;
}

/** The specification has no status for an authorization that has expired. */
function authorizationStatus(hold: Transaction, now: number): string {
  const { status } = hold.entry;
  if (status === 'failed') return 'DENIED';
  if (status === 'captured') return 'CAPTURED';
  if (status === 'pending') return 'PENDING';
  if (status !== 'open' || hasLapsed(hold, now)) return 'VOIDED';
  return capturesOf(hold).length > 0 ? 'PARTIALLY_CAPTURED' : 'CREATED';
}

const returnedOf = (payment: Transaction): bigint => total(returnsOf(payment));

function breakdownOf(entry: LedgerEntry): object {
  const [gross, fee] = [hundredthsOf(entry), feeInHundredths(entry)];
  return {
    gross_amount: money(gross, entry.currency),
    paypal_fee: money(fee, entry.currency),
    net_amount: money(gross - fee, entry.currency),
  };
}

function captureFields(capture: Transaction): { status: string; [field: string]: unknown } {
  const { entry, complete = true } = capture;
  if (entry.status === 'pending') {
    const reason = entry.reviewed ? 'PENDING_REVIEW' : 'ECHECK';
    return { status: 'PENDING', status_details: { reason }, final_capture: complete };
  }
  // As at PayPal, even a declined capture shows a fee.
  const settled = { final_capture: complete, seller_receivable_breakdown: breakdownOf(entry) };
  if (entry.status === 'failed') return { status: 'DECLINED', ...settled };
  if (holdsOn(capture).some(({ shape }) => shape === 'pending'))
    return { status: 'PENDING', status_details: { reason: 'BUYER_COMPLAINT' }, ...settled };
  const returned = returnedOf(capture);
  if (returned === 0n) return { status: 'COMPLETED', ...settled };
  return { status: returned < hundredthsOf(entry) ? 'PARTIALLY_REFUNDED' : 'REFUNDED', ...settled };
}

/** The refund that stands for a hold is of the net amount. Only its breakdown has the whole. */
function heldFields({ disputes }: RestAccount, refund: Transaction): object {
  const { entry, shape } = refund;
  if (shape !== 'pending' || entry.type !== 'reversal') return {};
  if (!disputes.get(entry.caseId ?? '')?.isHeld) return {};
  return {
    amount: money(hundredthsOf(entry) - feeInHundredths(entry), entry.currency),
    ...(isDisputeHold(refund) && entry.status === 'completed' && { status: 'PENDING' }),
  };
}

function refundFields({ entry, labels, parent }: Transaction): {
  status: string;
  [field: string]: unknown;
} {
  const custom = labels?.custom ?? entry.custom;
  return {
    status: REFUND_STATUSES[entry.status] ?? 'COMPLETED',
    ...(entry.status === 'pending' && { status_details: { reason: 'ECHECK' } }),
    // The specification lets a refund show fewer characters here than an order may hold.
    ...(custom && /^[\w.,-]+$/.test(custom) && { custom_id: custom }),
    note_to_payer: entry.type === 'reversal' ? 'Payment reversed' : labels?.note,
    seller_payable_breakdown: {
      ...breakdownOf(entry),
      total_refunded_amount: parent && money(returnedOf(parent), entry.currency),
    },
  };
}
