import type { Checkout } from './checkout.js';
import { disputesOf, keyOfDispute } from './disputes.js';

/** Notes when an accepted operation was undone, and when a case was closed, for the history. */
export function noteEndTimes(before: Checkout, draft: Checkout, now: number): void {
  for (const [index, operation] of draft.operations.entries()) {
    const was = before.operations[index]?.status;
    if (operation.status === 'failed' && (was === 'succeeded' || was === 'pending'))
      operation.failedAt = now;
  }
  const closedKeysOf = (checkout: Checkout): string[] =>
    disputesOf(checkout).flatMap((each) => (each.status === 'closed' ? keyOfDispute(each) : []));
  const closedBefore = closedKeysOf(before);
  for (const key of closedKeysOf(draft))
    if (!closedBefore.includes(key)) (draft.casesClosedAt ??= {})[key] = now;
}
