import { FRAUD_REVIEW, UNCONFIRMED, verdictOfAccepted, type Finding } from '../evidence.js';
import type { InquiredTransaction } from './client/calls/inquiry.js';
import { FAILURE_OF_REFUSAL } from './outcomes.js';

function findingOfApproved(found: InquiredTransaction, takesMoney: boolean, fee?: string): Finding {
  if (found.state === 'failed') return { verdict: { outcome: 'refused', failure: 'declined' } };
  const particulars = { pnref: found.pnref, ppref: found.ppref, fee };
  if (found.pendingReason || found.cleared)
    return { verdict: verdictOfAccepted(found.pendingReason), particulars };
  if (found.state === 'uncertain') return { verdict: { outcome: 'unknown' } };

  // The gateway accepted the call, but does not say whether PayPal has the money. Its own
  // settlement state cannot tell, so it lifts no hold of PayPal's and rules out no eCheck.
  const mayBeEcheck = takesMoney && !found.paymentType?.startsWith('instant');
  const verdict = verdictOfAccepted(mayBeEcheck ? UNCONFIRMED : undefined);
  return { verdict, particulars, blindTo: 'paypal_holds' };
}

/** What an inquiry says of the transaction that it found, in our words. */
export function findingOf(found: InquiredTransaction, takesMoney: boolean, fee?: string): Finding {
  switch (found.outcome) {
    case 'approved':
      return findingOfApproved(found, takesMoney, fee);
    case 'review':
      return {
        verdict: { outcome: 'pending', reason: FRAUD_REVIEW },
        particulars: { pnref: found.pnref, ppref: found.ppref },
      };
    case 'refused':
      return { verdict: { outcome: 'refused', failure: FAILURE_OF_REFUSAL[found.reason] } };
    case 'unknown':
      return { verdict: { outcome: 'unknown' } };
  }
}
