import { cancellationDeadline } from '../billing/agreements/agreement.js';
import type { RecordKind } from '../journal/record.js';
import { linkAgreement, relatedRecordsOf, watchAgreement } from './record/agreement-link.js';
import { alertsOf } from './record/alerts.js';
import { authorizationDeadline, nextAuthorizationChange } from './record/authorization-end.js';
import { paymentOf } from './record/balances.js';
import { fail, statusForBuyer, type Checkout } from './record/checkout.js';
import { columnsOf } from './record/columns.js';
import { countChangesOf } from './record/counted-claims.js';
import { noteEndTimes } from './record/end-times.js';
import { eventsOf } from './record/events.js';
import { movementsOf } from './record/movements.js';
import { nextNoticeChange, noticeDeadline } from './record/notices.js';
import { applyPayer } from './record/payer.js';
import { readingDeadline, settleReading, takeOverReading } from './record/reading.js';
import { followOperations } from './record/status.js';
import { syncDeadline } from './record/sync-timetable.js';
import { assertTransition, awaitsBuyer } from './record/transitions.js';
import { viewCheckout } from './views/merchant.js';

function expiryOf({ status, visit }: Checkout): number {
  return awaitsBuyer(status) && visit ? visit.expiresAt : Infinity;
}

/**
 * Returns the unique key that keeps a signed order from being paid twice. A checkout holds it while
 * its payment has succeeded or still may.
 */
export function orderClaimOf({
  pricedBy,
  order,
}: Pick<Checkout, 'pricedBy' | 'order'>): string | undefined {
  return pricedBy === 'signed_order' ? `order:${order.reference ?? ''}` : undefined;
}

function claimsOf(checkout: Checkout): string[] {
  const claim = orderClaimOf(checkout);
  const payment = paymentOf(checkout);
  return claim && payment && payment.status !== 'failed' ? [claim] : [];
}

/** When time alone will next change the checkout. */
export function deadlineOf(checkout: Checkout): number {
  return Math.min(
    expiryOf(checkout),
    readingDeadline(checkout),
    noticeDeadline(checkout),
    authorizationDeadline(checkout),
    cancellationDeadline(checkout),
  );
}

export const checkoutKind: RecordKind<Checkout> = {
  name: 'checkout',
  prefix: 'chk',
  table: 'payflow_checkouts',
  settle(draft, before, now) {
    followOperations(draft);
    settleReading(draft);
    linkAgreement(draft, now);
    if (before) watchAgreement(before, draft);
    // Otherwise a funding failure, which reopens the checkout, would be paid with no new approval.
    if (before?.visit?.heldBack && draft.status !== before.status) delete draft.visit?.heldBack;
    if (before) noteEndTimes(before, draft, now);
    if (draft.status === 'paid') draft.paidAt ??= now;
    if (before) assertTransition(before.status, draft.status);
  },
  nextChange(checkout, now) {
    if (now >= readingDeadline(checkout)) return (draft) => takeOverReading(draft, now);
    if (now >= expiryOf(checkout)) return (draft) => fail(draft, 'expired');
    return nextNoticeChange(checkout, now) ?? nextAuthorizationChange(checkout, now);
  },
  events: eventsOf,
  view: viewCheckout,
  alerts: alertsOf,
  purchase: ({ order, invoiceNumber, visit }) => ({
    currency: order.currency,
    invoiceNumber,
    token: visit?.token,
  }),
  markOutdated: (draft) => (draft.needsSync = true),
  relatedRecords: relatedRecordsOf,
  applyPayer,
  watchedStatus: statusForBuyer,
  claims: claimsOf,
  counts: countChangesOf,
  movements: movementsOf,
  columns: columnsOf,
  // Include the notices' ids: a chargeback names only its payment, whose id may so far be known
  // only from a waiting notice.
  aliases: ({ operations, notices }) => [...operations, ...notices].map(({ ppref }) => ppref),
  index: (checkout) => ({
    reference: checkout.order.reference,
    deadline: Math.min(
      deadlineOf(checkout),
      syncDeadline(checkout),
      checkout.visit?.heldBack?.retryAt ?? Infinity,
    ),
  }),
};
