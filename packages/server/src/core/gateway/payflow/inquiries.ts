import { FRAUD_REVIEW, UNCONFIRMED, acceptedResult, type Evidence } from '../evidence.js';
import type { InquiredTransaction } from './client/calls/inquiry.js';
import { FAILURE_OF_REFUSAL } from './outcomes.js';

function findingOfApproved(
  found: InquiredTransaction,
  takesMoney: boolean,
  fee?: string,
): Evidence {
  if (found.state === 'failed') return { reported: { outcome: 'refused', failure: 'declined' } };
  const details = { pnref: found.pnref, ppref: found.ppref, fee };
  if (found.pendingReason || found.cleared)
    return { reported: acceptedResult(found.pendingReason), details };
  if (found.state === 'uncertain') return { reported: { outcome: 'unknown' } };

  // The gateway accepted the call, but does not say whether PayPal has the money. Its own
  // settlement state cannot tell, so it lifts no hold of PayPal's and rules out no eCheck.
  const mayBeEcheck = takesMoney && !found.paymentType?.startsWith('instant');
  const reported = acceptedResult(mayBeEcheck ? UNCONFIRMED : undefined);
  return { reported, details, blindTo: 'paypal_holds' };
}

/** What an inquiry says of the transaction that it found, in our words. */
export function findingOf(found: InquiredTransaction, takesMoney: boolean, fee?: string): Evidence {
  switch (found.outcome) {
    case 'approved':
      return findingOfApproved(found, takesMoney, fee);
    case 'review':
      return {
        reported: { outcome: 'pending', reason: FRAUD_REVIEW },
        details: { pnref: found.pnref, ppref: found.ppref },
      };
    case 'refused':
      return { reported: { outcome: 'refused', failure: FAILURE_OF_REFUSAL[found.reason] } };
    case 'unknown':
      return { reported: { outcome: 'unknown' } };
  }
}
