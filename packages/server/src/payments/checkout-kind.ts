import { paymentOf } from './balances.js';
import { linkAgreement, offspringOf, watchAgreement } from './checkout-agreement.js';
import { fail, type Checkout } from './checkout.js';
import { followOperations } from './checkout-status.js';
import { viewCheckout } from './checkout-view.js';
import { nextNoticeChange, noticeDeadline } from './notice.js';
import { newlySucceeded, type OperationType } from './operation.js';
import type { RecordKind } from './record-kind.js';
import { assertTransition, awaitsBuyer } from './transitions.js';

function operationEvents(before: Checkout | undefined, after: Checkout): string[] {
  return after.operations.flatMap(({ id, type, status, parentId, sends }) => {
    const was = before?.operations.find((operation) => operation.id === id)?.status;
    if (was === status || parentId === undefined) return [];
    if (status === 'succeeded' && type === 'capture') return 'captured';
    if (status === 'succeeded' && type === 'refund' && after.status !== 'refunded')
      return 'partially_refunded';
    if (status === 'failed' && type === 'reversal') return 'reversal_canceled';
    // A refusal at the first sending reaches the merchant as the answer to their own request.
    return status === 'failed' && (was !== 'processing' || sends > 1) ? 'operation_failed' : [];
  });
}

/** Whether the checkout only falls back to a status. Its event, sent again, would ship the goods again. */
function isReturnTo(before: Checkout | undefined, after: Checkout): boolean {
  const isNew = (type: OperationType): boolean =>
    newlySucceeded(before, after).some((operation) => operation.type === type);
  if (after.status === 'paid') return before?.paidAt !== undefined;
  if (after.status === 'authorized') return !isNew('authorization');
  if (after.status === 'ordered') return !isNew('order');
  return before?.status === 'reversed';
}

function eventsOf(before: Checkout | undefined, after: Checkout): string[] {
  const events = operationEvents(before, after);
  const { status } = after;
  if (status === before?.status || awaitsBuyer(status) || status === 'processing') return events;
  return isReturnTo(before, after) ? events : [...events, status];
}

function expiryOf({ status, visit }: Checkout): number {
  return awaitsBuyer(status) && visit ? visit.expiresAt : Infinity;
}

/** The name that a signed order holds while it is paid, or may be. Only one checkout can hold it. */
export function orderClaimOf({ pricedBy, order }: Checkout): string | undefined {
  return pricedBy === 'signed_order' ? `order:${order.reference ?? ''}` : undefined;
}

function claimsOf(checkout: Checkout): string[] {
  const claim = orderClaimOf(checkout);
  const payment = paymentOf(checkout);
  return claim && payment && payment.status !== 'failed' ? [claim] : [];
}

export const checkoutKind: RecordKind<Checkout> = {
  name: 'checkout',
  prefix: 'chk',
  table: 'payflow_checkouts',
  settle(draft, before, now) {
    followOperations(draft);
    linkAgreement(draft, now);
    if (before) watchAgreement(before, draft);
    if (draft.status === 'paid') draft.paidAt ??= now;
    if (before) assertTransition(before.status, draft.status);
  },
  nextChange: (checkout, now) =>
    now >= expiryOf(checkout) ? (draft) => fail(draft, 'expired') : nextNoticeChange(checkout, now),
  events: eventsOf,
  view: viewCheckout,
  offspring: offspringOf,
  claims: claimsOf,
  aliases: ({ operations }) => operations.map(({ ppref }) => ppref),
  index: (checkout) => ({
    reference: checkout.order.reference,
    deadline: Math.min(expiryOf(checkout), noticeDeadline(checkout)),
  }),
};
