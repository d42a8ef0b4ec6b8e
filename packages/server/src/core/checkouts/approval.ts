import { PayflowCheckoutError } from '../errors.js';
import { MAX_CALLBACK_OPTIONS } from '../gateway/gateway.js';
import type { Gateways } from '../gateway/gateways.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import type { Settings } from '../settings.js';
import type { Callbacks } from './callbacks.js';
import type { ApprovalSession, Checkout, Failure } from './record/checkout.js';
import type { Shipping } from './shipping.js';

/** What the buyer's approval at PayPal adds to a checkout. */
export type Approval = Pick<
  Checkout,
  | 'order'
  | 'unquotedOrder'
  | 'buyer'
  | 'shippingAddress'
  | 'agreementAccepted'
  | 'heldAmount'
  | 'heldOption'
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
      paysNext: userAction === 'commit' || status !== 'open',
    },
    { checkoutId: id },
  );
  if (reply.outcome !== 'done') return { code: reply.failure, isHeldBack: reply.isHeldBack };
  const { buyer, shippingAddress, agreementAccepted, heldAmount, heldOption } = reply;
  return (
    buyer && {
      order,
      buyer,
      agreementAccepted,
      heldAmount,
      heldOption,
      shippingAddress: order.shippingAddress ?? shippingAddress,
    }
  );
}

/**
 * Applies the option picked on PayPal's page, if it is on offer. Without one, a buyer who comes back
 * from a funding failure keeps their earlier option.
 */
function withPick(quoted: Order, { order, operations }: Checkout, picked?: string): Order {
  const wanted = picked ?? (operations.length > 0 ? order.delivery?.chosen : undefined);
  const pick = quoted.delivery?.options.find(({ id }) => id === wanted);
  return pick ? shippedBy(quoted, pick) : quoted;
}

/** Starts from the unquoted order, since an earlier quote may have been for another address. */
const unquoted = (checkout: Checkout): Checkout => ({
  ...checkout,
  order: checkout.unquotedOrder ?? checkout.order,
});

/** Prices the order for the approval's address and option. */
export async function quoteApproval(
  shipping: Shipping,
  checkout: Checkout,
  approval: Approval,
): Promise<Approval | Failure> {
  if (!shipping.needsQuote(unquoted(checkout)))
    return { ...approval, order: withPick(approval.order, checkout, approval.heldOption) };
  const { order } = unquoted(checkout);
  // Quote even if PayPal gave no address: the merchant decides, so that shipping is never skipped.
  const quoted = await shipping.quote({ ...checkout, ...approval, order });
  if ('code' in quoted) return quoted;
  return {
    ...approval,
    order: withPick(quoted, checkout, approval.heldOption),
    unquotedOrder: order,
  };
}

/** "Pay Now" approves only what PayPal's page showed. Anything else is for the buyer to review. */
export function isCommitted(
  { userAction, shownTotal, callbackSecret }: ApprovalSession,
  { order, heldAmount, heldOption }: Approval,
): boolean {
  if (userAction !== 'commit') return false;
  if (!callbackSecret) return totalOf(order) === shownTotal;
  const { options = [], chosen } = order.delivery ?? {};
  const hadTheChoice =
    heldOption === undefined
      ? options.length <= 1
      : options.length <= MAX_CALLBACK_OPTIONS && heldOption === (chosen ?? heldOption);
  return hadTheChoice && totalOf(order) === heldAmount;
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
    mustVerifyPayer ||
    session.callbackSecret !== undefined ||
    session.userAction !== 'commit' ||
    shipping.needsQuote(unquoted(checkout));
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
