import type { Alert, Order } from '../api/records.js';
import { hundredthsOf } from '../rules/amounts.js';
import { hasOpenDispute } from '../rules/offers.js';
import { isZero, money } from './formats.js';
import { STATUSES, type Tone } from './statuses.js';

export type Label = [text: string, tone: Tone];

function statusLabel(order: Order): Label {
  const { status, amount, capturedAmount, keptAmount, operations } = order;
  if (status === 'paid' && hundredthsOf(capturedAmount) < hundredthsOf(amount))
    return ['Part paid', 'info'];
  if (status === 'reversed' && !isZero(keptAmount)) return ['Part reversed', 'bad'];
  const hasEnded = operations.some(({ type, requestId }) => type === 'void' && !requestId);
  return status === 'voided' && hasEnded ? ['Never captured', 'bad'] : STATUSES[status];
}

function disputeLabels(order: Order): Label[] {
  const has = (outcome: string): boolean => order.disputes.some((each) => each.outcome === outcome);
  const labels: Label[] = [];
  if (hasOpenDispute(order)) labels.push(['Disputed', 'bad']);
  if (has('lost')) labels.push(['Case lost', 'bad']);
  if (has('won')) labels.push(['Case won', 'good']);
  return labels.length === 0 && order.disputes.length > 0 ? [['Case closed', 'plain']] : labels;
}

export const PRICED_BY_PAGE: Label = ['Priced by page', 'warn'];

export function labelsOf(order: Order): Label[] {
  const { status, capturedAmount, refundedAmount, shipped, pricedBy } = order;
  const labels = [statusLabel(order)];
  if ((status === 'authorized' || status === 'ordered') && !isZero(capturedAmount))
    labels.push(['Part captured', 'plain']);
  if (status !== 'refunded' && !isZero(refundedAmount)) labels.push(['Part refunded', 'plain']);
  if (shipped) labels.push(['Shipped', 'plain']);
  return [...labels, ...disputeLabels(order), ...(pricedBy === 'page' ? [PRICED_BY_PAGE] : [])];
}

/** Returns what the merchant has kept of an order, and its total where that differs. */
export function amountsOf({ amount, keptAmount, currency }: Order): {
  amount: string;
  of?: string;
} {
  return {
    amount: money(keptAmount, currency),
    of: keptAmount === amount ? undefined : money(amount, currency),
  };
}

/** Returns the bill's lines between the total and what was kept, without those of zero. */
export function balanceLines(order: Order): [name: string, amount: string][] {
  const { intent, capturedAmount, refundedAmount, reversedAmount, operations } = order;
  const isFinal = operations.some(({ type, final }) => type === 'reversal' && final);
  const lines: [string, string][] = [
    [intent === 'sale' ? 'Paid' : 'Captured', capturedAmount],
    ['Refunded', `-${refundedAmount}`],
    [
      hasOpenDispute(order) && !isFinal ? 'Held back by PayPal' : 'Taken back by PayPal',
      `-${reversedAmount}`,
    ],
  ];
  return lines.filter(([, amount]) => !isZero(amount));
}

/** `#` stands for the amount. */
const ALERTS: Record<Alert['reason'], string> = {
  shipped_uncaptured: 'Shipped, but # is not captured',
  authorization_ended: '# was never captured',
  payment_failed: 'The payment of # failed',
  capture_failed: 'A capture of # failed',
  refund_failed: 'A refund of # failed',
  reversed: 'PayPal took back #',
  renewal_failed: 'A payment of # failed',
  profile_suspended: 'The payments have stopped',
  profile_failed: 'The schedule was not set up',
  cancel_failed: 'The cancellation failed',
};

export function alertTitle(
  { reason, amount = '0' }: Alert,
  { currency, shipped, alerts }: Pick<Order, 'currency' | 'shipped' | 'alerts'>,
): string {
  const title = ALERTS[reason].replace('#', () => money(amount, currency));
  const isUnpaid = ['authorization_ended', 'capture_failed', 'reversed'].includes(reason);
  const isSaid = alerts?.some((other) => other.reason === 'shipped_uncaptured');
  return shipped && isUnpaid && !isSaid ? `${title}, and the order is shipped` : title;
}

/** An order's `error.message` is written for the buyer, who may never have seen it. */
export const FAILURES: Record<NonNullable<Order['error']>['code'], string> = {
  declined: 'The payment was declined, or failed at PayPal.',
  funding_failed: 'PayPal could not take the money from the buyer’s card or account.',
  not_approved: 'The buyer did not approve the payment at PayPal.',
  expired: 'The checkout expired before it was paid.',
  duplicate_invoice: 'PayPal already had a payment with this invoice number.',
  fraud_rejected: 'A fraud filter rejected the payment.',
  invalid_address: 'PayPal could not use the shipping address.',
  no_shipping: 'You do not ship to the buyer’s address.',
  agreement_canceled: 'The billing agreement had been canceled.',
  already_paid: 'Another checkout had paid this order, or was paying it.',
  sold_out: 'Too few were left in stock.',
  refused: 'Your own code refused the order.',
  gateway_credentials: 'PayPal refused the server’s login. Run the doctor command.',
  gateway_refused: 'PayPal refused the order.',
  gateway_unavailable: 'PayPal could not be reached.',
  unavailable: 'The server could not check the order. Its log says why.',
};
