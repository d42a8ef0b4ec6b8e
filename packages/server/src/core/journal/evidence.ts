import { FRAUD_REVIEW, UNCONFIRMED, type Answer, type Evidence } from '../gateway/evidence.js';
import type { FailureCode } from '../gateway/failures.js';
import type { RepeatRule } from '../gateway/gateway.js';
import type { Notice } from './notice.js';
import {
  hasLastingAttention,
  isInDoubt,
  isSettled,
  type Operation,
  type OperationType,
  type Source,
} from './operation.js';

// The one place that decides what evidence proves. Answers, inquiries, notifications and manual
// resolutions all go through `applyEvidence`, so the same rules apply to each.

type Conclusion =
  | { status: 'succeeded' }
  | { status: 'pending'; pendingReason: string }
  | { status: 'failed'; failure: FailureCode };

const AUTHORIZATIONS: OperationType[] = ['authorization', 'reauthorization', 'order', 'agreement'];

/**
 * PayPal reports every open authorization or order as "pending" with one of these reasons. For
 * those, that means success.
 */
export function isAuthorizationReason(reason?: string): boolean {
  return reason === 'authorization' || reason === 'order';
}

/**
 * Returns true if the source cannot see why the operation is pending, so that its report of success
 * proves nothing yet.
 */
export function isBlindTo({ pendingReason }: Operation, { reported, blindTo }: Evidence): boolean {
  if (!pendingReason || pendingReason === UNCONFIRMED || reported.outcome === 'refused')
    return false;
  return blindTo === (pendingReason === FRAUD_REVIEW ? 'fraud_review' : 'paypal_holds');
}

/** Returns true if the call was to create an agreement or a profile, and we do not have that id. */
export function lacksCreatedId({ type, agreementId, profileId }: Operation): boolean {
  return !profileId && (type === 'create' || (type === 'agreement' && !agreementId));
}

/**
 * Returns true if a notice with an unknown PPREF may be about this operation. The checks are
 * strict, because anybody who pays the merchant can copy a checkout's id and amount into a payment
 * of their own.
 */
export function couldConcern(
  notice: Notice,
  operation: Operation,
  { operations, invoiceNumber }: { operations: Operation[]; invoiceNumber: string },
): boolean {
  if (operation.ppref || operation.amount !== notice.amount) return false;
  // A call is stored before it is sent, so a notice that arrived earlier cannot be about it.
  if (operations.indexOf(operation) >= (notice.operationsBefore ?? Infinity)) return false;
  const actsOnOurs = operations.some(({ ppref }) => ppref && ppref === notice.parentPpref);
  if (actsOnOurs) return true;
  if (!notice.receiverChecked) return false;
  if (notice.invoiceNumber !== undefined) return notice.invoiceNumber === invoiceNumber;
  // With nothing else to match on, accept it only for the payment itself, and only once the call's
  // answer has left that unsettled.
  const awaitsAnswer = operation.status === 'processing' && !operation.gateway;
  return !operation.parentId && operation.status !== 'failed' && !awaitsAnswer;
}

/**
 * An inquiry with no transaction id finds only the latest attempt. Its refusal proves nothing if an
 * earlier one may have succeeded.
 */
function inquiryProvesRefusal(operation: Operation, { details }: Evidence): boolean {
  if (details?.ppref) return true;
  const isOnlyAttempt = !operation.mayHaveRunTwice && !operation.call;
  return isOnlyAttempt || (!isInDoubt(operation) && operation.pnref !== undefined);
}

function conclusionOf(
  operation: Operation,
  source: Source,
  evidence: Evidence,
): Conclusion | undefined {
  const { reported } = evidence;
  if (reported.outcome === 'unknown' || isBlindTo(operation, evidence)) return undefined;
  if (reported.outcome === 'refused') {
    // Canceling what is canceled already has done its job.
    if (operation.type === 'cancel' && reported.failure === 'agreement_canceled')
      return { status: 'succeeded' };
    if (source === 'inquiry' && !inquiryProvesRefusal(operation, evidence)) return undefined;
    return { status: 'failed', failure: reported.failure };
  }
  if (source === 'inquiry' && lacksCreatedId(operation)) return undefined;
  return reported.outcome === 'done' ||
    (AUTHORIZATIONS.includes(operation.type) && isAuthorizationReason(reported.reason))
    ? { status: 'succeeded' }
    : { status: 'pending', pendingReason: reported.reason };
}

/** Whether the record and the evidence cannot both be true. */
function contradicts(
  operation: Operation,
  source: Source,
  evidence: Evidence,
  conclusion: Conclusion,
): boolean {
  const { status, settledBy, pendingReason } = operation;
  if (conclusion.status === 'failed') {
    // The gateway refuses a void if the authorization has already ended, which agrees with the
    // record.
    if (operation.type === 'void' && settledBy === 'ipn') return false;
    // A pending payment can fail later, but it was not refused at the start.
    if (status === 'pending') return source === 'answer' && pendingReason !== UNCONFIRMED;
    return status === 'succeeded';
  }
  if (status === 'failed') {
    // A payment can be accepted and fail later, so a late "accepted" is no conflict, unless PayPal
    // never had the payment.
    const isOnlyAccepted =
      evidence.reported.outcome === 'pending' || evidence.blindTo === 'paypal_holds';
    return (
      !isOnlyAccepted || (!operation.ppref && (settledBy === 'answer' || settledBy === 'person'))
    );
  }
  // A notification may have marked it succeeded while the gateway's fraud filters, which PayPal
  // cannot see, still hold it.
  const isInFraudReview =
    conclusion.status === 'pending' && conclusion.pendingReason === FRAUD_REVIEW;
  return status === 'succeeded' && source === 'answer' && isInFraudReview;
}

function supersedes(operation: Operation, source: Source, conclusion: Conclusion): boolean {
  if (source === 'person' || isInDoubt(operation)) return true;
  if (isSettled(operation)) return false;
  if (source !== 'answer' || operation.pendingReason === UNCONFIRMED) return true;
  // An answer gives the state at the time of the call, so it overrides later evidence only to
  // report a fraud review.
  return conclusion.status === 'pending' && conclusion.pendingReason === FRAUD_REVIEW;
}

function keepDetails(operation: Operation, source: Source, evidence: Evidence): void {
  const { details: found = {}, reported } = evidence;
  const isFirstHand = source === 'answer' || source === 'person';
  // The PNREF on record may be that of an attempt which settled nothing.
  operation.pnref = found.pnref ?? operation.pnref;
  // A payment that is still pending has no fee yet, or one of zero.
  operation.fee =
    reported.outcome === 'done' ? (found.fee ?? operation.fee) : (operation.fee ?? found.fee);
  operation.ppref = isFirstHand
    ? (found.ppref ?? operation.ppref)
    : (operation.ppref ?? found.ppref);
  operation.agreementId ??= found.agreementId;
  operation.profileId ??= found.profileId;
}

function conclude(operation: Operation, source: Source, conclusion: Conclusion): void {
  delete operation.pendingReason;
  Object.assign(operation, conclusion, { settledBy: source });
  if (!isSettled(operation)) return;
  if (!hasLastingAttention(operation)) delete operation.attention;
  // A failed call is never resent. A successful one is, until an answer brings its ids.
  if (conclusion.status === 'failed') delete operation.call;
  if (!operation.call) delete operation.dueAt;
}

/**
 * Updates the operation with what the evidence proves. A settled outcome never changes: evidence
 * against it, from any source, flags the operation for attention.
 */
export function applyEvidence(operation: Operation, source: Source, evidence: Evidence): void {
  const conclusion = conclusionOf(operation, source, evidence);
  const isConflict = conclusion && contradicts(operation, source, evidence, conclusion);
  keepDetails(operation, source, evidence);
  if (isConflict) operation.attention = 'conflicting_answer';
  else if (conclusion && supersedes(operation, source, conclusion))
    conclude(operation, source, conclusion);
}

/**
 * As `applyEvidence`, for the gateway's answer to an attempt. Unless the answer is silent, the call
 * is not sent again.
 */
export function applyAnswer(operation: Operation, answer: Answer, { runsOnce }: RepeatRule): void {
  operation.gateway = answer.gatewayMessage;
  operation.correlationId = answer.correlationId ?? operation.correlationId;
  if (answer.isSilent) return;
  if (answer.repeat) operation.mayHaveRunTwice = true;
  if (answer.repeat === 'unchecked' && operation.call && !runsOnce)
    operation.attention = 'possible_duplicate';
  delete operation.call;
  // If the call may have run twice, this PNREF is the failed repeat's, which must never be captured
  // or refunded.
  if (!operation.mayHaveRunTwice) operation.pnref ??= answer.attemptPnref;
  applyEvidence(operation, 'answer', answer);
  if (operation.status === 'processing') operation.status = 'unknown';
}
