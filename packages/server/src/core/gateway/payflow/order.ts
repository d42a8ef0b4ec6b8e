import { formatAmount } from '../../money.js';
import { itemTotalOf } from '../../orders/order.js';
import type { Settings } from '../../settings.js';
import type { Purchase } from '../calls.js';
import type { SessionRequest } from '../gateway.js';
import { describeLine } from '../line-description.js';
import { fitAddress } from './address.js';
import type { OrderFields, SetParams } from './client/index.js';
import { TEXT_LIMITS } from './client/limits.js';
import { paypalLocale } from './locale.js';

/** Carts of 40 lines or more have been refused with 10413 although their sums were right. */
const MAX_WIRE_LINES = 39;

/** Returns the line items, or a single line for the total if the gateway would refuse them. */
function linesOf({ bill, amount, currency, description, note }: Purchase): Partial<OrderFields> {
  if (!bill) return {};
  const format = (minor: number): string => formatAmount(minor, currency);
  const charge = (minor: number): string | undefined => (minor === 0 ? undefined : format(minor));
  // The gateway refuses a line that costs nothing.
  const lines = bill.items.filter((line) => line.unitPrice > 0);
  if (lines.length > MAX_WIRE_LINES || bill.discount >= itemTotalOf(bill)) {
    const total = format(amount);
    return { items: [{ name: description, unitPrice: total, quantity: 1 }], itemTotal: total };
  }
  return {
    items: lines.map((line, index) => ({
      name: line.name,
      description: describeLine(line, TEXT_LIMITS.L_DESC, index === 0 ? note : undefined),
      unitPrice: format(line.unitPrice),
      quantity: line.quantity,
    })),
    itemTotal: format(itemTotalOf(bill)),
    shipping: charge(bill.shipping),
    tax: charge(bill.tax),
    handling: charge(bill.handling),
    insurance: charge(bill.insurance),
    discount: charge(bill.discount),
  };
}

/** The order as Set and Do both carry it. */
export function orderFieldsOf(purchase: Purchase): OrderFields {
  const { checkoutId, invoiceNumber, intent, currency, description, shippingAddress } = purchase;
  return {
    intent,
    amount: formatAmount(purchase.amount, currency),
    currency,
    description,
    custom: checkoutId,
    invoiceNumber,
    shippingAddress: shippingAddress && fitAddress(shippingAddress),
    ...linesOf(purchase),
  };
}

export function setParamsOf(request: SessionRequest, settings: Settings): SetParams {
  const { purchase, returnUrl, cancelUrl, highestAmount, email, agreement, shipping } = request;
  const order = orderFieldsOf(purchase);
  return {
    ...order,
    returnUrl,
    cancelUrl,
    maxAmount:
      highestAmount === undefined ? undefined : formatAmount(highestAmount, purchase.currency),
    email,
    agreement,
    noShipping: (shipping === 'hidden' && !order.shippingAddress) || undefined,
    addressOverride: order.shippingAddress && true,
    requireConfirmedShipping: shipping === 'confirmed' || undefined,
    locale: paypalLocale(request.locale) ?? paypalLocale(settings.locale),
    pageStyle: settings.pageStyle,
    headerImage: settings.headerImage,
    headerBorderColor: settings.headerBorderColor,
    headerBackgroundColor: settings.headerBackgroundColor,
    pageColor: settings.pageColor,
  };
}
