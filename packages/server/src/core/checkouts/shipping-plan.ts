import { MAX_CALLBACK_OPTIONS } from '../gateway/gateway.js';
import { newCode } from '../ids.js';
import type { Order } from '../orders/order.js';
import type { Settings } from '../settings.js';
import type { Checkout } from './record/checkout.js';
import type { Shipping } from './shipping.js';

/** About 160 random bits. */
const SECRET_LENGTH = 32;

/** How PayPal's page deals with shipping that is not settled at the click. */
export interface ShippingPlan {
  /** The order as PayPal is first given it. */
  order: Order;
  /** PayPal's button must not read "Pay Now" if the total can rise after it. */
  needsReview: boolean;
  callbackSecret?: string;
}

export function planShipping(
  { settings, shipping }: { settings: Settings; shipping: Shipping },
  checkout: Checkout,
  dependsOnAddress: boolean,
): ShippingPlan {
  if (checkout.origin.gateway !== 'rest')
    return { order: checkout.order, needsReview: dependsOnAddress };
  // REST has a total that rises a long way approved again, so it starts from a likely one.
  const order = (dependsOnAddress ? shipping.estimate(checkout) : undefined) ?? checkout.order;
  // PayPal calls back only where the buyer picks the address.
  const asksForAddress = !order.shippingAddress && !order.digital && settings.shipping !== 'hidden';
  if (!settings.shippingCallback || !asksForAddress)
    return { order, needsReview: dependsOnAddress };
  const optionCount = order.delivery?.options.length ?? 0;
  if (optionCount > MAX_CALLBACK_OPTIONS) return { order, needsReview: true };
  const callsBack = optionCount > 1 || shipping.needsQuote(checkout);
  return {
    order,
    needsReview: false,
    callbackSecret: callsBack ? newCode(SECRET_LENGTH) : undefined,
  };
}
