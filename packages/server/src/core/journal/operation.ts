import type { Call, StoredCall } from '../gateway/calls.js';
import type { GatewayMessage } from '../gateway/evidence.js';
import type { FailureCode } from '../gateway/failures.js';
import { newCode, newId, newRequestId } from '../ids.js';
import { LEASE, SECOND } from '../time.js';

export const OPERATION_TYPES = [
  'sale',
  'authorization',
  'order',
  'agreement',
  'reauthorization',
  'capture',
  'void',
  'refund',
  'reversal',
  // On agreements and profiles.
  'create',
  'update',
  'cancel',
  'reactivate',
  'retry',
] as const;
export type OperationType = (typeof OPERATION_TYPES)[number];

/** `processing` has had no answer yet. `unknown` had one that settles nothing. */
export const OPERATION_STATUSES = [
  'processing',
  'unknown',
  'pending',
  'succeeded',
  'failed',
] as const;
type OperationStatus = (typeof OPERATION_STATUSES)[number];

/**
 * Where evidence comes from. `ipn` is any notification from PayPal, and `time` is an
 * authorization's expiry.
 */
export const SOURCES = ['answer', 'inquiry', 'ipn', 'person', 'time'] as const;
export type Source = (typeof SOURCES)[number];

/** Reasons for attention that remain after the operation settles, until a person clears them. */
const LASTING_ATTENTION = [
  'possible_duplicate',
  'conflicting_answer',
  'missing_agreement',
  'unpaid_profile',
  'approval_changed',
] as const;

type OperationAttention =
  'unknown_outcome' | 'still_pending' | 'other_account' | (typeof LASTING_ATTENTION)[number];

export function hasLastingAttention({ attention }: Operation): boolean {
  return LASTING_ATTENTION.some((lasting) => lasting === attention);
}

/** One entry of the journal: a call of ours, or something that PayPal reported. */
export interface Operation {
  id: string;
  type: OperationType;
  status: OperationStatus;
  amount: number;
  createdAt: number;
  /** Set if it failed after it had been accepted, as when an eCheck bounces or a hold is released. */
  failedAt?: number;
  /** The operation that this one acts on. The payment itself has none. */
  parentId?: string;
  /** A capture that releases the rest of the authorization, or a reversal that is a lost chargeback. */
  final?: boolean;
  note?: string;
  /** What an update changes in its record, once it has succeeded. */
  changes?: object;
  /** The merchant's key for the request, and a hash of what it asked for. */
  idempotency?: { key: string; fingerprint: string };

  /** Kept until the call has its answer, and sent again under `requestId` until then. */
  call?: StoredCall;
  requestId?: string;
  /** Lets an inquiry find the call when no answer gave its id. */
  customerReference?: string;
  /** The number of attempts. It is raised before each one, so it is never too low. */
  sends: number;
  /** It may have run more than once, so one refusal does not prove that no money moved. */
  mayHaveRunTwice?: boolean;
  /** When the next step is due. While a process works on it, the end of that process's lease. */
  dueAt?: number;
  attention?: OperationAttention;

  settledBy?: Source;
  /** The note of the person who resolved it. */
  resolution?: string;
  pnref?: string;
  ppref?: string;
  correlationId?: string;
  pendingReason?: string;
  fee?: string;
  agreementId?: string;
  profileId?: string;
  failure?: FailureCode;
  /** The gateway's message, unless it approved the call. */
  gateway?: GatewayMessage;
}

export type OperationFields = Pick<
  Operation,
  'type' | 'amount' | 'parentId' | 'final' | 'note' | 'changes'
>;

/** A call about to be sent, leased to the process that stores it. */
export function newOperation(fields: OperationFields, call: Call, now: number): Operation {
  return {
    id: newId('op', now),
    ...fields,
    status: 'processing',
    createdAt: now,
    call,
    // A reused id replays even a failure, so each new attempt at a payment needs a new one.
    requestId: newRequestId(),
    customerReference: 'target' in call || 'purchase' in call ? newCode(12) : undefined,
    sends: 1,
    dueAt: now + LEASE,
  };
}

/** A call that is stored along with another change. It is due at once, and the sweep sends it. */
export function queued(operation: Operation): Operation {
  return { ...operation, sends: 0, dueAt: operation.createdAt };
}

/**
 * An operation that PayPal reported and we did not send. It is `unknown` until `applyEvidence`
 * settles it.
 */
export function reportedOperation(fields: OperationFields, now: number): Operation {
  return { id: newId('op', now), ...fields, status: 'unknown', createdAt: now, sends: 0 };
}

/** Whether it is not yet known if the operation happened at all. */
export function isInDoubt({ status }: Operation): boolean {
  return status === 'processing' || status === 'unknown';
}

export function isSettled({ status }: Operation): boolean {
  return status === 'succeeded' || status === 'failed';
}

export function operationOf(
  record: { id: string; operations: Operation[] },
  id: string,
): Operation {
  const operation = record.operations.find((candidate) => candidate.id === id);
  if (!operation) throw new Error(`${record.id} has no operation ${id}`);
  return operation;
}

/** The operations that have succeeded in this step. */
export function newlySucceeded(
  before: { operations: Operation[] } | undefined,
  after: { operations: Operation[] },
): Operation[] {
  return after.operations.filter(
    ({ status }, index) => status === 'succeeded' && before?.operations[index]?.status !== status,
  );
}

/** How long a repeat of a request waits for the first one, before it is told "not known yet". */
export const ANSWER_WAIT = 5 * SECOND;

/**
 * Returns the calls that failed in this change, too late for the merchant's request to report it. A
 * prompt refusal is in the response to that request, and needs no event.
 */
export function lateFailures(
  before: { operations: Operation[] } | undefined,
  after: { operations: Operation[]; updatedAt: number },
): Operation[] {
  return after.operations.filter(({ status, sends, createdAt }, index) => {
    const was = before?.operations[index]?.status;
    if (status !== 'failed' || was === status || was === 'succeeded') return false;
    return was !== 'processing' || sends > 1 || after.updatedAt - createdAt >= ANSWER_WAIT;
  });
}
