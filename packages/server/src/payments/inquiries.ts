import type { InquiredTransaction } from '../payflow/inquiry.js';
import { FAILURE_OF_REFUSAL } from './failures.js';
import {
  acceptance,
  conclude,
  isInDoubt,
  isSettled,
  type Conclusion,
  type Operation,
} from './operation.js';

function conclusionOfApproved(
  operation: Operation,
  found: InquiredTransaction,
): Conclusion | undefined {
  // Without the id that only their own answer gives, these are of no use.
  if (operation.type === 'agreement' || operation.type === 'create') return undefined;
  if (found.pendingReason || found.cleared) return acceptance(operation, found.pendingReason);
  if (found.state === 'uncertain') return undefined;

  // The gateway accepted the call, but does not say whether PayPal has the money. Its own
  // settlement state cannot tell, so it lifts no hold of PayPal's and rules out no eCheck.
  const heldByPayPal =
    operation.pendingReason && !['fraud_review', 'unconfirmed'].includes(operation.pendingReason);
  if (heldByPayPal) return undefined;
  const takesMoney = operation.type === 'sale' || operation.type === 'capture';
  return takesMoney && !found.paymentType?.startsWith('instant')
    ? { status: 'pending', pendingReason: 'unconfirmed' }
    : { status: 'succeeded' };
}

function conclusionOf(operation: Operation, found: InquiredTransaction): Conclusion | undefined {
  // With no PNREF, an inquiry finds the latest sending, and an earlier one may have gone through.
  const refusalIsProof =
    (!isInDoubt(operation) && operation.pnref !== undefined) ||
    (!operation.mayHaveRunTwice && !operation.call);
  switch (found.outcome) {
    case 'approved':
      if (found.state !== 'failed') return conclusionOfApproved(operation, found);
      return refusalIsProof ? { status: 'failed', failure: 'declined' } : undefined;
    case 'review':
      return { status: 'pending', pendingReason: 'fraud_review' };
    case 'refused':
      return refusalIsProof
        ? { status: 'failed', failure: FAILURE_OF_REFUSAL[found.reason] }
        : undefined;
    case 'unknown':
      return undefined;
  }
}

/** Writes into the operation what an inquiry about it proves, and no more. */
export function recordInquiry(operation: Operation, found: InquiredTransaction): void {
  const conclusion = conclusionOf(operation, found);
  if (conclusion && conclusion.status !== 'failed' && operation.status !== 'failed') {
    operation.pnref = found.pnref ?? operation.pnref;
    operation.ppref ??= found.ppref;
  }
  if (conclusion && !isSettled(operation)) conclude(operation, conclusion, 'inquiry');
}
