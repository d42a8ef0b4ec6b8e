import type { Attempt } from './attempt.js';
import { type Checkout, type Outcome, outcomes, type Problem } from './checkout.js';

/** `unfinished` is an open checkout with no window; `checking` is a question not yet answered. */
export type Phase =
  | 'idle'
  | 'opening'
  | 'waiting'
  | 'unfinished'
  | 'review'
  | 'checking'
  | 'confirming'
  | 'offline'
  | Outcome;

/** How the attempt ends, and why if it is an error. Empty while the checkout is under way. */
export function endingOf(attempt: Attempt, { status, error }: Checkout): [Outcome?, Problem?] {
  const outcome = outcomes[status];
  if (outcome === 'cancel' && attempt.blocked) {
    const message = 'Add allow-popups and allow-popups-to-escape-sandbox to the frame sandbox.';
    return ['error', { code: 'blocked', message }];
  }
  if (outcome !== 'error') return [outcome];
  return [outcome, error ?? { code: 'undone', message: `It was ${status}.` }];
}

/** Notes whether the buyer has approved a checkout that is under way, and gives its phase. */
export function advance(attempt: Attempt, { status }: Checkout): Phase {
  if (status === 'open') {
    // After a funding failure, a window that is still there is back at PayPal for a new approval.
    attempt.approved &&= attempt.popup?.closed;
    return attempt.popup && !attempt.approved ? 'waiting' : 'unfinished';
  }
  attempt.approved = true;
  return status === 'review' ? 'review' : 'confirming';
}
