import { createHash } from 'node:crypto';
import type { Payer } from '../../gateway/payer.js';
import { hasLastingAttention, type Operation } from '../../journal/operation.js';
import type { Address } from '../../orders/order.js';
import type { Checkout } from './checkout.js';

// Until it is paid, anybody with PayPal's link can approve a checkout again, with another account or
// address. The last approval is the one that pays.

/**
 * Names an approval by all that the review shows of it. A confirmation sends this back, so that a
 * stale tab cannot confirm a later approval.
 */
export function approvalIdOf({
  buyer,
  shippingAddress,
  agreementAccepted,
}: Pick<Checkout, 'buyer' | 'shippingAddress' | 'agreementAccepted'>): string {
  const parts = [buyer?.id, shippingAddress?.name, placeOf(shippingAddress), agreementAccepted];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

/** Ignores case and spacing, which can change when an address goes to PayPal and comes back. */
function placeOf(address: Partial<Address> = {}): string {
  const { street, street2, city, state, postalCode, country } = address;
  return [street, street2, city, state, postalCode, country]
    .join('|')
    .replace(/[\s\p{Cc}]/gu, '')
    .toLowerCase();
}

/**
 * Records who PayPal says has paid. REST's capture cannot name a payer, so an approval that comes
 * just before it wins, unseen by `beforePayment` and the shipping quote. A person must then look.
 */
export function applyPayer(draft: Checkout, payment: Operation, payer: Payer): void {
  if (payment.status !== 'succeeded' && payment.status !== 'pending') return;
  const address = draft.order.shippingAddress ?? payer.shippingAddress;
  const isOtherBuyer = payer.buyer?.id !== undefined && payer.buyer.id !== draft.buyer?.id;
  const isOtherPlace =
    address && draft.shippingAddress && placeOf(address) !== placeOf(draft.shippingAddress);
  if (!isOtherBuyer && !isOtherPlace) return;
  if (isOtherBuyer) draft.buyer = payer.buyer;
  // The same buyer keeps the address that the total was quoted for.
  if (isOtherBuyer || !draft.unquotedOrder) draft.shippingAddress = address;
  if (!hasLastingAttention(payment)) payment.attention = 'approval_changed';
}
