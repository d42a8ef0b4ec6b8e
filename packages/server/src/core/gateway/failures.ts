/** Why a payment failed, in words for the buyer. The gateway's own text is for the merchant alone. */
export const FAILURE_MESSAGES = {
  declined: 'PayPal declined the payment. Try again with another card or account.',
  funding_failed: 'PayPal could not take the money from that source. Try again with another one.',
  not_approved: 'The payment was not approved at PayPal. Please try again.',
  expired: 'This checkout has expired. Please start again.',
  duplicate_invoice: 'This invoice has already been paid. Contact the shop before you try again.',
  fraud_rejected: 'The shop cannot accept this payment. Contact the shop for help.',
  invalid_address: 'PayPal could not use the shipping address. Check it and try again.',
  no_shipping: 'The shop does not ship to this address.',
  agreement_canceled: 'The billing agreement has been canceled.',
  already_paid: 'This order has already been paid, or is being paid in another window.',
  sold_out: 'This is sold out, or too few are left.',
  refused: 'The shop cannot accept this order.',
  gateway_credentials: 'The shop cannot take PayPal payments at the moment.',
  gateway_refused: 'PayPal could not accept this order. Contact the shop for help.',
  gateway_unavailable: 'PayPal cannot be reached at the moment. Please try again.',
  unavailable: 'The shop could not check this order. Please try again.',
} as const;

export type FailureCode = keyof typeof FAILURE_MESSAGES;

export const FAILURE_CODES = Object.keys(FAILURE_MESSAGES) as [FailureCode, ...FailureCode[]];
