import { PayflowRequestError } from '../payflow/index.js';
import { FAILURE_OF_REFUSAL } from './failures.js';
import type { CallResult, Fault } from './gateway-call.js';
import { acceptance, conclude, isInDoubt, type Conclusion, type Operation } from './operation.js';

/** "Duplicate transaction" and "duplicate check timed out": the first sending may be running still. */
const STILL_RUNNING = [30, 107];

/** Refusals that can come before the gateway has looked at the request id. */
const AT_THE_DOOR = ['credentials', 'not_enabled', 'unavailable'];

/** A repeat was not replayed, because the gateway took its data to differ from the first sending's. */
const RETRY_DIFFERS = 133;

const INVOICE_ALREADY_PAID = 10412;
const TOKEN_ALREADY_PAID = 10415;

/** Whether the answer to a repeat is only about the repeat, and silent on the first sending. */
function missesFirstSending(answer: CallResult): boolean {
  if (answer.duplicate !== undefined) return false;
  return (
    STILL_RUNNING.includes(answer.result) ||
    (answer.outcome === 'refused' && AT_THE_DOOR.includes(answer.reason))
  );
}

function conclusionOf(operation: Operation, answer: CallResult): Conclusion | undefined {
  switch (answer.outcome) {
    case 'approved':
      // A retry on a profile can be approved while the payment that it made is not.
      if (answer.payment?.status === 'failed') return { status: 'failed', failure: 'declined' };
      return answer.payment?.status === 'unknown'
        ? undefined
        : acceptance(operation, answer.pendingReason);
    case 'review':
      return { status: 'pending', pendingReason: 'fraud_review' };
    case 'refused':
      // Canceling what is canceled already has done its job.
      if (operation.type === 'cancel' && answer.reason === 'agreement_canceled')
        return { status: 'succeeded' };
      return { status: 'failed', failure: FAILURE_OF_REFUSAL[answer.reason] };
    case 'unknown':
      return undefined;
  }
}

function keepReferences(operation: Operation, answer: CallResult): void {
  operation.correlationId = answer.correlationId ?? operation.correlationId;
  if (answer.outcome === 'approved' || answer.outcome === 'review') {
    operation.pnref = answer.payment?.pnref ?? answer.pnref ?? operation.pnref;
    operation.ppref = answer.ppref ?? operation.ppref;
    operation.fee = answer.fee;
    operation.agreementId = answer.agreementId ?? operation.agreementId;
    operation.profileId = answer.profileId;
  } else if (!operation.mayHaveRunTwice) {
    // Otherwise this PNREF is the failed repeat's, and must never be captured or refunded.
    operation.pnref ??= answer.pnref;
  }
}

/** Writes into the operation what the gateway's answer proves, and no more. */
export function recordAnswer(operation: Operation, answer: CallResult | Fault): void {
  if (answer instanceof Error) {
    operation.gateway = { message: answer.message };
    if (answer instanceof PayflowRequestError && operation.sends === 1) {
      const failure = answer.field.startsWith('shippingAddress')
        ? 'invalid_address'
        : 'gateway_refused';
      conclude(operation, { status: 'failed', failure }, 'answer');
    }
    return;
  }

  const { result, paypalCode, message } = answer;
  operation.gateway = answer.outcome === 'approved' ? undefined : { result, paypalCode, message };
  const isRepeat = operation.sends > 1 || answer.resent;
  if (isRepeat && missesFirstSending(answer)) return;

  const unchecked = isRepeat && answer.duplicate === -1;
  // The payment that used up the invoice number may have been our own first sending.
  const metItself = isRepeat && answer.duplicate !== 1 && paypalCode === INVOICE_ALREADY_PAID;
  const notReplayed = isRepeat && result === RETRY_DIFFERS;
  if (unchecked || metItself || notReplayed || paypalCode === TOKEN_ALREADY_PAID)
    operation.mayHaveRunTwice = true;
  // A token pays once, whatever the gateway does. Nothing guards the other calls.
  if (unchecked && operation.call && !('token' in operation.call.params)) {
    operation.attention = 'possible_duplicate';
  }
  delete operation.call;
  keepReferences(operation, answer);

  const conclusion = unchecked || metItself ? undefined : conclusionOf(operation, answer);
  if (isInDoubt(operation) || operation.pendingReason === 'unconfirmed') {
    if (conclusion) conclude(operation, conclusion, 'answer');
    else if (isInDoubt(operation)) operation.status = 'unknown';
  } else if (answer.outcome === 'review') {
    // PayPal's notification knew nothing of the gateway's fraud filters.
    if (operation.status === 'pending') operation.pendingReason = 'fraud_review';
    if (operation.status === 'succeeded') operation.attention = 'conflicting_answer';
  } else if (conclusion && conclusion.status !== 'pending') {
    // A notification, an inquiry or a person got there first. The answer had better agree.
    const agrees = (conclusion.status === 'failed') === (operation.status === 'failed');
    // A void is refused if the hold has ended some other way, which is what PayPal reported.
    const wasNeedless = operation.type === 'void' && operation.settledBy === 'ipn';
    if (!agrees && !wasNeedless) operation.attention = 'conflicting_answer';
  }
}
