import type { DisputeOutcome } from '../../gateway/payment-state.js';
import {
  lateFailures,
  newlySucceeded,
  type Operation,
  type OperationType,
} from '../../journal/operation.js';
import type { Checkout } from './checkout.js';
import { disputesOf, keyOfDispute, type CheckoutDispute } from './disputes.js';
import { awaitsBuyer } from './transitions.js';

function operationEvents(before: Checkout | undefined, after: Checkout): string[] {
  const failedLate = lateFailures(before, after);
  // No money comes back where one reading replaces a hold with its chargeback.
  const isReplaced = ({ parentId, amount }: Operation): boolean =>
    newlySucceeded(before, after).some(
      (other) => other.type === 'reversal' && other.parentId === parentId && other.amount >= amount,
    );
  return after.operations.flatMap((operation, index) => {
    const { type, status, parentId } = operation;
    const was = before?.operations[index]?.status;
    if (was === status || parentId === undefined) return [];
    if (status === 'succeeded' && type === 'capture') return 'captured';
    if (status === 'succeeded' && type === 'refund' && after.status !== 'refunded')
      return 'partially_refunded';
    // The status stays the same when a dispute's hold turns into a chargeback.
    if (
      status === 'succeeded' &&
      type === 'reversal' &&
      operation.final &&
      before?.status === 'reversed'
    )
      return 'reversed';
    if (status === 'failed' && type === 'reversal')
      return isReplaced(operation) ? [] : 'reversal_canceled';
    return failedLate.includes(operation) ? 'operation_failed' : [];
  });
}

/** Whether the checkout only falls back to a status. Its event, sent again, would ship the goods again. */
function isReturnTo(before: Checkout | undefined, after: Checkout): boolean {
  const isNew = (type: OperationType): boolean =>
    newlySucceeded(before, after).some((operation) => operation.type === type);
  if (after.status === 'paid') return before?.paidAt !== undefined;
  if (after.status === 'authorized') return !isNew('authorization');
  if (after.status === 'ordered') return !isNew('order');
  return before?.status === 'reversed' && !(after.status === 'refunded' && isNew('refund'));
}

/** One event for each case that has opened, and one for each that has ended. */
function disputeEvents(
  before: Checkout | undefined,
  after: Checkout,
): Record<'opened' | 'closed', string[]> {
  const earlier = new Map(
    (before ? disputesOf(before) : []).map((each) => [keyOfDispute(each), each]),
  );
  const announced = (dispute?: CheckoutDispute): DisputeOutcome | undefined =>
    dispute?.isProvisional ? undefined : dispute?.outcome;
  const [opened, closed]: [string[], string[]] = [[], []];
  for (const dispute of disputesOf(after)) {
    const was = earlier.get(keyOfDispute(dispute));
    // An appeal opens a case again.
    if (!was || (was.status === 'closed' && dispute.status === 'open')) opened.push('disputed');
    const [from, to] = [announced(was), announced(dispute)];
    // An outcome that turns into its opposite is announced again.
    const isNew = !from || (from !== to && from !== 'unknown' && to !== 'unknown');
    if (to && isNew) closed.push('dispute_closed');
  }
  return { opened, closed };
}

/** The events that a change to a checkout gives rise to. */
export function eventsOf(before: Checkout | undefined, after: Checkout): string[] {
  const { opened, closed } = disputeEvents(before, after);
  const events = [...opened, ...operationEvents(before, after)];
  if (after.shipped && JSON.stringify(after.shipped) !== JSON.stringify(before?.shipped))
    events.push('shipped');
  if (after.expiryWarnedAt !== before?.expiryWarnedAt) events.push('authorization_expiring');
  const { status } = after;
  const isNewStatus = status !== before?.status && !awaitsBuyer(status) && status !== 'processing';
  if (isNewStatus && !isReturnTo(before, after)) events.push(status);
  return [...events, ...closed];
}
