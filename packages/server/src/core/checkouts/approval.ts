import { PayflowCheckoutError } from '../errors.js';
import type { Gateways } from '../gateway/gateways.js';
import { shippedBy, type Order } from '../orders/order.js';
import type { Settings } from '../settings.js';
import type { Callbacks } from './callbacks.js';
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
  callbacks: Callbacks;
}

type ApprovalResult = Promise<Approval | Failure | undefined>;

/**
 * Payflow's payment call names the payer and the address, and is refused if somebody else approved.
 * REST's names neither, and charges whoever approved last.
 */
export const paymentNamesPayer = ({ origin }: Checkout): boolean => origin.gateway !== 'rest';

/** Asks the gateway who has approved. The order is left as the checkout has it. */
export async function fetchApproval(
  gateways: Gateways,
  { id, status, intent, order, origin }: Checkout,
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
      paysNext: userAction === 'commit' || status === 'review',
    },
    { checkoutId: id },
  );
  if (reply.outcome !== 'done') return { code: reply.failure, isHeldBack: reply.isHeldBack };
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

/** Starts from the unquoted order, since an earlier quote may have been for another address. */
const unquoted = (checkout: Checkout): Checkout => ({
  ...checkout,
  order: checkout.unquotedOrder ?? checkout.order,
});

/** Prices the order for the approval's address. */
export async function quoteApproval(
  shipping: Shipping,
  checkout: Checkout,
  approval: Approval,
): Promise<Approval | Failure> {
  if (!shipping.needsQuote(unquoted(checkout))) return approval;
  const { order } = unquoted(checkout);
  // Quote even if PayPal gave no address: the merchant decides, so that shipping is never skipped.
  const quoted = await shipping.quote({ ...checkout, ...approval, order });
  if ('code' in quoted) return quoted;
  return { ...approval, order: withEarlierPick(quoted, checkout), unquotedOrder: order };
}

/**
 * Returns the approval, a failure if the checkout cannot go on, or undefined if nobody has approved
 * yet.
 */
export async function readApproval(
  { settings, gateways, shipping, callbacks }: ApprovalParts,
  checkout: Checkout,
  session: ApprovalSession,
  payerId?: string,
): ApprovalResult {
  // The callback must not be shown an id from the return address that nothing will check.
  const mustVerifyPayer = !paymentNamesPayer(checkout) && callbacks.has('beforePayment');
  const needsGet =
    mustVerifyPayer || session.userAction !== 'commit' || shipping.needsQuote(unquoted(checkout));
  if (settings.skipGet && !needsGet) {
    if (payerId) return { order: checkout.order, buyer: { id: payerId }, heldAmount: undefined };
    throw new PayflowCheckoutError(
      'invalid_request',
      'PayerID is missing: the buyer has not approved the payment',
    );
  }
  const approval = await fetchApproval(gateways, checkout, session);
  return !approval || 'code' in approval ? approval : quoteApproval(shipping, checkout, approval);
}
