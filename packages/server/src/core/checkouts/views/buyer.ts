import type { FailureCode } from '../../gateway/failures.js';
import { formatAmount, type Currency } from '../../money.js';
import { totalOf } from '../../orders/order.js';
import { agreementStatusOf } from '../record/agreement-link.js';
import { paymentOf } from '../record/balances.js';
import { statusForBuyer, type Checkout } from '../record/checkout.js';
import type { CheckoutStatus } from '../record/transitions.js';
import { viewFailure } from './merchant.js';
import { viewReview, type ReviewView } from './review.js';

/** What anyone who holds a checkout's id may see. */
export interface BuyerView {
  id: string;
  status: CheckoutStatus;
  amount: string;
  currency: Currency;
  reference?: string;
  button?: string;
  redirectUrl?: string;
  /** Set while it is open again because the buyer must pick another way to pay. */
  fundingFailed?: true;
  /** Set while it is open again because PayPal wants the higher total approved. */
  changedTotal?: true;
  /** Holds personal details, so it is there only during the review step. */
  review?: ReviewView;
  /** The shop's success or cancel page, once it applies. */
  nextUrl?: string;
  /** Set from when the payment is accepted. */
  receiptUrl?: string;
  /** What was bought, from when the payment is accepted. */
  items?: { name: string; quantity: number }[];
  /** The billing agreement that the order asked for, once the payment is accepted. */
  agreement?: { description: string; accepted: boolean };
  error?: { code: FailureCode; message: string };
}

const ACCEPTED: CheckoutStatus[] = ['paid', 'authorized', 'ordered', 'agreed', 'pending'];

const UNDONE: CheckoutStatus[] = ['voided', 'refunded', 'reversed'];

/** Whether PayPal accepted the payment, even if it has been undone since. */
export function wasAccepted(status: CheckoutStatus): boolean {
  return ACCEPTED.includes(status) || UNDONE.includes(status);
}

function nextUrlOf({ status, visit }: Checkout): string | undefined {
  if (ACCEPTED.includes(status)) return visit?.successUrl;
  return status === 'canceled' ? visit?.cancelUrl : undefined;
}

/** An amount that the page chose is named by the page too, perhaps in the buyer's own words. */
function itemsOf({ order, pricedBy }: Checkout): BuyerView['items'] {
  return pricedBy === 'page' ? [] : order.items.map(({ name, quantity }) => ({ name, quantity }));
}

function needsHigherApproval(checkout: Checkout): boolean {
  const payment = paymentOf(checkout);
  return payment?.failure === 'not_approved' && payment.amount > (checkout.heldAmount ?? Infinity);
}

export function viewForBuyer(checkout: Checkout, receiptUrlOf?: (id: string) => string): BuyerView {
  const { id, order, visit } = checkout;
  const status = statusForBuyer(checkout);
  return {
    id,
    status,
    amount: formatAmount(totalOf(order), order.currency),
    currency: order.currency,
    reference: order.reference,
    button: visit?.button,
    redirectUrl: status === 'open' ? visit?.redirectUrl : undefined,
    fundingFailed:
      (status === 'open' && paymentOf(checkout)?.failure === 'funding_failed') || undefined,
    changedTotal: (status === 'open' && needsHigherApproval(checkout)) || undefined,
    review: status === 'review' ? viewReview(checkout) : undefined,
    nextUrl: nextUrlOf(checkout),
    receiptUrl: wasAccepted(status) ? receiptUrlOf?.(id) : undefined,
    items: wasAccepted(status) ? itemsOf(checkout) : undefined,
    agreement:
      order.agreement && ACCEPTED.includes(status)
        ? {
            description: order.agreement.description,
            accepted: agreementStatusOf(checkout) === 'accepted',
          }
        : undefined,
    error: viewFailure(checkout),
  };
}
