import { formatAmount } from '../../money.js';
import type { Options } from '../../orders/buyer-words.js';
import { shippedBy, totalOf, type Address, type Order } from '../../orders/order.js';
import type { Checkout } from '../record/checkout.js';
import { approvalIdOf } from '../record/payer.js';

/** What is added to the lines, in the order shown. Those that are zero are left out. */
const CHARGES = ['shipping', 'handling', 'insurance', 'tax', 'discount'] as const;

export interface Bill {
  /** A discount is negative. */
  charges: { name: (typeof CHARGES)[number]; amount: string }[];
  total: string;
}

export interface BilledLine {
  name: string;
  quantity: number;
  amount: string;
  options?: Options;
}

/** What the buyer is asked to confirm. Every sum is made here, so that a page need make none. */
export interface ReviewView extends Bill {
  /** Changes when another buyer or address is approved. A confirmation sends it back. */
  approvalId: string;
  buyer: { name?: string; email?: string; phone?: string };
  shippingAddress?: Partial<Address>;
  items: BilledLine[];
  note?: string;
  shippingOptions: (Bill & { id: string; label: string; amount: string })[];
  /** The id of the option that `charges` and `total` assume. */
  shippingOption?: string;
  agreement?: string;
}

export function billOf(order: Order): Bill {
  const format = (minor: number): string => formatAmount(minor, order.currency);
  return {
    charges: CHARGES.filter((name) => order[name] > 0).map((name) => ({
      name,
      amount: `${name === 'discount' ? '-' : ''}${format(order[name])}`,
    })),
    total: format(totalOf(order)),
  };
}

export function linesOf({ items, currency }: Order): BilledLine[] {
  return items.map(({ name, quantity, unitPrice, options }) => ({
    name,
    quantity,
    amount: formatAmount(unitPrice * quantity, currency),
    options,
  }));
}

export function viewReview(checkout: Checkout): ReviewView {
  const { order, buyer = {}, shippingAddress, agreementAccepted } = checkout;
  const format = (minor: number): string => formatAmount(minor, order.currency);
  const name = [buyer.firstName, buyer.lastName].filter(Boolean).join(' ') || buyer.business;
  return {
    approvalId: approvalIdOf(checkout),
    buyer: { name, email: buyer.email, phone: buyer.phone },
    shippingAddress,
    items: linesOf(order),
    note: order.note,
    ...billOf(order),
    shippingOptions: (order.delivery?.options ?? []).map((option) => ({
      id: option.id,
      label: option.label,
      amount: format(option.amount),
      ...billOf(shippedBy(order, option)),
    })),
    shippingOption: order.delivery?.chosen,
    agreement: agreementAccepted === false ? undefined : order.agreement?.description,
  };
}
