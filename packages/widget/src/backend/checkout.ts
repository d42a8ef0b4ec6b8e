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
  /** The name of the form field that the buyer must change. */
  field?: string;
  /** What to change, for the buyer, in the page's language. */
  advice?: string;
}

/** What is added to the lines, and the sum. A discount is negative. */
export interface Bill {
  charges: { name: 'shipping' | 'handling' | 'insurance' | 'tax' | 'discount'; amount: string }[];
  total: string;
}

/** What the buyer is asked to confirm. */
export interface Review extends Bill {
  /** Changes when another buyer or address is approved at PayPal. */
  approvalId?: string;
  buyer: { name?: string; email?: string; phone?: string };
  shippingAddress?: Partial<
    Record<'name' | 'street' | 'street2' | 'city' | 'state' | 'postalCode' | 'country', string>
  >;
  items: { name: string; quantity: number; amount: string; options?: Record<string, string> }[];
  note?: string;
  shippingOptions: (Bill & { id: string; label: string; amount: string })[];
  /** The id of the option that `charges` and `total` assume. */
  shippingOption?: string;
  agreement?: string;
}

/** What the buyer picked in the review, and the total and approval that they were shown. */
export interface Confirmation {
  amount: string;
  shippingOption?: string;
  approvalId?: string;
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
  /** It is open again, because the buyer must pick another way to pay. */
  fundingFailed?: true;
  /** It is open again, because PayPal wants a higher total approved. */
  changedTotal?: true;
  /** What was bought, once the payment is accepted. */
  items?: { name: string; quantity: number }[];
  /** Only while the status is `review`. */
  review?: Review;
  /** The billing agreement that the order asked for, once the payment is accepted. */
  agreement?: { description: string; accepted: boolean };
  /** The success or cancel URL, once it applies. */
  nextUrl?: string;
  /** The receipt page, with any downloads, once the payment is accepted. */
  receiptUrl?: string;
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
