import type { Purchase } from '../gateway/calls.js';
import { newOperation, type Operation } from '../journal/operation.js';
import { totalOf, type Order } from '../orders/order.js';
import type { Settings } from '../settings.js';
import { profileCallOf } from './record/agreement-link.js';
import type { ApprovalSession, Checkout } from './record/checkout.js';

function describe({ description, items, agreement }: Order): string {
  const [first] = items;
  if (description) return description;
  if (!first && agreement) return agreement.description;
  return first && items.length === 1
    ? first.name
    : `${items.reduce((sum, line) => sum + line.quantity, 0)} items`;
}

/** The checkout as PayPal is told of it, at the start and again with the payment. */
export function purchaseOf(
  { id, intent, order, invoiceNumber }: Checkout,
  isItemized: boolean,
): Purchase {
  const { currency, items, shipping, tax, handling, insurance, discount, shippingAddress } = order;
  const amount = totalOf(order);
  return {
    checkoutId: id,
    invoiceNumber,
    intent,
    currency,
    amount,
    description: describe(order),
    bill:
      isItemized && amount > 0
        ? { items, shipping, tax, handling, insurance, discount }
        : undefined,
    shippingAddress,
    note: order.note,
  };
}

export const notifyUrlOf = ({ publicUrl }: Settings): string => `${publicUrl}/ipn`;

/** The call that turns a buyer's approval into a payment, or into an agreement where nothing is bought. */
export function paymentOperation(
  now: number,
  checkout: Checkout,
  { token }: ApprovalSession,
  settings: Settings,
): Operation {
  const amount = totalOf(checkout.order);
  if (amount === 0) {
    // RecurringPayments makes no BAID: the profile is all that there is to create.
    const profileCall =
      checkout.order.agreement?.type === 'RecurringPayments'
        ? profileCallOf(checkout, now)
        : undefined;
    return newOperation(
      { type: 'agreement', amount },
      profileCall ?? { kind: 'agree', token },
      now,
    );
  }
  const { buyer, heldAmount, heldOption, order } = checkout;
  if (!buyer) throw new Error(`${checkout.id} has not been approved`);
  // PayPal checks the amount's shipping against the option that it holds, so that must be named.
  const purchase = purchaseOf(checkout, settings.lineItems || heldOption !== undefined);
  const chosen = order.delivery?.options.find(({ id }) => id === order.delivery?.chosen);
  // Otherwise a buyer could pick another address at PayPal after the price was set for this one.
  const isTiedToAddress = checkout.unquotedOrder !== undefined || checkout.status === 'review';
  const approvedAddress = isTiedToAddress ? checkout.shippingAddress : undefined;
  return newOperation(
    { type: checkout.intent, amount },
    {
      kind: 'pay',
      token,
      payerId: buyer.id,
      heldAmount,
      shipping:
        heldOption === undefined
          ? undefined
          : {
              heldOption,
              option: chosen ?? { id: heldOption, label: 'Shipping', amount: order.shipping },
            },
      purchase,
      approvedAddress,
      notifyUrl: notifyUrlOf(settings),
    },
    now,
  );
}
