import { weigh } from '../../journal/evidence.js';
import {
  isInDoubt,
  reportedOperation,
  type Operation,
  type Source,
} from '../../journal/operation.js';
import type { Change } from '../../journal/record.js';
import { holdPeriods, paymentOf, standing } from './balances.js';
import type { Checkout } from './checkout.js';

/** Notes that an authorization or an order has ended, with no void of ours. */
export function endHold(draft: Checkout, hold: Operation, source: Source, now: number): void {
  const ending = reportedOperation({ type: 'void', amount: 0, parentId: hold.id }, now);
  weigh(ending, source, { verdict: { outcome: 'done' } });
  draft.operations.push(ending);
}

/** When the hold ends by itself. A call on it that is in doubt may have drawn on it, so that comes first. */
export function holdDeadline(checkout: Checkout): number {
  const isInUse = standing(checkout, 'authorization', 'capture').some(isInDoubt);
  return isInUse ? Infinity : (holdPeriods(checkout).authorizationEndsAt ?? Infinity);
}

/** PayPal may never say that a hold has run out, so its last day does. */
export function nextHoldChange(checkout: Checkout, now: number): Change<Checkout> | undefined {
  const payment = paymentOf(checkout);
  if (!payment || now < holdDeadline(checkout)) return undefined;
  return (draft) => endHold(draft, payment, 'time', now);
}
