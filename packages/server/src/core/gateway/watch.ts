import { SECOND } from '../time.js';
import type { Readings } from './evidence.js';
import type { FailureCode } from './failures.js';
import type { Gateway, Reply } from './gateway.js';

/** `other` is any further call that changes something, such as a capture, a refund or a charge. */
export const WATCHED_CALLS = ['start', 'approval', 'payment', 'other'] as const;

export const CALL_ERRORS = ['unavailable', 'credentials', 'refused'] as const;

type CallError = (typeof CALL_ERRORS)[number];

interface EndedCall {
  call: (typeof WATCHED_CALLS)[number];
  seconds: number;
  error?: CallError;
}

function errorOfFailure(failure: FailureCode): CallError {
  if (failure === 'gateway_unavailable') return 'unavailable';
  return failure === 'gateway_credentials' ? 'credentials' : 'refused';
}

function errorOfReply(reply: Reply<object>): CallError | undefined {
  if (reply.outcome === 'done') return undefined;
  // The fault is in the order, and says nothing of the gateway's health.
  return reply.outcome === 'unsendable' ? 'refused' : errorOfFailure(reply.failure);
}

function errorOfReadings({ ifOnlyAttempt: { reported } }: Readings): CallError | undefined {
  if (reported.outcome === 'unknown') return 'unavailable';
  return reported.outcome === 'refused' ? errorOfFailure(reported.failure) : undefined;
}

/**
 * Wraps the gateway's methods to report each call's duration, immediate retries included, and its
 * error.
 */
export function watchCalls(gateway: Gateway, onEnd: (ended: EndedCall) => void): void {
  async function timed<T>(
    call: EndedCall['call'],
    work: () => Promise<T>,
    errorOf: (result: T) => CallError | undefined,
  ): Promise<T> {
    const startedAt = performance.now();
    const result = await work();
    onEnd({ call, seconds: (performance.now() - startedAt) / SECOND, error: errorOf(result) });
    return result;
  }
  const createSession = gateway.createSession.bind(gateway);
  const readApproval = gateway.readApproval.bind(gateway);
  const send = gateway.send.bind(gateway);
  gateway.createSession = (request, logFields) =>
    timed('start', () => createSession(request, logFields), errorOfReply);
  gateway.readApproval = (query, logFields) =>
    timed('approval', () => readApproval(query, logFields), errorOfReply);
  gateway.send = (attempt, logFields) => {
    const { call } = attempt;
    const isPayment = 'kind' in call && (call.kind === 'pay' || call.kind === 'agree');
    return timed(isPayment ? 'payment' : 'other', () => send(attempt, logFields), errorOfReadings);
  };
}
