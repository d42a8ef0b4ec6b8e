import { attentionOf } from './attention.js';
import { fail, type Checkout } from './checkout.js';
import { followOperations } from './checkout-status.js';
import { viewCheckout } from './checkout-view.js';
import { nextNoticeChange, noticeDeadline } from './notice.js';
import type { RecordKind } from './record-kind.js';
import { assertTransition, awaitsBuyer } from './transitions.js';

/** The key by which a notification finds the checkout that one of PayPal's ids belongs to. */
export function transactionKey(ppref: string): string {
  return `ppref:${ppref}`;
}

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

function eventsOf(before: Checkout | undefined, after: Checkout): string[] {
  const events = operationEvents(before, after);
  // An undone reversal has its own event: a second `checkout.paid` would ship the goods again.
  const isNews = after.status !== before?.status && before?.status !== 'reversed';
  if (isNews && !awaitsBuyer(after.status) && after.status !== 'processing')
    events.push(after.status);

  const known = before ? attentionOf(before).map((call) => JSON.stringify(call)) : [];
  if (attentionOf(after).some((call) => !known.includes(JSON.stringify(call))))
    events.push('needs_attention');
  return events.map((name) => `checkout.${name}`);
}

function expiryOf({ status, visit }: Checkout): number {
  return awaitsBuyer(status) && visit ? visit.expiresAt : Infinity;
}

export const checkoutKind: RecordKind<Checkout> = {
  name: 'checkout',
  prefix: 'chk',
  table: 'payflow_checkouts',
  settle(draft, before) {
    followOperations(draft);
    if (before) assertTransition(before.status, draft.status);
  },
  nextChange: (checkout, now) =>
    now >= expiryOf(checkout) ? (draft) => fail(draft, 'expired') : nextNoticeChange(checkout, now),
  events: eventsOf,
  view: viewCheckout,
  keys: ({ operations }) => [
    ...new Set(operations.flatMap(({ ppref }) => (ppref ? transactionKey(ppref) : []))),
  ],
  index: (checkout) => ({
    reference: checkout.order.reference,
    needsAttention: attentionOf(checkout).length > 0,
    deadline: Math.min(expiryOf(checkout), noticeDeadline(checkout)),
  }),
};
