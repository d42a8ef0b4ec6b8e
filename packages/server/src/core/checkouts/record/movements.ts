import type { Operation } from '../../journal/operation.js';
import { parseSignedAmount } from '../../money.js';
import type { Movement } from '../../store/movement-store.js';
import { succeeded, sumOf } from './balances.js';
import type { Checkout } from './checkout.js';

/**
 * What each operation adds to the shop's money, as things stand. A refund or a chargeback that ends
 * a dispute takes the place of its hold, so no more goes back than was taken.
 */
function grossesOf(checkout: Checkout): Map<string, number> {
  const grosses = new Map<string, number>();
  for (const payment of succeeded(checkout, 'sale', 'capture')) {
    const under = (type: Operation['type']): Operation[] =>
      succeeded(checkout, type).filter(({ parentId }) => parentId === payment.id);
    grosses.set(payment.id, payment.amount);
    for (const { id, amount } of under('refund')) grosses.set(id, -amount);
    let left = Math.max(0, payment.amount - sumOf(under('refund')));
    const reversals = under('reversal').sort((a, b) => Number(b.final ?? 0) - Number(a.final ?? 0));
    for (const { id, amount } of reversals) {
      grosses.set(id, -Math.min(amount, left));
      left = Math.max(0, left - amount);
    }
  }
  return grosses;
}

/** What the shop has of the payment now, before PayPal's fees. */
export function keptOf(checkout: Checkout): number {
  return [...grossesOf(checkout).values()].reduce((sum, gross) => sum + gross, 0);
}

/** The money that a change to a checkout moves. With no `now`, each operation's own time stands in. */
export function movementsOf(before: Checkout | undefined, after: Checkout, now = 0): Movement[] {
  const { currency } = after.order;
  const [were, are] = [before && grossesOf(before), grossesOf(after)];
  const feeOf = (operation: Operation | undefined, gross: number): number =>
    gross === 0 ? 0 : -(parseSignedAmount(operation?.fee, currency) ?? 0);
  return after.operations.flatMap((operation, index) => {
    const { id, type, createdAt } = operation;
    const [was, is] = [were?.get(id) ?? 0, are.get(id) ?? 0];
    const gross = is - was;
    const fee = feeOf(operation, is) - feeOf(before?.operations[index], was);
    if (gross === 0 && fee === 0) return [];
    const at = gross === 0 ? createdAt : Math.max(now, createdAt);
    const env = after.origin.isAdopted ? null : after.origin.env;
    return { record_id: after.id, source: id, env, at, type, currency, gross, fee };
  });
}
