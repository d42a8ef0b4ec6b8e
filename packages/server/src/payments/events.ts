import type { CheckoutRecord } from './checkout-view.js';
import type { CheckoutStatus } from './transitions.js';

type CheckoutEventName =
  | Exclude<CheckoutStatus, 'open' | 'review' | 'processing'>
  | 'captured'
  | 'partially_refunded'
  | 'reversal_canceled'
  | 'operation_failed'
  | 'needs_attention';

/** Delivered at least once, and not always in order. `id` is the same each time. */
export interface PayflowEvent {
  id: string;
  type: `checkout.${CheckoutEventName}`;
  timestamp: string;
  data: CheckoutRecord;
}
