import { FRAUD_REVIEW, acceptedResult, type Evidence } from '../../gateway/evidence.js';
import {
  applyEvidence,
  couldConcern,
  isAuthorizationReason,
  isBlindTo,
} from '../../journal/evidence.js';
import type { Notice } from '../../journal/notice.js';
import {
  isInDoubt,
  operationOf,
  reportedOperation,
  type Operation,
  type OperationFields,
  type OperationType,
} from '../../journal/operation.js';
import type { Change } from '../../journal/record.js';
import { formatAmount } from '../../money.js';
import { MINUTE, SECOND } from '../../time.js';
import { endAuthorization } from './authorization-end.js';
import {
  isAuthorizationOpen,
  notFailed,
  openAuthorization,
  paymentOf,
  succeeded,
  sumOf,
  voidsOf,
  withPpref,
} from './balances.js';
import type { Checkout } from './checkout.js';
import { disputeHoldReleasedBy, onlyClosesCase, paymentNamedBy } from './disputes.js';

// Matches Payflow's IPN messages, which repeat and come in any order, to a checkout's operations.

/** How long a notice may wait for the message or the answer that explains it. */
const MAX_WAIT = 10 * MINUTE;

/** PayPal releases a lost case's hold about a second before it charges the payment back. */
const CHARGEBACK_DELAY = 10 * SECOND;

/** PayPal reports its rejection of a payment that is pending for one of these as a reversal. */
const PAYPAL_REVIEWS = ['paymentreview', 'regulatoryreview'];

const AUTHORIZATIONS: OperationType[] = ['authorization', 'reauthorization', 'order'];
const PAYMENTS: OperationType[] = ['sale', 'capture'];

const NOTHING_NEW: Change<Checkout> = () => undefined;

const DECLINED: Evidence = { reported: { outcome: 'refused', failure: 'declined' } };

/** Our own calls that the notice may be about, among those whose PayPal id we never got. */
function candidatesFor(checkout: Checkout, notice: Notice, among: Operation[]): Operation[] {
  return among.filter((operation) => couldConcern(notice, operation, checkout));
}

function soleCandidate(candidates: Operation[]): Operation | undefined {
  // An answer will say which is which. Only the payment itself cannot be mistaken for another call.
  if (candidates.some(({ status, parentId }) => status === 'processing' && parentId))
    return undefined;
  // Calls that all went through for one amount need no telling apart.
  return candidates.length === 1 || !candidates.some(isInDoubt) ? candidates[0] : undefined;
}

function evidenceIn({ order }: Checkout, notice: Notice): Evidence {
  const { status, ppref, agreementId, fee, pendingReason = 'other' } = notice;
  if (status === 'denied' || status === 'failed') return { ...DECLINED, details: { ppref } };
  return {
    reported: acceptedResult(status === 'pending' ? pendingReason : undefined),
    details: {
      ppref,
      agreementId,
      fee: fee === undefined ? undefined : formatAmount(fee, order.currency),
    },
    blindTo: 'fraud_review',
  };
}

/** Applies evidence to an operation. Returns nothing while a fraud review makes that too early. */
function applying(operation: Operation, evidence: Evidence): Change<Checkout> | undefined {
  if (isBlindTo(operation, evidence)) return undefined;
  return (draft) => applyEvidence(operationOf(draft, operation.id), 'ipn', evidence);
}

/** Something that was done at PayPal, and not by a call of ours. */
function adding(intention: OperationFields, evidence: Evidence, now: number): Change<Checkout> {
  return (draft) => {
    const operation = reportedOperation(intention, now);
    applyEvidence(operation, 'ipn', evidence);
    draft.operations.push(operation);
  };
}

/** Completed, Pending, Denied and Failed: the fate of a payment, an authorization or a capture. */
function forPayment(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  const isAuthorization = isAuthorizationReason(notice.pendingReason);
  const parent = withPpref(checkout, notice.parentPpref);
  // The payment counts even if it is on record as failed: good news of it then calls a person.
  const ours = checkout.operations.filter(
    (each) =>
      (isAuthorization ? AUTHORIZATIONS : PAYMENTS).includes(each.type) &&
      (each.status !== 'failed' || each === paymentOf(checkout)),
  );
  const candidates = candidatesFor(checkout, notice, ours);
  const operation = withPpref(checkout, notice.ppref) ?? soleCandidate(candidates);
  const evidence = evidenceIn(checkout, notice);
  if (operation)
    return operation.amount === notice.amount ? applying(operation, evidence) : undefined;

  const isCaptureAtPayPal =
    evidence.reported.outcome !== 'refused' &&
    !isAuthorization &&
    candidates.length === 0 &&
    parent?.status === 'succeeded' &&
    AUTHORIZATIONS.includes(parent.type);
  if (!isCaptureAtPayPal) return undefined;
  const parentId = parent.type === 'reauthorization' ? parent.parentId : parent.id;
  return adding({ type: 'capture', amount: notice.amount, parentId }, evidence, now);
}

/** As `forPayment`, for a capture that may also say that nothing is left of its authorization. */
function forCapture(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  const change = forPayment(checkout, notice, now);
  if (!change || !notice.endsHold) return change;
  return (draft) => {
    change(draft);
    const capture = withPpref(draft, notice.ppref);
    const authorization = openAuthorization(draft);
    if (capture?.type !== 'capture' || !authorization || capture.parentId !== authorization.id)
      return;
    // An order outlives an authorization under it.
    if (draft.intent === 'order') endAuthorization(draft, authorization, 'ipn', now);
    else capture.final = true;
  };
}

/** What a reversal takes back. Its gross can be net of the fee, which PayPal gives back with it. */
function reversedAmount(
  checkout: Checkout,
  { amount, fee = 0, status }: Notice,
  payment: Operation,
): number {
  const refunds = succeeded(checkout, 'refund').filter(({ parentId }) => parentId === payment.id);
  // A chargeback's fee is a penalty, and no part of the payment.
  const isWhole = status === 'charged_back' || amount === payment.amount - sumOf(refunds);
  return Math.min(isWhole ? amount : amount - Math.min(fee, 0), payment.amount);
}

/** Refunded, Reversed and a chargeback: money going back, at our request or not. */
function forRepayment(
  checkout: Checkout,
  notice: Notice,
  now: number,
): Change<Checkout> | undefined {
  const type = notice.status === 'refunded' ? 'refund' : 'reversal';
  // No release of a hold undoes a chargeback.
  const final = notice.status === 'charged_back' || undefined;
  const evidence = evidenceIn(checkout, notice);
  const known = withPpref(checkout, notice.ppref);
  if (known?.type === type && known.final === final)
    return type === 'refund' ? applying(known, evidence) : NOTHING_NEW;

  const payment = paymentNamedBy(checkout, notice);
  if (type === 'reversal' && payment && PAYPAL_REVIEWS.includes(payment.pendingReason ?? ''))
    return applying(payment, DECLINED);
  // PayPal's rejection of a payment may be known already, from another message or an inquiry.
  const isKnownRejection =
    payment?.status === 'failed' &&
    (payment.settledBy === 'ipn' || payment.settledBy === 'inquiry');
  if (notice.status === 'reversed' && isKnownRejection) return NOTHING_NEW;
  if (payment?.status !== 'succeeded' || !PAYMENTS.includes(payment.type)) return undefined;
  const parentId = payment.id;
  if (type === 'reversal')
    return adding(
      { type, amount: reversedAmount(checkout, notice, payment), parentId, final },
      evidence,
      now,
    );

  if (notice.amount > payment.amount) return undefined;
  const refunds = notFailed(checkout, type).filter((refund) => refund.parentId === parentId);
  const candidates = candidatesFor(checkout, notice, refunds);
  if (candidates.length === 0)
    return adding({ type, amount: notice.amount, parentId }, evidence, now);
  const ours = soleCandidate(candidates);
  return ours && applying(ours, evidence);
}

function forCanceledReversal(checkout: Checkout, notice: Notice): Change<Checkout> | undefined {
  const reversal = disputeHoldReleasedBy(checkout, notice);
  if (reversal) return (draft) => (operationOf(draft, reversal.id).status = 'failed');
  // A release with no amount is marked as handled, so that it cannot release a later reversal.
  return notice.amount === 0 ? paymentNamedBy(checkout, notice) && NOTHING_NEW : undefined;
}

/** Voided and Expired: an authorization or an order has ended. */
function forEndedAuthorization(
  checkout: Checkout,
  notice: Notice,
  now: number,
): Change<Checkout> | undefined {
  const named = withPpref(checkout, notice.ppref) ?? withPpref(checkout, notice.parentPpref);
  if (!named) return undefined;
  if (named.status === 'pending') return applying(named, DECLINED);
  if (named.status === 'failed') return NOTHING_NEW;
  if (named.type === 'sale') return undefined;
  if (!isAuthorizationOpen(checkout)) return NOTHING_NEW;
  // An order outlives an authorization under it.
  const ended =
    checkout.intent === 'order' && named.type === 'authorization' ? named : paymentOf(checkout);
  const [ours] = voidsOf(checkout, ended);
  if (ours) return applying(ours, { reported: { outcome: 'done' } });
  // A capture in doubt may have drawn on it first.
  if (!ended || checkout.operations.some(isInDoubt)) return undefined;
  return (draft) => endAuthorization(draft, ended, 'ipn', now);
}

function changeFor(checkout: Checkout, notice: Notice, now: number): Change<Checkout> | undefined {
  switch (notice.status) {
    case 'completed':
    case 'pending':
    case 'denied':
    case 'failed':
      return forCapture(checkout, notice, now);
    case 'refunded':
    case 'reversed':
    case 'charged_back':
      return forRepayment(checkout, notice, now);
    case 'canceled_reversal':
      return forCanceledReversal(checkout, notice);
    case 'voided':
    case 'expired':
      return forEndedAuthorization(checkout, notice, now);
    case 'disputed':
    case 'dispute_closed':
      // The record's disputes are read from these notices, once they are known to be about its money.
      return (
        (withPpref(checkout, notice.ppref) ?? withPpref(checkout, notice.parentPpref)) &&
        NOTHING_NEW
      );
    case 'refund_pending':
      // No money has moved yet, and another message follows when it does.
      return paymentNamedBy(checkout, notice) && NOTHING_NEW;
    case 'other':
      return undefined;
  }
}

/** A REST record is read from PayPal, whatever notices an earlier release left on it. */
const noticesToApply = ({ origin, notices }: Checkout): Notice[] =>
  origin.gateway === 'payflow' ? notices : [];

/** The effect of the first notice that can now be acted on, if any can. */
export function nextNoticeChange(checkout: Checkout, now: number): Change<Checkout> | undefined {
  for (const [index, notice] of noticesToApply(checkout).entries()) {
    const { isProvisional, ...confirmed } = notice;
    if (isProvisional && now >= notice.receivedAt + CHARGEBACK_DELAY)
      return (draft) => (draft.notices[index] = confirmed);
    const change = notice.state === 'done' ? undefined : changeFor(checkout, notice, now);
    if (!change && now < deadlineOf(checkout, notice)) continue;
    return (draft) => {
      change?.(draft);
      draft.notices[index] = { ...notice, state: change ? 'done' : 'unmatched' };
    };
  }
  return undefined;
}

function deadlineOf(checkout: Checkout, notice: Notice): number {
  const { state, receivedAt } = notice;
  const isUnderReview = checkout.operations.some(
    ({ pendingReason }) => pendingReason === FRAUD_REVIEW,
  );
  // Such a notice goes on waiting, in case the hold's own is only late.
  if (state !== 'waiting' || isUnderReview || onlyClosesCase(checkout, notice)) return Infinity;
  return receivedAt + MAX_WAIT;
}

export function noticeDeadline(checkout: Checkout): number {
  return Math.min(
    ...noticesToApply(checkout).map((notice) =>
      notice.isProvisional ? notice.receivedAt + CHARGEBACK_DELAY : deadlineOf(checkout, notice),
    ),
  );
}
