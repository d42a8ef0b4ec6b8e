import type { FailureCode } from '../gateway/failures.js';
import {
  FRAUD_REVIEW,
  UNCONFIRMED,
  type Answer,
  type Finding,
  type Particulars,
} from '../gateway/findings.js';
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

// The one place that decides what evidence proves. Answers, inquiries, notifications and a person's
// word all come through `weigh`, and nothing else gives an operation its outcome.

type Conclusion =
  | { status: 'succeeded' }
  | { status: 'pending'; pendingReason: string }
  | { status: 'failed'; failure: FailureCode };

const HOLDS: OperationType[] = ['authorization', 'reauthorization', 'order', 'agreement'];

/** PayPal calls every hold "pending", for one of these reasons. For a hold that is success. */
export function isHoldReason(reason?: string): boolean {
  return reason === 'authorization' || reason === 'order';
}

/** Whether the source cannot see the hold that the operation is under, so that its good news is early. */
export function isBlindTo({ pendingReason }: Operation, { verdict, blindTo }: Finding): boolean {
  if (!pendingReason || pendingReason === UNCONFIRMED || verdict.outcome === 'refused')
    return false;
  return blindTo === (pendingReason === FRAUD_REVIEW ? 'fraud_review' : 'paypal_holds');
}

/** Whether the call exists to make an agreement or a profile, and is of no use without that id. */
export function lacksWhatItMade({ type, agreementId, profileId }: Operation): boolean {
  return !profileId && (type === 'create' || (type === 'agreement' && !agreementId));
}

/**
 * Whether a notice whose id we do not hold can be about the operation at `position` in its record.
 * Anybody who pays the merchant can copy a checkout's id and amount into a payment of their own.
 */
export function couldConcern(
  notice: Notice,
  operation: Operation,
  { position, invoiceNumber }: { position: number; invoiceNumber: string },
): boolean {
  if (operation.ppref || operation.amount !== notice.amount) return false;
  // A call is stored before it is sent, so no news of it can come earlier.
  if (position >= (notice.operationsBefore ?? Infinity)) return false;
  // A call on an earlier transaction is tied to us by that transaction's id.
  if (operation.parentId) return true;
  // With no invoice number to go by, the answer that may still come knows better.
  return notice.invoiceNumber === undefined
    ? operation.status === 'unknown' ||
        operation.status === 'pending' ||
        operation.status === 'succeeded'
    : notice.invoiceNumber === invoiceNumber;
}

/** With no id to ask by, an inquiry finds the latest sending, and an earlier one may have gone through. */
function inquiryProvesRefusal(operation: Operation): boolean {
  const isOnlySending = !operation.mayHaveRunTwice && !operation.call;
  return isOnlySending || (!isInDoubt(operation) && operation.pnref !== undefined);
}

function conclusionOf(
  operation: Operation,
  source: Source,
  finding: Finding,
): Conclusion | undefined {
  const { verdict } = finding;
  if (verdict.outcome === 'unknown' || isBlindTo(operation, finding)) return undefined;
  if (verdict.outcome === 'refused') {
    // Canceling what is canceled already has done its job.
    if (operation.type === 'cancel' && verdict.failure === 'agreement_canceled')
      return { status: 'succeeded' };
    if (source === 'inquiry' && !inquiryProvesRefusal(operation)) return undefined;
    return { status: 'failed', failure: verdict.failure };
  }
  if (source === 'inquiry' && lacksWhatItMade(operation)) return undefined;
  return verdict.outcome === 'done' ||
    (HOLDS.includes(operation.type) && isHoldReason(verdict.reason))
    ? { status: 'succeeded' }
    : { status: 'pending', pendingReason: verdict.reason };
}

/** Whether the record and the evidence cannot both be true. */
function contradicts(operation: Operation, source: Source, conclusion: Conclusion): boolean {
  const { status, settledBy, pendingReason } = operation;
  switch (conclusion.status) {
    case 'succeeded':
      return status === 'failed';
    case 'failed':
      // A void is refused if the hold has ended some other way, which is what the record says.
      if (operation.type === 'void' && settledBy === 'ipn') return false;
      // A pending payment can fail later, but it was not refused at the start.
      if (status === 'pending') return source === 'answer' && pendingReason !== UNCONFIRMED;
      return status === 'succeeded';
    case 'pending':
      // "Pending" comes before either ending, so it is old news, unless PayPal never had the payment.
      if (status === 'failed')
        return !operation.ppref && (settledBy === 'answer' || settledBy === 'person');
      // PayPal's notification knew nothing of the gateway's fraud filters.
      return (
        status === 'succeeded' && source === 'answer' && conclusion.pendingReason === FRAUD_REVIEW
      );
  }
}

function isNews(operation: Operation, source: Source, conclusion: Conclusion): boolean {
  if (source === 'person' || isInDoubt(operation)) return true;
  if (isSettled(operation)) return false;
  if (source !== 'answer' || operation.pendingReason === UNCONFIRMED) return true;
  // An answer tells how things stood at first, so what was learnt since then stands.
  return conclusion.status === 'pending' && conclusion.pendingReason === FRAUD_REVIEW;
}

function keepParticulars(operation: Operation, source: Source, found: Particulars = {}): void {
  const isFirstHand = source === 'answer' || source === 'person';
  // The PNREF on record may be that of an attempt which settled nothing.
  operation.pnref = found.pnref ?? operation.pnref;
  for (const key of ['ppref', 'fee', 'agreementId', 'profileId'] as const) {
    operation[key] = isFirstHand ? (found[key] ?? operation[key]) : (operation[key] ?? found[key]);
  }
}

function conclude(operation: Operation, source: Source, conclusion: Conclusion): void {
  delete operation.pendingReason;
  Object.assign(operation, conclusion, { settledBy: source });
  if (!isSettled(operation)) return;
  if (!hasLastingAttention(operation)) delete operation.attention;
  // What failed is never sent again. What succeeded still is, until an answer brings its ids.
  if (conclusion.status === 'failed') delete operation.call;
  if (!operation.call) delete operation.dueAt;
}

/**
 * Writes into the operation what a finding proves, and no more. An outcome that is settled never
 * changes: evidence against it calls a person, whatever its source.
 */
export function weigh(operation: Operation, source: Source, finding: Finding): void {
  const conclusion = conclusionOf(operation, source, finding);
  const isConflict = conclusion && contradicts(operation, source, conclusion);
  keepParticulars(operation, source, finding.particulars);
  if (isConflict) operation.attention = 'conflicting_answer';
  else if (conclusion && isNews(operation, source, conclusion))
    conclude(operation, source, conclusion);
}

/** As `weigh`, for the gateway's answer to a sending, which also ends the resending. */
export function weighAnswer(operation: Operation, answer: Answer, { runsOnce }: RepeatRule): void {
  operation.gateway = answer.words;
  if (answer.isSilent) return;
  if (answer.repeat) operation.mayHaveRunTwice = true;
  if (answer.repeat === 'unchecked' && operation.call && !runsOnce)
    operation.attention = 'possible_duplicate';
  delete operation.call;
  operation.correlationId = answer.correlationId ?? operation.correlationId;
  // Otherwise this is the id of the failed repeat, which must never be captured or refunded.
  if (!operation.mayHaveRunTwice) operation.pnref ??= answer.attemptPnref;
  weigh(operation, 'answer', answer);
  if (operation.status === 'processing') operation.status = 'unknown';
}
