import { FRAUD_REVIEW, verdictOfAccepted, type Finding } from '../../gateway/findings.js';
import { couldConcern, isBlindTo, isHoldReason, weigh } from '../../journal/evidence.js';
import type { Notice } from '../../journal/notice.js';
import {
  isInDoubt,
  isSettled,
  operationOf,
  reportedOperation,
  type Operation,
  type OperationType,
} from '../../journal/operation.js';
import type { Change } from '../../journal/record.js';
import { MINUTE } from '../../time.js';
import { isHoldOpen, paymentOf, standing, voidsOf } from './balances.js';
import type { Checkout } from './checkout.js';

/** How long a notice may wait for the message or the answer that explains it. */
const PATIENCE = 10 * MINUTE;

const NOTHING_NEW: Change<Checkout> = () => undefined;

function isUnderReview({ pendingReason }: Operation): boolean {
  return pendingReason === FRAUD_REVIEW;
}

function withPpref(checkout: Checkout, ppref?: string): Operation | undefined {
  return ppref ? checkout.operations.find((operation) => operation.ppref === ppref) : undefined;
}

/** Our own calls that the notice may be about, among those whose PayPal id we never got. */
function candidatesFor(checkout: Checkout, notice: Notice, among: Operation[]): Operation[] {
  const { operations, invoiceNumber } = checkout;
  return among.filter((operation) =>
    couldConcern(notice, operation, { position: operations.indexOf(operation), invoiceNumber }),
  );
}

function soleCandidate(candidates: Operation[]): Operation | undefined {
  // An answer will say which is which. Only the payment itself cannot be mistaken for another call.
  if (candidates.some(({ status, parentId }) => status === 'processing' && parentId))
    return undefined;
  // Calls that all went through for one amount need no telling apart.
  return candidates.length === 1 || !candidates.some(isInDoubt) ? candidates[0] : undefined;
}

function findingIn({ status, ppref, agreementId, pendingReason = 'other' }: Notice): Finding {
  const isRefusal = ['denied', 'failed', 'voided', 'expired'].includes(status);
  return {
    verdict: isRefusal
      ? { outcome: 'refused', failure: 'declined' }
      : verdictOfAccepted(status === 'pending' ? pendingReason : undefined),
    particulars: { ppref, agreementId },
    blindTo: 'fraud_review',
  };
}

/** The notice as evidence on one operation, unless it has to wait for the end of a fraud review. */
function weighing(operation: Operation, notice: Notice): Change<Checkout> | undefined {
  const finding = findingIn(notice);
  if (isBlindTo(operation, finding)) return undefined;
  return (draft) => weigh(operationOf(draft, operation.id), 'ipn', finding);
}

function adding(reported: Parameters<typeof reportedOperation>[0], now: number): Change<Checkout> {
  return (draft) => draft.operations.push(reportedOperation(reported, now));
}

/** Completed, Pending, Denied and Failed: the fate of a payment, an authorization or a capture. */
function forPayment(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  const types: OperationType[] = isHoldReason(notice.pendingReason)
    ? ['authorization', 'reauthorization', 'order']
    : ['sale', 'capture'];
  const parent = withPpref(checkout, notice.parentPpref);
  // The payment counts even if it is on record as failed: good news of it then calls a person.
  const ours = checkout.operations.filter(
    (each) =>
      types.includes(each.type) && (each.status !== 'failed' || each === paymentOf(checkout)),
  );
  const candidates = notice.receiverChecked || parent ? candidatesFor(checkout, notice, ours) : [];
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
  return operation.amount === notice.amount ? weighing(operation, notice) : undefined;
}

/** Refunded and Reversed: money going back, at our request or not. */
function forRepayment(
  checkout: Checkout,
  notice: Notice,
  now: number,
): Change<Checkout> | undefined {
  const type = notice.status === 'refunded' ? 'refund' : 'reversal';
  const known = withPpref(checkout, notice.ppref);
  if (known?.type === type) return weighing(known, notice);
  const parent = withPpref(checkout, notice.parentPpref);
  if (parent?.status !== 'succeeded' || !['sale', 'capture'].includes(parent.type))
    return undefined;
  if (notice.amount > parent.amount) return undefined;
  const candidates = candidatesFor(checkout, notice, standing(checkout, type)).filter(
    ({ parentId }) => parentId === parent.id,
  );
  if (candidates.length === 0) {
    return adding({ type, amount: notice.amount, parentId: parent.id, ppref: notice.ppref }, now);
  }
  const ours = soleCandidate(candidates);
  return ours && weighing(ours, notice);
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
  if (hold.status === 'pending') return weighing(hold, notice);
  if (hold.status === 'failed' || !isHoldOpen(checkout)) return NOTHING_NEW;
  // An order outlives an authorization under it.
  const ended =
    checkout.intent === 'order' && hold.type === 'authorization' ? hold : paymentOf(checkout);
  const [ours] = voidsOf(checkout, ended);
  if (ours)
    return (draft) => weigh(operationOf(draft, ours.id), 'ipn', { verdict: { outcome: 'done' } });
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
