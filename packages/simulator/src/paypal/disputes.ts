import { writeAmount } from './amounts.js';
import { total, unrefundedOf } from './balances.js';
import type { RestDisputes } from './configuration.js';
import { hundredthsOf, type Transaction } from './ledger.js';

export interface Ending {
  /** With `payout`, PayPal pays the buyer and the merchant keeps the money. */
  winner: 'merchant' | 'payout' | 'buyer';
  at: number;
  /** What the loss takes from the merchant, in hundredths. */
  taken: bigint;
  /** How the buyer got the money, if not through a chargeback of this case. */
  reason?: 'refunded' | 'reversed_already';
}

export interface Dispute {
  readonly caseId: string;
  readonly payment: Transaction;
  /** In hundredths. */
  readonly amount: bigint;
  readonly at: number;
  /** Absent on Payflow. A case keeps the shape that it opened with. */
  readonly shape?: RestDisputes;
  readonly isHeld: boolean;
  /** Absent while the case is open. */
  ending?: Ending;
}

/** A case, as `disputes()` lists it. */
export interface DisputeEntry {
  caseId: string;
  /** The payment's. */
  ppref: string;
  amount: string;
  status: 'open' | 'won' | 'lost';
}

export function entryOf({ caseId, payment, amount, ending }: Dispute): DisputeEntry {
  const { ppref, currency } = payment.entry;
  const outcome = ending?.winner === 'buyer' ? 'lost' : 'won';
  return {
    caseId,
    ppref,
    amount: writeAmount(amount, currency),
    status: ending ? outcome : 'open',
  };
}

/** The reversal by which PayPal holds the money while a case is open. */
export function isDisputeHold({ entry }: Transaction): boolean {
  return entry.type === 'reversal' && entry.caseId !== undefined && !entry.chargeback;
}

export function holdsOn({ children }: Transaction): Transaction[] {
  return children.filter((child) => isDisputeHold(child) && child.entry.status === 'completed');
}

/** What went back to the buyer, by refunds and reversals. Held money has not. */
export function returnsOf({ children }: Transaction): Transaction[] {
  return children.filter((child) => child.entry.status === 'completed' && !isDisputeHold(child));
}

/** A case with no hold may claim money that is held for another, or that the bank has taken. */
export function claimableOf(payment: Transaction): bigint {
  const reversals = payment.children.filter(
    ({ entry }) => entry.type === 'reversal' && entry.status === 'completed',
  );
  return unrefundedOf(payment) + total(reversals);
}

/** Why a case finds nothing to take, if the buyer has it all back. */
export function whyNothingIsLeft(payment: Transaction): Ending['reason'] {
  const returns = returnsOf(payment);
  if (total(returns) < hundredthsOf(payment.entry)) return undefined;
  return returns.some(({ entry }) => entry.type === 'reversal') ? 'reversed_already' : 'refunded';
}
