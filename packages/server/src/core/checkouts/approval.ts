import { PayflowCheckoutError } from '../errors.js';
import { shippedBy, type Order } from '../orders/order.js';
import type { Context } from './context.js';
import type { Checkout, Failure, Visit } from './record/checkout.js';
import { needsQuote, quoteFor } from './shipping.js';

/** What the buyer's visit to PayPal adds to a checkout. */
export type Approval = Pick<
  Checkout,
  'order' | 'unquotedOrder' | 'buyer' | 'shippingAddress' | 'agreementAccepted' | 'heldAmount'
>;

type Reading = Promise<Approval | Failure | undefined>;

async function askPayPal(
  { logins }: Context,
  { id, intent, order, origin }: Checkout,
  { token, shownTotal, userAction }: Visit,
): Reading {
  const gateway = logins.find(origin);
  if (!gateway) return { code: 'gateway_credentials' };
  const reply = await gateway.readApproval(
    {
      intent,
      token,
      amount: shownTotal,
      currency: order.currency,
      paysNext: userAction === 'commit',
    },
    { checkoutId: id },
  );
  if (reply.outcome !== 'done') return { code: reply.failure };
  const { buyer, shippingAddress, agreementAccepted, heldAmount } = reply;
  return (
    buyer && {
      order,
      buyer,
      agreementAccepted,
      heldAmount,
      shippingAddress: order.shippingAddress ?? shippingAddress,
    }
  );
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
  const isQuoted = needsQuote(context, { ...checkout, order });
  if (context.settings.skipGet && !isQuoted && visit.userAction === 'commit') {
    if (payerId) return { order: checkout.order, buyer: { id: payerId }, heldAmount: undefined };
    throw new PayflowCheckoutError(
      'invalid_request',
      'PayerID is missing: the buyer has not approved the payment',
    );
  }
  const approval = await askPayPal(context, checkout, visit);
  if (!approval || 'code' in approval || !isQuoted) return approval;
  // Also when PayPal gave no address: the merchant decides, so that shipping is never skipped.
  const quoted = await quoteFor(context, { ...checkout, ...approval, order });
  if ('code' in quoted) return quoted;
  return { ...approval, order: withEarlierPick(quoted, checkout), unquotedOrder: order };
}
