import { FRAUD_REVIEW, acceptedResult, type Answer, type ReportedResult } from '../evidence.js';
import { PayflowRequestError } from './client/index.js';
import { FAILURE_OF_REFUSAL, type Fault } from './outcomes.js';
import type { CallResult } from './sending.js';

/**
 * "Duplicate transaction" and "duplicate check timed out": the first attempt may still be running.
 */
const STILL_RUNNING = [30, 107];

/** Refusals that can come before the gateway has looked at the request id. */
const EARLY_REFUSALS = ['credentials', 'not_enabled', 'unavailable'];

/**
 * The gateway did not replay a repeat, because it found its data different from the first
 * attempt's.
 */
const RETRY_DIFFERS = 133;

const INVOICE_ALREADY_PAID = 10412;
const TOKEN_ALREADY_PAID = 10415;

const UNKNOWN: ReportedResult = { outcome: 'unknown' };

/** Returns true if the answer to a repeat says nothing about the first attempt's outcome. */
function isSilentOnFirstAttempt(answer: CallResult): boolean {
  if (answer.duplicate !== undefined) return false;
  return (
    STILL_RUNNING.includes(answer.result) ||
    (answer.outcome === 'refused' && EARLY_REFUSALS.includes(answer.reason))
  );
}

function reportedResultOf(answer: CallResult): ReportedResult {
  switch (answer.outcome) {
    case 'approved':
      // A retry on a profile can be approved while the payment that it made is not.
      if (answer.payment?.status === 'failed') return { outcome: 'refused', failure: 'declined' };
      return answer.payment?.status === 'unknown' ? UNKNOWN : acceptedResult(answer.pendingReason);
    case 'review':
      return { outcome: 'pending', reason: FRAUD_REVIEW };
    case 'refused':
      return { outcome: 'refused', failure: FAILURE_OF_REFUSAL[answer.reason] };
    case 'unknown':
      return UNKNOWN;
  }
}

function idsOf(answer: CallResult): Pick<Answer, 'details' | 'attemptPnref'> {
  if (answer.outcome !== 'approved' && answer.outcome !== 'review')
    return { attemptPnref: answer.pnref };
  const { payment, pnref, ppref, fee, agreementId, profileId } = answer;
  return { details: { pnref: payment?.pnref ?? pnref, ppref, fee, agreementId, profileId } };
}

function answerOfFault(fault: Fault, isRepeat: boolean): Answer {
  const gatewayMessage = { message: fault.message };
  if (isRepeat || !(fault instanceof PayflowRequestError))
    return { reported: UNKNOWN, isSilent: true, gatewayMessage };
  const failure = fault.field.startsWith('shippingAddress') ? 'invalid_address' : 'gateway_refused';
  return { reported: { outcome: 'refused', failure }, gatewayMessage };
}

/** Translates Payflow's answer to a stored call into an `Answer`. */
export function answerOf(answer: CallResult | Fault, wasSentBefore: boolean): Answer {
  if (answer instanceof Error) return answerOfFault(answer, wasSentBefore);
  const { result, paypalCode, message, duplicate, correlationId } = answer;
  const gatewayMessage =
    answer.outcome === 'approved' ? undefined : { result, paypalCode, message };
  const isRepeat = wasSentBefore || answer.resent;
  if (isRepeat && isSilentOnFirstAttempt(answer))
    return { reported: UNKNOWN, isSilent: true, gatewayMessage };

  const common = { gatewayMessage, correlationId, ...idsOf(answer) };
  if (isRepeat && duplicate === -1) return { ...common, reported: UNKNOWN, repeat: 'unchecked' };
  // The payment that used up the invoice number may have been our own first attempt.
  if (isRepeat && duplicate !== 1 && paypalCode === INVOICE_ALREADY_PAID)
    return { ...common, reported: UNKNOWN, repeat: 'not_replayed' };
  const ranBefore = (isRepeat && result === RETRY_DIFFERS) || paypalCode === TOKEN_ALREADY_PAID;
  return {
    ...common,
    reported: reportedResultOf(answer),
    repeat: ranBefore ? 'not_replayed' : undefined,
  };
}
