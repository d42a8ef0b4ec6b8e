import { PayflowCheckoutError } from '../errors.js';
import { FAILURE_MESSAGES } from '../gateway/failures.js';
import type { FailedReply, SessionRequest } from '../gateway/gateway.js';
import { newCode } from '../ids.js';
import { newRecord } from '../journal/record.js';
import type { MerchantAccount } from '../merchant-account.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import type { PricedOrder } from '../orders/pricing.js';
import type { Settings } from '../settings.js';
import { checkoutKind } from './kind.js';
import { purchaseOf } from './payment.js';
import type { QuoteParts } from './quote.js';
import type { Checkout, Journey } from './record/checkout.js';
import { INVOICE_NUMBER_LENGTH } from './record/order-number.js';
import { planShipping, type ShippingPlan } from './shipping-plan.js';

export interface StartParts extends QuoteParts {
  settings: Settings;
}

export function newCheckout(
  { order, intent, pricedBy }: PricedOrder,
  origin: MerchantAccount,
  now: number,
): Checkout {
  return {
    ...newRecord(checkoutKind, origin, now),
    status: 'open',
    intent,
    order,
    pricedBy,
    invoiceNumber: order.invoiceNumber ?? newCode(INVOICE_NUMBER_LENGTH),
    shippingAddress: order.shippingAddress,
    notices: [],
  };
}

function highestTotal(order: Order): number | undefined {
  const totals = order.delivery?.options.map((option) => totalOf(shippedBy(order, option)));
  return totals && Math.max(...totals);
}

function sessionRequestOf(
  { settings, shipping }: StartParts,
  checkout: Checkout,
  { order, callbackSecret }: ShippingPlan,
  { userAction, funding, locale }: Journey,
  email?: string,
): SessionRequest {
  const { shippingAddress, digital, agreement } = checkout.order;
  const base = `${settings.publicUrl}/checkouts/${checkout.id}`;
  return {
    purchase: purchaseOf({ ...checkout, order }, settings.lineItems),
    returnUrl: `${base}/return`,
    cancelUrl: `${base}/cancel`,
    callbackUrl: callbackSecret && `${base}/shipping?secret=${callbackSecret}`,
    userAction,
    funding,
    shipping: digital && !shippingAddress ? 'hidden' : settings.shipping,
    // No maximum if shipping is still to be quoted: the quote could exceed any that we name now.
    highestAmount:
      shipping.hasCallback || checkout.unquotedOrder ? undefined : highestTotal(checkout.order),
    email,
    locale,
    agreement: agreement && {
      type: agreement.type,
      description: agreement.description,
      custom: agreement.custom,
    },
  };
}

function errorOf({ outcome, failure, message }: FailedReply): PayflowCheckoutError {
  if (outcome === 'unsendable') return new PayflowCheckoutError('invalid_order', message);
  const hasOwnCode =
    failure === 'gateway_unavailable' ||
    failure === 'gateway_credentials' ||
    failure === 'invalid_address' ||
    failure === 'duplicate_invoice';
  const code = hasOwnCode ? failure : 'gateway_refused';
  return new PayflowCheckoutError(code, FAILURE_MESSAGES[code]);
}

/**
 * Creates an approval session at PayPal and stores the open checkout. That moves no money, so it
 * needs no journal. The purchase must have passed `quotePurchase`.
 */
export async function startCheckout(
  parts: StartParts,
  priced: PricedOrder,
  asked: Journey,
  email?: string,
): Promise<Checkout> {
  const { checkouts, shipping, limits } = parts;
  const gateway = parts.gateways.current;
  const { order, dependsOnAddress } = shipping.beforeAddress(priced);
  const checkout = newCheckout({ ...priced, order }, gateway.origin, parts.now());
  if (order !== priced.order) checkout.unquotedOrder = priced.order;
  const plan = planShipping(parts, checkout, dependsOnAddress);
  const journey: Journey = plan.needsReview ? { ...asked, userAction: 'continue' } : asked;
  checkout.countedClaims = limits.claimsOf(order);
  const request = sessionRequestOf(parts, checkout, plan, journey, email);
  const reply = await gateway.createSession(request, { checkoutId: checkout.id });
  if (reply.outcome !== 'done') throw errorOf(reply);
  checkout.visit = {
    ...journey,
    token: reply.token,
    redirectUrl: reply.redirectUrl,
    expiresAt: checkout.createdAt + reply.lifetime,
    shownTotal: totalOf(plan.order),
    callbackSecret: plan.callbackSecret,
  };
  return checkouts.insert(checkout);
}
