import type { Operation, Order } from '../api/records.js';
import { money } from '../words/formats.js';
import { amountLike, hundredthsOf, sumNotFailed } from './amounts.js';
import { hasGatewayId } from './gateway-ids.js';

export interface RefundPart {
  /** The sale or the capture that it comes from. */
  payment: Operation;
  amount: string;
}

/** Returns each payment that can still be refunded, with what is left of it in hundredths. */
function refundablePayments(order: Order): { payment: Operation; left: number }[] {
  const { operations } = order;
  return operations
    .filter(({ type, status }) => (type === 'sale' || type === 'capture') && status === 'succeeded')
    .filter((payment) => hasGatewayId(order, payment))
    .map((payment) => {
      const repayments = operations.filter(({ parentId }) => parentId === payment.id);
      return { payment, left: hundredthsOf(payment.amount) - sumNotFailed(repayments) };
    })
    .filter(({ left }) => left > 0);
}

export function refundableOf(order: Order): string {
  const total = refundablePayments(order).reduce((sum, { left }) => sum + left, 0);
  return amountLike(order.amount, total);
}

/**
 * PayPal refunds each capture separately, so an amount is split into the fewest refunds that make it
 * up. Throws if the order cannot give that amount.
 */
export function splitRefund(order: Order, amount: string): RefundPart[] {
  const refundable = refundableOf(order);
  let owed = hundredthsOf(amount);
  if (hundredthsOf(amountLike(order.amount, owed)) !== owed)
    throw new Error(`An amount in ${order.currency} has no decimals.`);
  if (owed > hundredthsOf(refundable))
    throw new Error(`Only ${money(refundable, order.currency)} is left to refund.`);
  const smallestFirst = refundablePayments(order).sort((a, b) => a.left - b.left);
  const parts: RefundPart[] = [];
  while (owed > 0) {
    // The smallest that covers it, or else the last, which is the largest.
    const index = smallestFirst.findIndex(({ left }) => left >= owed);
    for (const { payment, left } of smallestFirst.splice(index, 1)) {
      parts.push({ payment, amount: amountLike(order.amount, Math.min(left, owed)) });
      owed -= left;
    }
  }
  return parts;
}
