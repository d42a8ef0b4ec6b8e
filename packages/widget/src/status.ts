import type { Flow } from './flow.js';
import { fill, type Language } from './language.js';

/** Errors that another try at the same order cannot cure. */
const FINAL_ERRORS = ['already_paid', 'duplicate_invoice', 'order_expired', 'undone', 'not_found'];

export type Action =
  'showAction' | 'continueAction' | 'reviewAction' | 'cancelAction' | 'retryAction';

/** Where things stand, in the buyer's words. */
export function messageOf({ phase, checkout, problem }: Flow, { texts, money }: Language): string {
  // A refusal is worded by the merchant for the buyer. Other messages are for the developer.
  if (problem?.code === 'refused') return problem.message;
  const isAtPayPal = phase === 'waiting' || phase === 'unfinished';
  const key =
    isAtPayPal && checkout?.fundingFailed
      ? 'reselect'
      : checkout?.status === 'paid'
        ? 'paid'
        : phase;
  const text = (problem && texts[problem.code]) ?? texts[key] ?? '';
  if (!checkout) return text;
  const { amount, currency, agreement } = checkout;
  const message = fill(text, money(amount, currency));
  return agreement
    ? `${message}\n${fill(agreement.accepted ? texts.agreed : texts.notAgreed, agreement.description)}`
    : message;
}

/** What the buyer can do about it. */
export function actionsOf({ host, phase, problem }: Flow): Action[] {
  if (phase === 'opening') return ['cancelAction'];
  if (phase === 'waiting') return ['showAction', 'cancelAction'];
  if (phase === 'unfinished') return ['continueAction', 'cancelAction'];
  const isFinal = FINAL_ERRORS.includes(problem?.code ?? '') || host.matches(':disabled');
  return phase === 'error' && !isFinal ? ['retryAction'] : [];
}
