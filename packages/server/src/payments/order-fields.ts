import { formatAmount } from '../money.js';
import { itemTotalOf, totalOf, type Order } from '../orders/order.js';
import type { OrderFields } from '../payflow/index.js';
import type { Checkout } from './checkout.js';

/** Carts of 40 lines or more have been refused with 10413 although their sums were right. */
const MAX_WIRE_LINES = 39;

function describe({ description, items, agreement }: Order): string {
  const [first] = items;
  if (description) return description;
  if (!first && agreement) return agreement.description;
  return first && items.length === 1
    ? first.name
    : `${items.reduce((sum, line) => sum + line.quantity, 0)} items`;
}

/** The lines as they are where the gateway can take them exactly, and otherwise one for the total. */
function linesOf(order: Order): Partial<OrderFields> {
  const format = (minor: number): string => formatAmount(minor, order.currency);
  const charge = (minor: number): string | undefined => (minor === 0 ? undefined : format(minor));
  // The gateway refuses a line that costs nothing.
  const lines = order.items.filter((line) => line.unitPrice > 0);
  if (lines.length > MAX_WIRE_LINES || order.discount >= itemTotalOf(order)) {
    const total = format(totalOf(order));
    return { items: [{ name: describe(order), unitPrice: total, quantity: 1 }], itemTotal: total };
  }
  return {
    items: lines.map(({ name, description, unitPrice, quantity }) => ({
      name,
      description,
      unitPrice: format(unitPrice),
      quantity,
    })),
    itemTotal: format(itemTotalOf(order)),
    shipping: charge(order.shipping),
    tax: charge(order.tax),
    handling: charge(order.handling),
    insurance: charge(order.insurance),
    discount: charge(order.discount),
  };
}

/** The order as Set and Do both carry it. */
export function orderFieldsOf(
  { id, intent, order, invoiceNumber }: Checkout,
  lineItems: boolean,
): OrderFields {
  return {
    intent,
    amount: formatAmount(totalOf(order), order.currency),
    currency: order.currency,
    description: describe(order),
    // Comes back in notifications, which can then be matched even if Do's answer was lost.
    custom: id,
    invoiceNumber,
    shippingAddress: order.shippingAddress,
    ...(lineItems && totalOf(order) > 0 && linesOf(order)),
  };
}
