import { present } from '../fields.js';
import type { Checkout } from '../paypal/checkouts.js';
import { isDisputeHold, type Dispute } from '../paypal/disputes.js';
import type { Transaction } from '../paypal/ledger.js';
import { isOfKind, type PaymentKind, type RestAccount } from './account.js';
import { disputeView } from './dispute-view.js';
import { orderView } from './order-view.js';
import { paymentView } from './payment-views.js';

export function announceApproval(account: RestAccount, { token, terms }: Checkout): void {
  const order = account.orders.get(token);
  if (!order) return;
  account.webhooks.publish({
    type: 'CHECKOUT.ORDER.APPROVED',
    resourceType: 'checkout-order',
    resource: orderView(account, order),
    base: order.base,
    fields: present({ resource_id: token, custom: terms.custom }),
  });
}

export function announceDispute(account: RestAccount, dispute: Dispute): void {
  const { caseId, payment, ending } = dispute;
  account.disputes.set(caseId, dispute);
  account.webhooks.publish({
    type: `CUSTOMER.DISPUTE.${ending ? 'RESOLVED' : 'CREATED'}`,
    resourceType: 'dispute',
    resource: disputeView(account, dispute),
    base: account.orderOf(payment).base,
    fields: present({ resource_id: caseId, custom: payment.entry.custom }),
  });
}

export function announceTransaction(account: RestAccount, transaction: Transaction): void {
  const { entry, parent } = transaction;
  // A void is told as a change to its authorization.
  if (entry.type === 'void') return;
  if (entry.status === 'canceled') {
    // No event is known for a reversal undone. The end of a case tells of its hold's release.
    if (parent && !isDisputeHold(transaction)) announceTransaction(account, parent);
    return;
  }
  if (!isTold(account, transaction)) return;
  const [resourceType, type] = eventOf(transaction);
  account.webhooks.publish({
    type: `PAYMENT.${type}`,
    resourceType,
    resource: paymentView(account, transaction),
    base: account.orderOf(transaction).base,
    fields: present({ resource_id: entry.ppref, custom: entry.custom }),
  });
}

/** In the pending shape, a case's money is told of once at most: when it leaves, or when it is lost. */
function isTold({ behaviour, disputes }: RestAccount, { entry, shape }: Transaction): boolean {
  const dispute = disputes.get(entry.caseId ?? '');
  if (!dispute || shape !== 'pending' || entry.type !== 'reversal') return true;
  if (behaviour.reversedEvent === 'early') return !entry.chargeback || !dispute.isHeld;
  return behaviour.reversedEvent === 'late' && entry.chargeback === true;
}

function eventOf(transaction: Transaction): [PaymentKind, string] {
  const { type, status } = transaction.entry;
  if (type === 'reversal') return ['refund', 'CAPTURE.REVERSED'];
  if (type === 'refund')
    return [
      'refund',
      status === 'completed' ? 'CAPTURE.REFUNDED' : `REFUND.${status.toUpperCase()}`,
    ];
  if (isOfKind(transaction, 'authorization')) {
    const lives = status === 'open' || status === 'pending';
    return ['authorization', lives ? 'AUTHORIZATION.CREATED' : 'AUTHORIZATION.VOIDED'];
  }
  if (status !== 'failed') return ['capture', `CAPTURE.${status.toUpperCase()}`];
  // PayPal has both names, and a listener must take either.
  return ['capture', transaction.paymentType === 'echeck' ? 'CAPTURE.DENIED' : 'CAPTURE.DECLINED'];
}
