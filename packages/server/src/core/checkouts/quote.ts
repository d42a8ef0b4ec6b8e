import { PayflowCheckoutError } from '../errors.js';
import { FAILURE_MESSAGES } from '../gateway/failures.js';
import type { Gateways } from '../gateway/gateways.js';
import type { Order } from '../orders/order.js';
import type { PricedOrder } from '../orders/pricing.js';
import { checkStart } from '../orders/schedule.js';
import type { Clock } from '../time.js';
import { orderClaimOf } from './kind.js';
import type { Limits } from './limits.js';
import type { CheckoutRepository } from './repository.js';
import type { Shipping } from './shipping.js';

export interface QuoteParts {
  gateways: Gateways;
  checkouts: CheckoutRepository;
  shipping: Shipping;
  limits: Limits;
  now: Clock;
}

/** What a purchase costs before the buyer has given an address. */
export interface Quote {
  order: Order;
  /** Whether shipping or tax may still be added. */
  dependsOnAddress: boolean;
}

/** Throws whatever would stop a checkout from starting. It stores nothing and calls no gateway. */
export async function quotePurchase(
  { gateways, checkouts, shipping, limits, now }: QuoteParts,
  priced: PricedOrder,
): Promise<Quote> {
  const { agreement } = priced.order;
  const problem = gateways.current.whyUnsellable?.({ intent: priced.intent, agreement });
  if (problem) throw new PayflowCheckoutError('invalid_order', problem);
  const { order, dependsOnAddress } = shipping.beforeAddress(priced);
  const claim = orderClaimOf(priced);
  // This check only spares the buyer a trip to PayPal. The claim stored with the payment is what
  // prevents a second one.
  if (claim && (await checkouts.findByClaim(claim)))
    throw new PayflowCheckoutError('already_paid', FAILURE_MESSAGES.already_paid);
  await limits.check(order);
  if (agreement?.schedule) checkStart(agreement.schedule, now());
  return { order, dependsOnAddress: dependsOnAddress || shipping.isQuotedByCode(priced.order) };
}
