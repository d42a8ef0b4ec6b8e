import type {
  PaymentState,
  TransactionKind,
  TransactionState,
} from '../../gateway/payment-state.js';
import { applyEvidence } from '../../journal/evidence.js';
import {
  isInDoubt,
  reportedOperation,
  type Operation,
  type OperationType,
  type Source,
} from '../../journal/operation.js';
import { endAuthorization } from './authorization-end.js';
import { currentAuthorization, paymentOf, voidsOf, withPpref } from './balances.js';
import type { Checkout } from './checkout.js';

// Brings a checkout's payment, captures, authorizations and own refunds to the state that PayPal shows.

const TYPES: Record<TransactionKind, OperationType[]> = {
  authorization: ['authorization', 'reauthorization'],
  capture: ['sale', 'capture'],
  refund: ['refund', 'reversal'],
};

export function transactionKindOf({ type }: Operation): TransactionKind | undefined {
  return (['authorization', 'capture', 'refund'] as const).find((kind) =>
    TYPES[kind].includes(type),
  );
}

/** The operation that made a transaction, even if its answer never gave us the id. */
export function operationFor(
  checkout: Checkout,
  { kind, ppref, invoiceId }: TransactionState,
): Operation | undefined {
  const known = withPpref(checkout, ppref);
  if (known) return known;
  return checkout.operations.find((operation) => {
    if (operation.ppref || !TYPES[kind].includes(operation.type)) return false;
    // An order is paid once, so its first transaction is the payment's.
    if (!operation.parentId) return operation === paymentOf(checkout);
    // A reauthorization carries no name of ours.
    if (operation.type === 'reauthorization') return operation.status !== 'failed';
    return invoiceId?.endsWith(operation.customerReference ?? operation.id);
  });
}

/** A capture or a reauthorization that was made in the PayPal account. */
function addMadeAtPayPal(
  draft: Checkout,
  { kind, amount, isFinal, createdAt }: TransactionState,
  now: number,
): Operation | undefined {
  const parent = paymentOf(draft);
  if (parent?.type !== 'authorization' || parent.status !== 'succeeded') return undefined;
  const fields = { amount, parentId: parent.id };
  const operation =
    kind === 'capture'
      ? reportedOperation({ ...fields, type: 'capture', final: isFinal }, now)
      : // Its honor period runs from when PayPal made it.
        reportedOperation({ ...fields, type: 'reauthorization' }, createdAt ?? now);
  draft.operations.push(operation);
  return operation;
}

/** Ends the authorization if PayPal has. */
export function syncAuthorizationEnd(
  draft: Checkout,
  state: PaymentState,
  source: Source,
  now: number,
): void {
  const [payment, current] = [paymentOf(draft), currentAuthorization(draft)];
  const hasEnded = state.transactions.some(
    (each) => each.hasEnded && each.ppref === current?.ppref,
  );
  if (!payment || !hasEnded) return;
  const [ours] = voidsOf(draft);
  if (ours) applyEvidence(ours, source, { reported: { outcome: 'done' } });
  // A capture in doubt may have drawn on it first.
  else if (!draft.operations.some(isInDoubt)) endAuthorization(draft, payment, source, now);
}

/** Returns the transactions that fit nothing on the record. */
export function syncPayments(
  draft: Checkout,
  state: PaymentState,
  source: Source,
  now: number,
): TransactionState[] {
  const unexplained: TransactionState[] = [];
  for (const transaction of state.transactions) {
    const { kind, ppref, amount, fee, reported, hasEnded } = transaction;
    let operation = operationFor(draft, transaction);
    if (reported.outcome === 'unknown') {
      unexplained.push(transaction);
      continue;
    }
    // What went back with no call of ours is left to `syncRepayments`.
    if (kind === 'refund' ? !operation?.sends : !operation && reported.outcome === 'refused')
      continue;
    operation ??= addMadeAtPayPal(draft, transaction, now);
    if (!operation || (operation.amount !== amount && reported.outcome !== 'refused')) {
      unexplained.push(transaction);
      continue;
    }
    // An authorization that ends while it is pending was never usable.
    const hasLapsed =
      hasEnded &&
      (operation.status === 'pending' || (operation.status === 'failed' && operation.ppref));
    applyEvidence(operation, source, {
      reported: hasLapsed ? { outcome: 'refused', failure: 'declined' } : reported,
      details: { ppref, fee: reported.outcome === 'done' ? fee : undefined },
    });
  }
  return unexplained;
}
