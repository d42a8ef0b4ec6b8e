import { PayflowCheckoutError } from '../errors.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { askForShipping } from './callbacks.js';
import type { Checkout, Failure, Visit } from './checkout.js';
import type { Context } from './context.js';
import { FAILURE_OF_REFUSAL } from './failures.js';
import { forLog, orFault } from './gateway-call.js';

/** What the buyer's visit to PayPal adds to a checkout. */
export type Approval = Pick<Checkout, 'order' | 'buyer' | 'shippingAddress' | 'agreementAccepted'>;

type Reading = Promise<Approval | Failure | undefined>;

async function getDetails(
  { gateway, log }: Context,
  { id, intent, order }: Checkout,
  { token }: Visit,
): Reading {
  const answer = await orFault(() => gateway.getExpressCheckoutDetails({ intent, token }));
  log.info({ checkoutId: id, call: 'get', ...forLog(answer) }, 'gateway call');
  if (answer instanceof Error || answer.outcome !== 'approved') {
    const refused = !(answer instanceof Error) && answer.outcome === 'refused';
    return { code: refused ? FAILURE_OF_REFUSAL[answer.reason] : 'gateway_unavailable' };
  }
  const { payer, shippingAddress, agreementAccepted } = answer;
  if (!payer.id) return undefined;
  return {
    order,
    buyer: payer,
    agreementAccepted,
    shippingAddress: order.shippingAddress ?? shippingAddress,
  };
}

/** Under "Pay Now", an option that keeps the total which the buyer saw at PayPal comes first. */
function atTotal(order: Order, total: number): Order {
  const choices = order.delivery?.options.map((option) => shippedBy(order, option));
  return choices?.find((choice) => totalOf(choice) === total) ?? order;
}

/** Who approved the payment, or why it cannot go on, or nothing if nobody has approved it yet. */
export async function readApproval(
  context: Context,
  checkout: Checkout,
  visit: Visit,
  payerId?: string,
): Reading {
  const { order } = checkout;
  const needsQuote = context.callbacks.quoteShipping && !order.digital && totalOf(order) > 0;
  if (context.settings.skipGet && !needsQuote && visit.userAction === 'commit') {
    if (payerId) return { order, buyer: { id: payerId } };
    throw new PayflowCheckoutError(
      'invalid_request',
      'PayerID is missing: the buyer has not approved the payment',
    );
  }
  const approval = await getDetails(context, checkout, visit);
  if (!approval || 'code' in approval || !needsQuote || !approval.shippingAddress) return approval;
  const quoted = await askForShipping(context, { ...checkout, ...approval });
  if ('code' in quoted) return quoted;
  return {
    ...approval,
    order: visit.userAction === 'commit' ? atTotal(quoted, visit.shownTotal) : quoted,
  };
}
