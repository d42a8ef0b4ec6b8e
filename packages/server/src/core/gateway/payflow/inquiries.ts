import { FRAUD_REVIEW, UNCONFIRMED, acceptedResult, type Evidence } from '../evidence.js';
import type { InquiredTransaction } from './client/calls/inquiry.js';
import { FAILURE_OF_REFUSAL } from './outcomes.js';

function evidenceOfApproved(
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
  // settlement state cannot show that a pending payment has cleared, or rule out an eCheck.
  const mayBeEcheck = takesMoney && !found.paymentType?.startsWith('instant');
  const reported = acceptedResult(mayBeEcheck ? UNCONFIRMED : undefined);
  return { reported, details, blindTo: 'paypal_holds' };
}

/** Translates the transaction that an inquiry found into `Evidence`. */
export function evidenceOf(
  found: InquiredTransaction,
  takesMoney: boolean,
  fee?: string,
): Evidence {
  switch (found.outcome) {
    case 'approved':
      return evidenceOfApproved(found, takesMoney, fee);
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
