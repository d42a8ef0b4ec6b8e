import type { Checkout, Outcome } from '../backend/checkout.js';

export interface PayflowErrorDetail {
  code: string;
  message: string;
  /** Absent when the checkout could not be created. */
  checkout?: Checkout;
}

export interface PayflowEventMap {
  'payflow-start': CustomEvent<null>;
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
): boolean {
  const init = { bubbles: true, composed: true, cancelable: name === 'start', detail };
  return target.dispatchEvent(new CustomEvent(`payflow-${name}`, init));
}
