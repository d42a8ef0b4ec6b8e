import { FRAUD_REVIEW, acceptedResult, type Answer, type ReportedResult } from '../evidence.js';
import { PayflowRequestError } from './client/index.js';
import { FAILURE_OF_REFUSAL, type Fault } from './outcomes.js';
import type { CallResult } from './sending.js';

/** "Duplicate transaction" and "duplicate check timed out": the first sending may be running still. */
const STILL_RUNNING = [30, 107];

/** Refusals that can come before the gateway has looked at the request id. */
const AT_THE_DOOR = ['credentials', 'not_enabled', 'unavailable'];

/** A repeat was not replayed, because the gateway took its data to differ from the first sending's. */
const RETRY_DIFFERS = 133;

const INVOICE_ALREADY_PAID = 10412;
const TOKEN_ALREADY_PAID = 10415;

const UNKNOWN: ReportedResult = { outcome: 'unknown' };

/** Whether the answer to a repeat is only about the repeat, and silent on the first sending. */
function missesFirstSending(answer: CallResult): boolean {
  if (answer.duplicate !== undefined) return false;
  return (
    STILL_RUNNING.includes(answer.result) ||
    (answer.outcome === 'refused' && AT_THE_DOOR.includes(answer.reason))
  );
}

function verdictOf(answer: CallResult): ReportedResult {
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
  const words = { message: fault.message };
  if (isRepeat || !(fault instanceof PayflowRequestError))
    return { reported: UNKNOWN, isSilent: true, words };
  const failure = fault.field.startsWith('shippingAddress') ? 'invalid_address' : 'gateway_refused';
  return { reported: { outcome: 'refused', failure }, words };
}

/** What the gateway's answer to a stored call says, in our words. */
export function answerOf(answer: CallResult | Fault, wasSentBefore: boolean): Answer {
  if (answer instanceof Error) return answerOfFault(answer, wasSentBefore);
  const { result, paypalCode, message, duplicate, correlationId } = answer;
  const words = answer.outcome === 'approved' ? undefined : { result, paypalCode, message };
  const isRepeat = wasSentBefore || answer.resent;
  if (isRepeat && missesFirstSending(answer)) return { reported: UNKNOWN, isSilent: true, words };

  const heard = { words, correlationId, ...idsOf(answer) };
  if (isRepeat && duplicate === -1) return { ...heard, reported: UNKNOWN, repeat: 'unchecked' };
  // The payment that used up the invoice number may have been our own first sending.
  if (isRepeat && duplicate !== 1 && paypalCode === INVOICE_ALREADY_PAID)
    return { ...heard, reported: UNKNOWN, repeat: 'not_replayed' };
  const ranBefore = (isRepeat && result === RETRY_DIFFERS) || paypalCode === TOKEN_ALREADY_PAID;
  return { ...heard, reported: verdictOf(answer), repeat: ranBefore ? 'not_replayed' : undefined };
}
