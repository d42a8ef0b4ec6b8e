import type { Operation } from '../../journal/operation.js';
import { totalOf } from '../../orders/order.js';
import {
  acceptedCaptures,
  attemptsOf,
  capturedOf,
  isAuthorizationOpen,
  openAuthorization,
  paymentOf,
  refundedOf,
  succeeded,
} from './balances.js';
import { fail, type Checkout } from './checkout.js';
import { isHoldOfRefundedCase } from './disputes.js';
import type { CheckoutStatus } from './transitions.js';

/** How often a buyer whose funding fails is sent back to PayPal to choose another source. */
const MAX_RETURNS_TO_PAYPAL = 3;

/** PayPal ends a lost dispute with a refund, so a refund of everything takes the place of an earlier hold. */
function isReversed(checkout: Checkout): boolean {
  const repayments = succeeded(checkout, 'refund', 'reversal');
  const isRefunded = refundedOf(checkout) >= capturedOf(checkout);
  const lastRefund = isRefunded ? repayments.findLastIndex(({ type }) => type === 'refund') : -1;
  return repayments.some((each, index) => {
    const isReplaced = index < lastRefund || (isRefunded && isHoldOfRefundedCase(checkout, each));
    return each.type === 'reversal' && (each.final === true || !isReplaced);
  });
}

function statusOnceAccepted(checkout: Checkout, payment: Operation): CheckoutStatus {
  if (payment.type === 'agreement') return 'agreed';
  if (isReversed(checkout)) return 'reversed';
  if (isAuthorizationOpen(checkout)) return openAuthorization(checkout) ? 'authorized' : 'ordered';
  const captured = capturedOf(checkout);
  const isClearing = acceptedCaptures(checkout).some(({ status }) => status === 'pending');
  if (isClearing && captured < totalOf(checkout.order)) return 'pending';
  if (captured === 0) return 'voided';
  return refundedOf(checkout) >= captured ? 'refunded' : 'paid';
}

function afterRefusal(draft: Checkout, { failure = 'declined' }: Operation): void {
  const buyerCanMend = failure === 'funding_failed' || failure === 'not_approved';
  const mayReturn =
    draft.status === 'processing' &&
    draft.visit &&
    attemptsOf(draft).length <= MAX_RETURNS_TO_PAYPAL;
  if (buyerCanMend && mayReturn) draft.status = 'open';
  else fail(draft, failure);
}

/** Once a payment has been sent, the status follows from the operations and from nothing else. */
export function followOperations(draft: Checkout): void {
  const payment = paymentOf(draft);
  if (!payment) return;
  switch (payment.status) {
    case 'processing':
    case 'unknown':
      draft.status = 'processing';
      return;
    case 'pending':
      draft.status = 'pending';
      return;
    case 'succeeded':
      draft.status = statusOnceAccepted(draft, payment);
      return;
    case 'failed':
      // This refusal has been dealt with, and the next approval is being read.
      if (draft.visit?.readingUntil) return;
      if (draft.status === 'processing' || draft.status === 'pending') afterRefusal(draft, payment);
  }
}
