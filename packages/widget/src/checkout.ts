export type CheckoutStatus =
  | 'open'
  | 'review'
  | 'processing'
  | 'paid'
  | 'authorized'
  | 'ordered'
  | 'agreed'
  | 'pending'
  | 'canceled'
  | 'expired'
  | 'failed'
  | 'voided'
  | 'refunded'
  | 'reversed';

export interface Problem {
  code: string;
  message: string;
}

/** The buyer's view of a checkout, as the backend reports it. */
export interface Checkout {
  id: string;
  status: CheckoutStatus;
  /** A decimal string, such as `"12.50"`. */
  amount: string;
  currency: string;
  reference?: string;
  /** Which of the page's buttons began the checkout. */
  button?: string;
  /** PayPal's page, while the status is `open`. */
  redirectUrl?: string;
  /** The success or cancel URL, once it applies. */
  nextUrl?: string;
  /** Why the checkout failed or expired. */
  error?: Problem;
}

export type Outcome = 'success' | 'pending' | 'cancel' | 'error';

/** The statuses that end the buyer's wait. Under any other, the widget keeps asking. */
export const outcomes: Partial<Record<CheckoutStatus, Outcome>> = {
  paid: 'success',
  authorized: 'success',
  ordered: 'success',
  agreed: 'success',
  pending: 'pending',
  canceled: 'cancel',
  expired: 'error',
  failed: 'error',
  voided: 'error',
  refunded: 'error',
  reversed: 'error',
};
