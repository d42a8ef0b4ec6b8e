import { UNCONFIRMED } from '../gateway/evidence.js';
import { DAY, HOUR, MINUTE, SECOND, backOff } from '../time.js';
import { hasLastingAttention, isInDoubt, type Operation } from './operation.js';

/** An inquiry searches the last 30 days. */
const INQUIRY_WINDOW = 30 * DAY;

/** Notifications usually take seconds, and a buyer may be watching "confirming". */
export const DOUBT_PATIENCE = MINUTE;

/** An eCheck clears within about seven working days. */
const PENDING_PATIENCE = 12 * DAY;

/** How long a call is kept for an account whose login is missing. After that a person may settle it. */
const LOGIN_PATIENCE = 6 * HOUR;

/** Gives up on an answer once a resend could be taken for a new request. */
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

/** After a round of work: ends the lease, sets the next round, and calls a person if it is time. */
export function scheduleNextStep(operation: Operation, now: number): void {
  operation.dueAt = nextStepAt(operation, now);
  if (hasLastingAttention(operation)) return;
  const age = now - operation.createdAt;
  if (isInDoubt(operation) || operation.pendingReason === UNCONFIRMED) {
    if (age >= DOUBT_PATIENCE) operation.attention = 'unknown_outcome';
    else if (operation.attention === 'other_account') delete operation.attention;
  } else {
    operation.attention =
      operation.status === 'pending' && age >= PENDING_PATIENCE ? 'still_pending' : undefined;
  }
}

/** In place of a round of work, while the login of the operation's account is missing. */
export function waitForLogin(operation: Operation, now: number): void {
  closeResendWindow(operation, LOGIN_PATIENCE, now);
  operation.dueAt = nextStepAt(operation, now);
  if (!hasLastingAttention(operation)) operation.attention = 'other_account';
}
