import { UNCONFIRMED } from '../gateway/evidence.js';
import { DAY, HOUR, MINUTE, SECOND, backOff } from '../time.js';
import { hasLastingAttention, isInDoubt, type Operation } from './operation.js';

/** An inquiry searches the last 30 days. */
const INQUIRY_WINDOW = 30 * DAY;

/**
 * How long an outcome may be unknown before it needs attention. Notifications usually take seconds,
 * and a buyer may be waiting.
 */
export const MAX_TIME_IN_DOUBT = MINUTE;

/** An eCheck clears within about seven working days. */
const MAX_TIME_PENDING = 12 * DAY;

/** How long a call is kept for an account whose login is missing. After that a person may settle it. */
const MAX_LOGIN_WAIT = 6 * HOUR;

/**
 * Stops resending once the gateway may have forgotten the request id, and could run the call again.
 */
export function closeResendWindow(operation: Operation, safeFor: number, now: number): void {
  if (!operation.call || operation.sends === 0 || now - operation.createdAt < safeFor) return;
  delete operation.call;
  operation.mayHaveRunTwice = true;
  if (operation.status === 'processing') operation.status = 'unknown';
}

function nextStepAt(operation: Operation, now: number): number | undefined {
  const { createdAt } = operation;
  if (operation.call) return backOff(createdAt, now, SECOND, 5 * MINUTE);
  if (now - createdAt > INQUIRY_WINDOW) return undefined;
  if (operation.status === 'unknown') return backOff(createdAt, now, 2 * SECOND, HOUR);
  if (operation.status === 'pending') return backOff(createdAt, now, 30 * SECOND, 6 * HOUR);
  return undefined;
}

/**
 * After an attempt or an inquiry: ends the lease, schedules the next step, and flags an overdue
 * operation for attention.
 */
export function scheduleNextStep(operation: Operation, now: number): void {
  operation.dueAt = nextStepAt(operation, now);
  if (hasLastingAttention(operation)) return;
  const age = now - operation.createdAt;
  if (isInDoubt(operation) || operation.pendingReason === UNCONFIRMED) {
    if (age >= MAX_TIME_IN_DOUBT) operation.attention = 'unknown_outcome';
    else if (operation.attention === 'other_account') delete operation.attention;
  } else {
    operation.attention =
      operation.status === 'pending' && age >= MAX_TIME_PENDING ? 'still_pending' : undefined;
  }
}

/**
 * Postpones the operation and flags it for attention, while its account's login is missing from the
 * settings.
 */
export function waitForLogin(operation: Operation, now: number): void {
  closeResendWindow(operation, MAX_LOGIN_WAIT, now);
  operation.dueAt = nextStepAt(operation, now);
  if (!hasLastingAttention(operation)) operation.attention = 'other_account';
}
