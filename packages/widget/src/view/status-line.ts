import type { Outcome } from '../backend/checkout.js';
import type { State } from '../flow/state.js';
import { fill, type Language } from '../page/language.js';

/** Errors that another try at the same order cannot cure. */
const FINAL_ERRORS = ['already_paid', 'duplicate_invoice', 'order_expired', 'undone', 'not_found'];

export type Action =
  'showAction' | 'continueAction' | 'reviewAction' | 'cancelAction' | 'retryAction';

/** The key of the status line's text and icon. States that look alike to the buyer share one. */
export type Heading =
  | 'idle'
  | 'opening'
  | 'waiting'
  | 'unfinished'
  | 'review'
  | 'checking'
  | 'confirming'
  | 'offline'
  | Outcome;

export function headingOf(state: State): Heading {
  switch (state.name) {
    case 'ended':
      return state.outcome;
    case 'recalled':
      return headingOf(state.before);
    case 'created':
      return 'opening';
    case 'canceling':
      return 'checking';
    case 'paying':
    case 'repricing':
      return 'confirming';
    default:
      // This does not compile while any state lacks a heading.
      return state.name;
  }
}

/** Where things stand, in the buyer's words. */
export function messageOf(state: State, { texts, money }: Language, isStale?: boolean): string {
  const { checkout, problem } = state.before ?? state;
  const heading = headingOf(state);
  // A refusal is worded by the merchant for the buyer. Other messages are for the developer.
  if (problem?.code === 'refused') return problem.message;
  if (problem?.advice) return problem.advice;
  const isAtPayPal = heading === 'waiting' || heading === 'unfinished';
  const key =
    isAtPayPal && checkout?.fundingFailed
      ? 'reselect'
      : isAtPayPal && checkout?.changedTotal
        ? 'reapprove'
        : checkout?.status === 'paid'
          ? 'paid'
          : problem?.code === 'network_error' && !navigator.onLine
            ? 'noConnection'
            : heading;
  const text = (problem && texts[problem.code]) ?? texts[key] ?? '';
  if (!checkout) return text;
  const { amount, currency, agreement } = checkout;
  const total = money(amount, currency);
  const needsTotal = isStale || (key === 'success' && Number(amount) > 0 && !text.includes('{'));
  const message = fill(text, total) + (needsTotal ? `\n${texts.total}: ${total}` : '');
  return agreement
    ? `${message}\n${fill(agreement.accepted ? texts.agreed : texts.notAgreed, agreement.description)}`
    : message;
}

/** What the buyer can do about it. */
export function actionsOf(state: State, disabled: boolean): Action[] {
  const { problem } = state.before ?? state;
  const heading = headingOf(state);
  if (heading === 'opening') return ['cancelAction'];
  if (heading === 'waiting') return ['showAction', 'cancelAction'];
  if (heading === 'unfinished') return ['continueAction', 'cancelAction'];
  const isFinal = FINAL_ERRORS.includes(problem?.code ?? '') || disabled;
  return heading === 'error' && !isFinal ? ['retryAction'] : [];
}
