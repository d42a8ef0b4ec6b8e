import { PayflowCheckoutError } from '../errors.js';
import type { Gateways } from '../gateway/gateways.js';
import { shippedBy, type Order } from '../orders/order.js';
import type { Settings } from '../settings.js';
import type { ApprovalSession, Checkout, Failure } from './record/checkout.js';
import type { Shipping } from './shipping.js';

/** What the buyer's approval at PayPal adds to a checkout. */
export type Approval = Pick<
  Checkout,
  'order' | 'unquotedOrder' | 'buyer' | 'shippingAddress' | 'agreementAccepted' | 'heldAmount'
>;

export interface ApprovalParts {
  settings: Settings;
  gateways: Gateways;
  shipping: Shipping;
}

type ApprovalResult = Promise<Approval | Failure | undefined>;

async function fetchApproval(
  gateways: Gateways,
  { id, intent, order, origin }: Checkout,
  { token, shownTotal, userAction }: ApprovalSession,
): ApprovalResult {
  const gateway = gateways.find(origin);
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

/**
 * Returns the approval, a failure if the checkout cannot go on, or undefined if nobody has approved
 * yet.
 */
export async function readApproval(
  { settings, gateways, shipping }: ApprovalParts,
  checkout: Checkout,
  session: ApprovalSession,
  payerId?: string,
): ApprovalResult {
  // Start from the unquoted order, since an earlier quote may have been for another address.
  const order = checkout.unquotedOrder ?? checkout.order;
  const isQuoted = shipping.needsQuote({ ...checkout, order });
  if (settings.skipGet && !isQuoted && session.userAction === 'commit') {
    if (payerId) return { order: checkout.order, buyer: { id: payerId }, heldAmount: undefined };
    throw new PayflowCheckoutError(
      'invalid_request',
      'PayerID is missing: the buyer has not approved the payment',
    );
  }
  const approval = await fetchApproval(gateways, checkout, session);
  if (!approval || 'code' in approval || !isQuoted) return approval;
  // Quote even if PayPal gave no address: the merchant decides, so that shipping is never skipped.
  const quoted = await shipping.quote({ ...checkout, ...approval, order });
  if ('code' in quoted) return quoted;
  return { ...approval, order: withEarlierPick(quoted, checkout), unquotedOrder: order };
}
