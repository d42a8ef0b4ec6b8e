import type { FailureCode } from '../failures.js';
import type { FailedReply } from '../gateway.js';
import {
  PayflowRequestError,
  PayflowTransportError,
  type RefusalReason,
  type Result,
} from './client/index.js';

export type Fault = PayflowTransportError | PayflowRequestError;

/** Turns the client's two exceptions into values, for callers that must act on every outcome. */
export async function orFault<T>(call: () => Promise<T>): Promise<T | Fault> {
  try {
    return await call();
  } catch (error) {
    if (error instanceof PayflowTransportError || error instanceof PayflowRequestError)
      return error;
    throw error;
  }
}

export const FAILURE_OF_REFUSAL = {
  declined: 'declined',
  funding_failed: 'funding_failed',
  not_approved: 'not_approved',
  token_expired: 'expired',
  duplicate_invoice: 'duplicate_invoice',
  fraud: 'fraud_rejected',
  credentials: 'gateway_credentials',
  not_enabled: 'gateway_refused',
  invalid_address: 'invalid_address',
  invalid_request: 'gateway_refused',
  agreement_canceled: 'agreement_canceled',
  unavailable: 'gateway_unavailable',
} as const satisfies Record<RefusalReason, FailureCode>;

export function isApproved<Details>(
  answer: Result<Details> | Fault,
): answer is Result<Details> & { outcome: 'approved' } & Details {
  return !(answer instanceof Error) && answer.outcome === 'approved';
}

/** Why a request that moves no money did not get what it asked for. */
export function failedReply(answer: Result<unknown> | Fault): FailedReply {
  const { message } = answer;
  if (answer instanceof Error) {
    const outcome = answer instanceof PayflowRequestError ? 'unsendable' : 'unanswered';
    return { outcome, failure: 'gateway_unavailable', message };
  }
  const failure =
    answer.outcome === 'refused' ? FAILURE_OF_REFUSAL[answer.reason] : 'gateway_unavailable';
  return { outcome: 'refused', failure, message };
}

/** The parts of an answer that may be logged: no credential and nothing about the buyer. */
export function forLog(answer: Result<object> | Fault): object {
  if (answer instanceof Error) return { outcome: 'no_answer', cause: answer.message };
  const { outcome, result, paypalCode, correlationId, pnref, requestId, duplicate } = answer;
  const meaning = outcome === 'approved' ? undefined : answer.meaning;
  return { outcome, result, meaning, paypalCode, correlationId, pnref, requestId, duplicate };
}
