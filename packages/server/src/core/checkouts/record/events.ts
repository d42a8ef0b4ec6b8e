import { lateFailures, newlySucceeded, type OperationType } from '../../journal/operation.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';
import { awaitsBuyer } from './transitions.js';

function operationEvents(before: Checkout | undefined, after: Checkout): string[] {
  const failedLate = lateFailures(before, after);
  return after.operations.flatMap((operation, index) => {
    const { type, status, parentId } = operation;
    const was = before?.operations[index]?.status;
    if (was === status || parentId === undefined) return [];
    if (status === 'succeeded' && type === 'capture') return 'captured';
    if (status === 'succeeded' && type === 'refund' && after.status !== 'refunded')
      return 'partially_refunded';
    // The status does not change when a hold turns into a lost chargeback.
    if (
      status === 'succeeded' &&
      type === 'reversal' &&
      operation.final &&
      before?.status === 'reversed'
    )
      return 'reversed';
    if (status === 'failed' && type === 'reversal') return 'reversal_canceled';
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

/** The events that a step of a checkout gives rise to. */
export function eventsOf(before: Checkout | undefined, after: Checkout): string[] {
  const newDisputes = disputesOf(after).slice(before ? disputesOf(before).length : 0);
  const events = [...newDisputes.map(() => 'disputed'), ...operationEvents(before, after)];
  if (JSON.stringify(after.shipped) !== JSON.stringify(before?.shipped)) events.push('shipped');
  const { status } = after;
  if (status === before?.status || awaitsBuyer(status) || status === 'processing') return events;
  return isReturnTo(before, after) ? events : [...events, status];
}
