import type { Checkout, Outcome } from '../backend/checkout.js';

export interface PayflowErrorDetail {
  code: string;
  message: string;
  /** The name of the form field that the buyer must change. */
  field?: string;
  /** What the buyer is told to change. */
  advice?: string;
  /** With `price_changed`, the new price. */
  amount?: string;
  currency?: string;
  /** Absent when the checkout could not be created. */
  checkout?: Checkout;
}

export interface PayflowStartEvent extends CustomEvent<null> {
  /**
   * Opens the window at once, and reads the purchase when the promise resolves. A rejection, or 30
   * seconds, ends in `payflow-error`. Call it before the listener's first `await`.
   */
  waitUntil(promise: PromiseLike<unknown>): void;
}

export interface PayflowEventMap {
  'payflow-start': PayflowStartEvent;
  'payflow-success': CustomEvent<{ checkout: Checkout }>;
  'payflow-pending': CustomEvent<{ checkout: Checkout }>;
  'payflow-cancel': CustomEvent<{ checkout?: Checkout }>;
  'payflow-error': CustomEvent<PayflowErrorDetail>;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's map
  interface GlobalEventHandlersEventMap extends PayflowEventMap {}
}

/** Returns false if a listener canceled the event, which only `start` allows. */
export function emit(
  target: EventTarget,
  name: 'start' | Outcome,
  detail?: Partial<PayflowErrorDetail>,
  methods?: Pick<PayflowStartEvent, 'waitUntil'>,
): boolean {
  const init = { bubbles: true, composed: true, cancelable: name === 'start', detail };
  return target.dispatchEvent(Object.assign(new CustomEvent(`payflow-${name}`, init), methods));
}
