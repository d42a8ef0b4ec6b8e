// A chargeback's IPN names the payment and no case. This finds its case where a payment has several.
import { LONGEST_DELAY } from '../../gateway/notifications.js';
import type { Notice } from '../../journal/notice.js';

/** The notices of one payment that can belong to one of its cases. */
interface CaseNotices {
  own: Notice[];
}

/** A case's own message has no amount. Only its hold, or the release of that, shows one. */
function holdOf({ own }: CaseNotices): Notice | undefined {
  return own.find(
    ({ status, dispute }) => dispute && (status === 'reversed' || status === 'canceled_reversal'),
  );
}

function isSizeOf(each: CaseNotices, chargeback: Notice): boolean {
  const hold = holdOf(each);
  // The hold's amount may be net of the fee.
  return (
    hold !== undefined && [0, Math.abs(hold.fee ?? 0)].includes(chargeback.amount - hold.amount)
  );
}

function endedLongBefore({ own }: CaseNotices, chargeback: Notice): boolean {
  const release = own.find(({ status }) => status === 'canceled_reversal');
  return release !== undefined && chargeback.receivedAt - release.receivedAt > LONGEST_DELAY;
}

/** Each chargeback loses one case. Where it could be any of several, those are `suspect`. */
export function casesChargedBack(cases: CaseNotices[]): Record<'lost' | 'suspect', CaseNotices[]> {
  const lost: CaseNotices[] = [];
  const candidatesFor = (chargeback: Notice): CaseNotices[] => {
    const all = cases.filter((each) => each.own.includes(chargeback) && !lost.includes(each));
    const recent = all.filter((each) => !endedLongBefore(each, chargeback));
    return recent.length > 0 ? recent : all;
  };
  const chargebacks = new Set(
    cases.flatMap(({ own }) => own.filter(({ status }) => status === 'charged_back')),
  );
  for (const chargeback of chargebacks) {
    const match = candidatesFor(chargeback).findLast((each) => isSizeOf(each, chargeback));
    if (!match) continue;
    lost.push(match);
    chargebacks.delete(chargeback);
  }
  const candidates = [...new Set([...chargebacks].flatMap(candidatesFor))];
  const unsized = candidates.filter((each) => !holdOf(each));
  const likely = unsized.length >= chargebacks.size ? unsized : candidates;
  return likely.length <= chargebacks.size
    ? { lost: [...lost, ...likely], suspect: [] }
    : { lost, suspect: likely };
}
