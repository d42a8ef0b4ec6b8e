import { MINUTE } from '../time.js';
import { isHoldOpen, paymentOf, standing, voidsOf } from './balances.js';
import type { Checkout } from './checkout.js';
import {
  acceptance,
  conclude,
  isInDoubt,
  isSettled,
  operationOf,
  reportedOperation,
  type Conclusion,
  type Operation,
  type OperationType,
} from './operation.js';
import type { Change } from './record-kind.js';

export const NOTICE_STATUSES = [
  'completed',
  'pending',
  'denied',
  'failed',
  'refunded',
  'reversed',
  'canceled_reversal',
  'voided',
  'expired',
] as const;

/**
 * A verified notification from PayPal. They repeat and come in any order, so each is kept on its
 * checkout, and waits there until the operations give it a meaning.
 */
export interface Notice {
  status: (typeof NOTICE_STATUSES)[number];
  ppref: string;
  parentPpref?: string;
  amount: number;
  pendingReason?: string;
  agreementId?: string;
  /** Whether it named our receiver. If not, only an id that the gateway gave us ties it to us. */
  receiverChecked: boolean;
  receivedAt: number;
  state: 'waiting' | 'unmatched' | 'done';
}

/** How long a notice may wait for the message or the answer that explains it. */
const PATIENCE = 10 * MINUTE;

const NOTHING_NEW: Change<Checkout> = () => undefined;

function isUnderReview({ pendingReason }: Operation): boolean {
  return pendingReason === 'fraud_review';
}

function withPpref(checkout: Checkout, ppref?: string): Operation | undefined {
  return ppref ? checkout.operations.find((operation) => operation.ppref === ppref) : undefined;
}

/** Our own calls that the notice may be about: those for its amount whose PayPal id we never got. */
function candidatesFor(checkout: Checkout, notice: Notice, types: OperationType[]): Operation[] {
  return standing(checkout, ...types).filter(
    ({ ppref, amount }) => !ppref && amount === notice.amount,
  );
}

function soleCandidate(candidates: Operation[]): Operation | undefined {
  // An answer will say which is which. Only the payment itself cannot be mistaken for another call.
  if (candidates.some(({ status, parentId }) => status === 'processing' && parentId))
    return undefined;
  // Calls that all went through for one amount need no telling apart.
  return candidates.length === 1 || !candidates.some(isInDoubt) ? candidates[0] : undefined;
}

function concluding({ id }: Operation, notice: Notice, conclusion: Conclusion): Change<Checkout> {
  return (draft) => {
    const operation = operationOf(draft, id);
    operation.ppref ??= notice.ppref;
    operation.agreementId ??= notice.agreementId;
    if (!isSettled(operation)) conclude(operation, conclusion, 'ipn');
  };
}

function adding(reported: Parameters<typeof reportedOperation>[0], now: number): Change<Checkout> {
  return (draft) => draft.operations.push(reportedOperation(reported, now));
}

/** Completed, Pending, Denied and Failed: the fate of a payment, an authorization or a capture. */
function forPayment(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  const isHold = notice.pendingReason === 'authorization' || notice.pendingReason === 'order';
  const types: OperationType[] = isHold
    ? ['authorization', 'reauthorization', 'order']
    : ['sale', 'capture'];
  const parent = withPpref(checkout, notice.parentPpref);
  const candidates = notice.receiverChecked || parent ? candidatesFor(checkout, notice, types) : [];
  const operation = withPpref(checkout, notice.ppref) ?? soleCandidate(candidates);

  if (!operation) {
    const capturedAtPayPal =
      notice.status === 'completed' &&
      parent &&
      candidates.length === 0 &&
      isHoldOpen(checkout) &&
      isSettled(parent);
    if (!capturedAtPayPal) return undefined;
    const parentId = parent.type === 'reauthorization' ? parent.parentId : parent.id;
    return adding({ type: 'capture', amount: notice.amount, parentId, ppref: notice.ppref }, now);
  }
  if (operation.amount !== notice.amount) return undefined;
  // PayPal knows nothing of the gateway's fraud review, so its good news waits for the end of that.
  if (isUnderReview(operation) && ['completed', 'pending'].includes(notice.status))
    return undefined;
  if (notice.status === 'pending') {
    return concluding(operation, notice, acceptance(operation, notice.pendingReason ?? 'other'));
  }
  const conclusion: Conclusion =
    notice.status === 'completed'
      ? { status: 'succeeded' }
      : { status: 'failed', failure: 'declined' };
  // One that contradicts a settled outcome is for a person to judge.
  return isSettled(operation) && operation.status !== conclusion.status
    ? undefined
    : concluding(operation, notice, conclusion);
}

/** Refunded and Reversed: money going back, at our request or not. */
function forRepayment(
  checkout: Checkout,
  notice: Notice,
  now: number,
): Change<Checkout> | undefined {
  const type = notice.status === 'refunded' ? 'refund' : 'reversal';
  const known = withPpref(checkout, notice.ppref);
  if (known?.type === type) {
    return known.status === 'failed'
      ? undefined
      : concluding(known, notice, { status: 'succeeded' });
  }
  const parent = withPpref(checkout, notice.parentPpref);
  if (parent?.status !== 'succeeded' || !['sale', 'capture'].includes(parent.type))
    return undefined;
  if (notice.amount > parent.amount) return undefined;
  const candidates = candidatesFor(checkout, notice, [type]).filter(
    ({ parentId }) => parentId === parent.id,
  );
  if (candidates.length === 0) {
    return adding({ type, amount: notice.amount, parentId: parent.id, ppref: notice.ppref }, now);
  }
  const ours = soleCandidate(candidates);
  return ours && concluding(ours, notice, { status: 'succeeded' });
}

function forCanceledReversal(checkout: Checkout, notice: Notice): Change<Checkout> | undefined {
  const named = withPpref(checkout, notice.parentPpref);
  const reversal = standing(checkout, 'reversal').find(
    ({ id, parentId }) => named && [id, parentId].includes(named.id),
  );
  return reversal && ((draft) => (operationOf(draft, reversal.id).status = 'failed'));
}

/** Voided and Expired: a hold has ended. */
function forEndedHold(
  checkout: Checkout,
  notice: Notice,
  now: number,
): Change<Checkout> | undefined {
  const hold = withPpref(checkout, notice.ppref) ?? withPpref(checkout, notice.parentPpref);
  if (!hold) return undefined;
  if (hold.status === 'pending')
    return concluding(hold, notice, { status: 'failed', failure: 'declined' });
  if (hold.status === 'failed' || !isHoldOpen(checkout)) return NOTHING_NEW;
  // An order outlives an authorization under it.
  const ended =
    checkout.intent === 'order' && hold.type === 'authorization' ? hold : paymentOf(checkout);
  const [ours] = voidsOf(checkout, ended);
  if (ours) return (draft) => conclude(operationOf(draft, ours.id), { status: 'succeeded' }, 'ipn');
  // A capture in doubt may have drawn on the hold first.
  if (checkout.operations.some(isInDoubt)) return undefined;
  return adding({ type: 'void', amount: 0, parentId: ended?.id }, now);
}

function changeFor(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  switch (notice.status) {
    case 'completed':
    case 'pending':
    case 'denied':
    case 'failed':
      return forPayment(checkout, notice, now);
    case 'refunded':
    case 'reversed':
      return forRepayment(checkout, notice, now);
    case 'canceled_reversal':
      return forCanceledReversal(checkout, notice);
    case 'voided':
    case 'expired':
      return forEndedHold(checkout, notice, now);
  }
}

/** The effect of the first notice that can now be acted on, if any can. */
export function nextNoticeChange(checkout: Checkout, now: number): Change<Checkout> | undefined {
  for (const [index, notice] of checkout.notices.entries()) {
    const change = notice.state === 'done' ? undefined : changeFor(checkout, notice, now);
    if (!change && now < deadlineOf(checkout, notice)) continue;
    return (draft) => {
      change?.(draft);
      draft.notices[index] = { ...notice, state: change ? 'done' : 'unmatched' };
    };
  }
  return undefined;
}

function deadlineOf({ operations }: Checkout, { state, status, receivedAt }: Notice): number {
  if (operations.some(isUnderReview)) return Infinity;
  // "Pending" moves no money, and a later notice follows it.
  return state === 'waiting' && status !== 'pending' ? receivedAt + PATIENCE : Infinity;
}

export function noticeDeadline(checkout: Checkout): number {
  return Math.min(...checkout.notices.map((notice) => deadlineOf(checkout, notice)));
}
