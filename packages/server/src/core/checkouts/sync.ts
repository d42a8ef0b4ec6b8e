import type { Gateways } from '../gateway/gateways.js';
import type { PaymentNotification } from '../gateway/notifications.js';
import type { PaymentQuery, PaymentState, TransactionState } from '../gateway/payment-state.js';
import { addNotice, unexplained } from '../journal/notice.js';
import { isInDoubt, type Source } from '../journal/operation.js';
import type { Change } from '../journal/record.js';
import type { Log } from '../log.js';
import type { RecordStore } from '../store/record-store.js';
import type { Clock } from '../time.js';
import { deadlineOf } from './kind.js';
import { paymentOf } from './record/balances.js';
import type { Checkout } from './record/checkout.js';
import { disputeIdsOf } from './record/disputes.js';
import { syncAuthorizationEnd, syncPayments, transactionKindOf } from './record/sync-payments.js';
import { syncRepayments } from './record/sync-repayments.js';
import {
  needsRecheck,
  nextSyncAt,
  reversalsAnnouncedTo,
  syncDeadline,
} from './record/sync-timetable.js';
import type { CheckoutRepository } from './repository.js';

// For a gateway that can be asked how a payment stands: asks, and brings the record to that state.

export interface SyncParts {
  gateways: Gateways;
  checkouts: CheckoutRepository;
  now: Clock;
}

/** How often a reading is taken again because the record changed during it. */
const MAX_READINGS = 5;

/** Begins the fingerprint of each call for attention that a reading raises, and a later one may end. */
const RAISED = 'sync ';

function queryFor(
  checkout: Checkout,
  token: string,
  notification?: PaymentNotification,
): PaymentQuery {
  const { operations, order } = checkout;
  const transactions = operations.flatMap((operation) => {
    const kind = transactionKindOf(operation);
    return kind && operation.ppref ? { kind, ppref: operation.ppref } : [];
  });
  const reversals = reversalsAnnouncedTo(checkout).map((ppref) => ({
    kind: 'refund' as const,
    ppref,
  }));
  return {
    token,
    currency: order.currency,
    transactions: [...transactions, ...reversals],
    disputeIds: disputeIdsOf(checkout),
    notification,
  };
}

/** Calls a person for what fits nothing, and ends such calls where PayPal has since explained it. */
function raiseAttention(
  draft: Checkout,
  problems: { ppref?: string; summary: string }[],
  now: number,
): void {
  const raised = problems.map(({ ppref, summary }) => {
    const fingerprint = `${RAISED}${ppref ?? ''} ${summary}`;
    addNotice(draft, unexplained({ ppref, summary, fingerprint, receiver: 'ours' }, now));
    return fingerprint;
  });
  for (const notice of draft.notices) {
    const { fingerprint = '', state } = notice;
    const isOver = fingerprint.startsWith(RAISED)
      ? !raised.includes(fingerprint)
      : state === 'waiting';
    if (isOver) notice.state = 'done';
  }
}

/** Two changes, so that `checkout.paid` still comes before the events of what went back. */
function changesFor(state: PaymentState, source: Source, now: number): Change<Checkout>[] {
  let unfitting: TransactionState[] = [];
  const forbidden = state.forbiddenDisputeIds.map((id) => ({
    ppref: state.transactions.find(({ kind }) => kind === 'capture')?.ppref,
    summary: `dispute ${id}, which the app has no permission to read`,
  }));
  return [
    (draft) => (unfitting = syncPayments(draft, state, source, now)),
    (draft) => {
      delete draft.needsSync;
      if (state.transactions.length === 0) return;
      // What a call in doubt turns out to have done changes what this reading means.
      if (draft.operations.some((each) => each.parentId && isInDoubt(each))) draft.needsSync = true;
      if (needsRecheck(draft)) draft.cases = [];
      syncAuthorizationEnd(draft, state, source, now);
      const short = syncRepayments(draft, state, source, now);
      raiseAttention(draft, [...unfitting, ...short], now);
      for (const { ppref, summary } of forbidden)
        addNotice(
          draft,
          unexplained({ ppref, summary, fingerprint: summary, receiver: 'ours' }, now),
        );
    },
  ];
}

/**
 * Rejects if PayPal cannot be asked, or has announced more than it shows yet. On a gateway that has
 * no such reading, it does nothing.
 */
export async function syncCheckout(
  { gateways, checkouts, now }: SyncParts,
  checkout: Checkout,
  notification?: PaymentNotification,
): Promise<Checkout> {
  const gateway = gateways.find(checkout.origin);
  const token = checkout.visit?.token;
  if (!gateway?.readPayment || !token || !paymentOf(checkout)) return checkout;
  for (let reading = 0; reading < MAX_READINGS; reading += 1) {
    const query = queryFor(checkout, token, notification);
    const state = await gateway.readPayment(query, checkouts.logFields(checkout));
    // A change stored during the reading may come from a later one, which this must not undo.
    const stale = { isStale: false };
    for (const change of changesFor(state, notification ? 'ipn' : 'inquiry', now())) {
      const { version } = checkout;
      checkout = await checkouts.update(checkout, (draft) => {
        stale.isStale ||= draft.version !== version;
        if (!stale.isStale) change(draft);
      });
    }
    if (stale.isStale) continue;
    if (state.isBehind) throw new Error('PayPal does not show what its notification names');
    return checkout;
  }
  throw new Error(`${checkout.id} kept changing while it was read from PayPal`);
}

type LoggingParts = SyncParts & { log: Log };

/** As `syncCheckout`, but logs a failure and returns nothing. */
async function trySync(parts: LoggingParts, checkout: Checkout): Promise<Checkout | undefined> {
  try {
    return await syncCheckout(parts, checkout);
  } catch (err) {
    parts.log.warn(
      { ...parts.checkouts.logFields(checkout), err },
      'could not read a payment from PayPal',
    );
    return undefined;
  }
}

/** For a merchant's request. If PayPal does not answer, the sweep goes on asking. */
export async function syncIfAnswered(parts: LoggingParts, checkout: Checkout): Promise<Checkout> {
  return (
    (await trySync(parts, checkout)) ??
    parts.checkouts.update(checkout, (draft) => (draft.needsSync = true))
  );
}

/** For the sweep. A reading that finds nothing new moves the row's due time and not its version. */
export async function syncIfDue(
  parts: LoggingParts & { store: RecordStore },
  checkout: Checkout,
): Promise<void> {
  const { store, checkouts, now } = parts;
  if (syncDeadline(checkout) > now()) return;
  const synced = await trySync(parts, checkout);
  if (synced && synced.version !== checkout.version) return;
  const dueAt = Math.min(
    nextSyncAt(checkout, now(), synced !== undefined),
    deadlineOf(checkout),
    ...checkout.operations.map((operation) => operation.dueAt ?? Infinity),
  );
  await store.reschedule(checkouts.kind.table, checkout, dueAt === Infinity ? null : dueAt);
}
