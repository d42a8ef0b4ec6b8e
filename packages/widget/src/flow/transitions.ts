import type { Answer } from '../backend/ask.js';
import { type Checkout, outcomes, type Problem } from '../backend/checkout.js';
import type { Ended, Following, Recalled, State } from './state.js';

/** The code of a checkout that was stopped because the buyer changed the order. */
export const CHANGED = 'changed';

export function failed(problem: Problem, checkout?: Checkout): Ended {
  return {
    name: 'ended',
    outcome: problem.code === CHANGED ? 'cancel' : 'error',
    checkout,
    problem,
  };
}

/** True if the checkout is over or gone, and the buyer has not paid for it. */
export function endedUnpaid(answer: Answer): boolean {
  if (answer.id === undefined) return answer.error.code === 'not_found';
  const outcome = outcomes[answer.status];
  return outcome === 'cancel' || outcome === 'error';
}

/** The state that a checkout's status leads to. */
export function afterStatus(state: Following, checkout: Checkout): State {
  const { status } = checkout;
  const outcome = outcomes[status];
  const failure = state.decision?.failure;
  if (outcome === 'cancel' && failure) return failed(failure, checkout);
  if (outcome === 'error') {
    return failed(checkout.error ?? { code: 'undone', message: `It was ${status}.` }, checkout);
  }
  if (outcome) return { name: 'ended', outcome, checkout };

  let { visit } = state;
  if (status === 'review') return { name: 'review', visit, checkout, problem: state.problem };
  if (status !== 'open') return { name: 'confirming', visit, checkout };
  // A funding failure reopens an approved checkout. A popup that is still open is back at PayPal.
  // One that closed after the approval is forgotten, so that it does not count as a cancel.
  if (state.checkout?.status !== 'open' && visit.popup?.closed) {
    visit = { ...visit, popup: undefined };
  }
  return { name: visit.popup ? 'waiting' : 'unfinished', visit, checkout };
}

/** The state that an answer without a status leads to. */
export function afterProblem(state: Exclude<Following, Recalled>, problem: Problem): State {
  const { visit, checkout } = state;
  if (problem.code === 'not_found') return failed(problem, checkout);
  if (problem.code === 'review_changed') return { name: 'repricing', visit, checkout, problem };
  // Any other failure to get the status says nothing about the payment.
  return { ...state, name: 'offline' };
}
