import { PayflowCheckoutError } from '../errors.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { askForShipping } from './callbacks.js';
import type { Checkout, Failure, Visit } from './checkout.js';
import type { Context } from './context.js';
import { FAILURE_OF_REFUSAL } from './failures.js';
import { forLog, orFault } from './gateway-call.js';

/** What the buyer's visit to PayPal adds to a checkout. */
export type Approval = Pick<
  Checkout,
  'order' | 'unquotedOrder' | 'buyer' | 'shippingAddress' | 'agreementAccepted'
>;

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

function needsQuote({ callbacks, settings }: Context, order: Order): boolean {
  const isShipped = order.shippingAddress !== undefined || settings.shipping !== 'hidden';
  return callbacks.quoteShipping !== undefined && isShipped && !order.digital && totalOf(order) > 0;
}

/** A buyer who comes back from a funding failure keeps their option, if it is still on offer. */
function withEarlierPick(quoted: Order, { order, operations }: Checkout): Order {
  const pick = quoted.delivery?.options.find(({ id }) => id === order.delivery?.chosen);
  return pick && operations.length > 0 ? shippedBy(quoted, pick) : quoted;
}

/** Who approved the payment, or why it cannot go on, or nothing if nobody has approved it yet. */
export async function readApproval(
  context: Context,
  checkout: Checkout,
  visit: Visit,
  payerId?: string,
): Reading {
  // A quote for one address must not outlast it, nor be the base of the next quote.
  const order = checkout.unquotedOrder ?? checkout.order;
  const isQuoted = needsQuote(context, order);
  if (context.settings.skipGet && !isQuoted && visit.userAction === 'commit') {
    if (payerId) return { order, buyer: { id: payerId } };
    throw new PayflowCheckoutError(
      'invalid_request',
      'PayerID is missing: the buyer has not approved the payment',
    );
  }
  const approval = await getDetails(context, checkout, visit);
  if (!approval || 'code' in approval || !isQuoted) return approval;
  // Also when PayPal gave no address: the merchant decides, so that shipping is never skipped.
  const quoted = await askForShipping(context, { ...checkout, ...approval, order });
  if ('code' in quoted) return quoted;
  return { ...approval, order: withEarlierPick(quoted, checkout), unquotedOrder: order };
}
