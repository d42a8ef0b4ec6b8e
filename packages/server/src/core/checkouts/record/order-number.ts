import type { Checkout } from './checkout.js';

/** The shortest limit that any of PayPal's manuals gives for an invoice number. */
export const INVOICE_NUMBER_LENGTH = 9;

/** What a buyer quotes to the shop: the invoice number, in groups of three if we made it. */
export function orderNumberOf({ order, invoiceNumber }: Checkout): string {
  return order.invoiceNumber ?? invoiceNumber.replace(/.{3}(?!$)/g, '$&-');
}

/** The invoice numbers that a person may mean by `text`, the most literal first. */
export function invoiceNumbersFor(text: string): string[] {
  if (!/^\P{Cc}+$/u.test(text)) return [];
  const bare = text.replace(/[\s#-]/g, '').toUpperCase();
  if (bare.length !== INVOICE_NUMBER_LENGTH) return [text];
  return [...new Set([text, bare, bare.replaceAll('O', '0').replace(/[IL]/g, '1')])];
}
