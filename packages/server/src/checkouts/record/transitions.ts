export const CHECKOUT_STATUSES = [
  'open',
  'review',
  'processing',
  'paid',
  'authorized',
  'ordered',
  'agreed',
  'pending',
  'canceled',
  'expired',
  'failed',
  'voided',
  'refunded',
  'reversed',
] as const;

export type CheckoutStatus = (typeof CHECKOUT_STATUSES)[number];

/** Every change of status that a checkout may make. No other can be stored. */
const TRANSITIONS: Record<CheckoutStatus, readonly CheckoutStatus[]> = {
  open: ['review', 'processing', 'canceled', 'expired', 'failed'],
  review: ['processing', 'canceled', 'expired', 'failed'],
  // Never `canceled`: once Do may have left, only its outcome ends the checkout.
  processing: ['open', 'paid', 'authorized', 'ordered', 'agreed', 'pending', 'expired', 'failed'],
  pending: ['paid', 'authorized', 'ordered', 'agreed', 'failed', 'voided', 'refunded', 'reversed'],
  ordered: ['authorized', 'paid', 'pending', 'voided', 'refunded', 'reversed'],
  authorized: ['ordered', 'paid', 'pending', 'voided', 'refunded', 'reversed'],
  paid: ['refunded', 'reversed'],
  refunded: ['reversed'],
  // PayPal undoes a reversal when the merchant wins the dispute.
  reversed: ['paid', 'authorized', 'ordered', 'pending', 'refunded'],
  agreed: [],
  canceled: [],
  expired: [],
  failed: [],
  voided: [],
};

export function assertTransition(from: CheckoutStatus, to: CheckoutStatus): void {
  if (from !== to && !TRANSITIONS[from].includes(to)) {
    throw new Error(`A checkout cannot go from ${from} to ${to}`);
  }
}

/** Whether the checkout is the buyer's to approve or to cancel. */
export function awaitsBuyer(status: CheckoutStatus): boolean {
  return status === 'open' || status === 'review';
}
