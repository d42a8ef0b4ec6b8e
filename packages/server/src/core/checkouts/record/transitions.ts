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

/** Once PayPal has the payment, the status follows what PayPal reports, which can come in any order. */
const AT_PAYPAL: CheckoutStatus[] = [
  'pending',
  'ordered',
  'authorized',
  'paid',
  'voided',
  'refunded',
  'reversed',
];

/** Every change of status that a checkout may make. No other can be stored. */
const TRANSITIONS: Record<CheckoutStatus, readonly CheckoutStatus[]> = {
  open: ['review', 'processing', 'canceled', 'expired', 'failed'],
  review: ['processing', 'canceled', 'expired', 'failed'],
  // Never `canceled`: once the payment may have left, only its outcome ends the checkout.
  processing: ['open', 'review', 'agreed', 'expired', 'failed', ...AT_PAYPAL],
  pending: ['agreed', 'failed', ...AT_PAYPAL],
  ordered: AT_PAYPAL,
  authorized: AT_PAYPAL,
  paid: AT_PAYPAL,
  voided: AT_PAYPAL,
  refunded: AT_PAYPAL,
  reversed: AT_PAYPAL,
  agreed: [],
  canceled: [],
  expired: [],
  failed: [],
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
