import type { Checkout } from './checkout.js';

/** What a buyer quotes to the shop: the invoice number, in groups of three if we made it. */
export function orderNumberOf({ order, invoiceNumber }: Checkout): string {
  return order.invoiceNumber ?? invoiceNumber.replace(/.{3}(?!$)/g, '$&-');
}
