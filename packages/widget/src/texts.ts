/**
 * Everything that the buyer reads, keyed by label, phase, status, action or error code.
 * In a label, the word "PayPal" is drawn as the logo.
 */
export const texts = {
  checkout: 'PayPal Checkout',
  pay: 'Pay with PayPal',
  buy: 'Buy with PayPal',
  donate: 'Donate with PayPal',
  subscribe: 'Subscribe with PayPal',
  paypal: 'PayPal',

  opening: 'Opening PayPal…',
  waiting: 'Finish your payment in the PayPal window.',
  unfinished: 'Your payment is not finished.',
  checking: 'Checking your payment…',
  confirming: 'Confirming your payment…',
  offline: 'Reconnecting to check your payment…',

  paid: 'Paid {amount}. Thank you.',
  success: 'Approved with PayPal. Thank you.',
  pending: 'Your payment of {amount} is pending. There is no need to pay again.',
  cancel: 'Payment canceled. You were not charged.',
  error: 'PayPal checkout is not available right now.',

  showAction: 'Show the window',
  continueAction: 'Continue to PayPal',
  cancelAction: 'Cancel',
  retryAction: 'Try again',

  declined: 'PayPal declined the payment. You were not charged.',
  funding_failed: 'PayPal could not use your payment method. You were not charged.',
  fraud_rejected: 'The payment was not accepted. You were not charged.',
  invalid_address: 'The address was not accepted. You were not charged.',
  invalid_amount: 'This amount is not accepted.',
  expired: 'The checkout expired. You were not charged.',
  order_expired: 'This order expired. Reload the page.',
  already_paid: 'This order is already paid.',
  duplicate_invoice: 'This order may already be paid. Contact the shop.',
  undone: 'This payment was undone. Contact the shop.',
  not_found: 'This payment was not found. Contact the shop.',
  rate_limited: 'Too many attempts. Wait a minute.',
};

export type TextKey = keyof typeof texts;

export function hasText(key: string): key is TextKey {
  return Object.hasOwn(texts, key);
}
