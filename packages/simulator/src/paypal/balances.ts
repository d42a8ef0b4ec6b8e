import { writeAmount } from './amounts.js';
import { hundredthsOf, type Ledger, type LedgerEntry, type Transaction } from './ledger.js';

export const DAY_MS = 24 * 60 * 60 * 1000;
export const HOLD_LIFE_MS = 29 * DAY_MS;
export const HONOR_PERIOD_MS = 3 * DAY_MS;
const MOST_OVER = 7500n;

/** The money of one checkout. Only what has cleared counts as captured. */
export interface Balance {
  captured: string;
  refunded: string;
  capturable: string;
  /** What PayPal holds for a dispute or has taken back. Absent when that is nothing. */
  reversed?: string;
}

export function total(transactions: Transaction[]): bigint {
  return transactions.reduce((sum, { entry }) => sum + hundredthsOf(entry), 0n);
}

/** The captures that draw on an authorization or an order, cleared or not. */
export function capturesOf({ children }: Transaction): Transaction[] {
  return children.flatMap((child) => {
    if (child.entry.type !== 'capture') return capturesOf(child);
    return child.entry.status === 'failed' ? [] : child;
  });
}

export function uncapturedOf(hold: Transaction): bigint {
  const rest = hundredthsOf(hold.entry) - total(capturesOf(hold));
  return rest > 0n ? rest : 0n;
}

export function unrefundedOf({ entry, children }: Transaction): bigint {
  const taken = children.filter((child) => ['completed', 'pending'].includes(child.entry.status));
  return hundredthsOf(entry) - total(taken);
}

/** An authorization under an order, and a renewal, end with what they stem from. */
export function hasLapsed({ parent, at }: Transaction, now: number): boolean {
  return parent ? hasLapsed(parent, now) : now >= at + HOLD_LIFE_MS;
}

export function isUsedUp(hold: Transaction): boolean {
  return uncapturedOf(hold) === 0n || capturesOf(hold).some(({ complete }) => complete);
}

/** More may be taken than was agreed: 15% more, or 75.00 if that is less. */
export function isOverCeiling(amount: bigint, agreed: bigint): boolean {
  const over = amount - agreed;
  return over > MOST_OVER || over * 100n > agreed * 15n;
}

export function latestRenewal(authorization: Transaction): Transaction {
  return (
    authorization.children.findLast(({ entry }) => entry.type === 'reauthorization') ??
    authorization
  );
}

/** The authorization that a renewal renews. Any other transaction stands for itself. */
export function originalHold(named: Transaction): Transaction {
  return (named.entry.type === 'reauthorization' ? named.parent : undefined) ?? named;
}

/** After a capture is made or fails: closes the holds above it, or opens them again. */
export function updateHolds({ parent: hold }: Transaction): void {
  if (!hold) return;
  if (hold.entry.status === 'open' || hold.entry.status === 'captured') {
    hold.entry.status = isUsedUp(hold) ? 'captured' : 'open';
  }
  updateHolds(hold);
}

/** Ends a hold, and the authorizations under it. */
export function endHold(ledger: Ledger, hold: Transaction, status: 'voided' | 'expired'): void {
  for (const child of hold.children) {
    if (child.entry.type === 'authorization' && child.entry.status === 'open')
      ledger.setStatus(child, status);
  }
  ledger.setStatus(hold, status);
}

export function balanceOf(transactions: Transaction[], now: number): Balance {
  const having = (status: LedgerEntry['status'], ...types: LedgerEntry['type'][]): Transaction[] =>
    transactions.filter(({ entry }) => entry.status === status && types.includes(entry.type));
  const write = (amount: bigint): string =>
    writeAmount(amount, transactions[0]?.entry.currency ?? 'USD');
  const holds = having('open', 'authorization').filter((hold) => !hasLapsed(hold, now));
  const reversed = total(having('completed', 'reversal'));
  return {
    captured: write(total(having('completed', 'sale', 'capture'))),
    refunded: write(total(having('completed', 'refund'))),
    capturable: write(holds.reduce((sum, hold) => sum + uncapturedOf(hold), 0n)),
    ...(reversed > 0n && { reversed: write(reversed) }),
  };
}
