import { LONGEST_DELAY, type Dispute } from '../../gateway/notifications.js';
import type { Notice } from '../../journal/notice.js';
import { operationOf, type Operation } from '../../journal/operation.js';
import { notFailed, withPpref } from './balances.js';
import type { Checkout } from './checkout.js';

interface CheckoutDispute extends Dispute {
  status: 'open' | 'closed';
  ppref?: string;
  createdAt: number;
}

/** The sale or the capture that a notice is about, also where it names a reversal of that. */
export function paymentNamedBy(checkout: Checkout, notice: Notice): Operation | undefined {
  const named = withPpref(checkout, notice.parentPpref) ?? withPpref(checkout, notice.ppref);
  const isRepayment = named?.type === 'reversal' || named?.type === 'refund';
  return isRepayment && named.parentId ? operationOf(checkout, named.parentId) : named;
}

/** Whether `ending` can belong to the case of `beginning`, which it may have overtaken on the way. */
function canEnd(ending: Notice, beginning: Pick<Notice, 'dispute' | 'receivedAt'>): boolean {
  if (ending.dispute && beginning.dispute) return ending.dispute.id === beginning.dispute.id;
  return beginning.receivedAt - ending.receivedAt <= LONGEST_DELAY;
}

function endsCase({ status }: Notice): boolean {
  return status === 'canceled_reversal' || status === 'dispute_closed' || status === 'charged_back';
}

/** The cases that the buyer has opened. They follow from the notices, so their order does not matter. */
export function disputesOf(checkout: Checkout): CheckoutDispute[] {
  const { notices, status } = checkout;
  return notices.flatMap((opening) => {
    const { dispute, ppref, receivedAt } = opening;
    if (opening.status !== 'disputed' || opening.state !== 'done') return [];
    const payment = withPpref(checkout, ppref) ?? paymentNamedBy(checkout, opening);
    if (!payment) return [];
    const isEnded = notices.some(
      (notice) =>
        endsCase(notice) && paymentNamedBy(checkout, notice) === payment && canEnd(notice, opening),
    );
    const isClosed = isEnded || status === 'refunded';
    return {
      id: ppref ?? '',
      ...dispute,
      status: isClosed ? 'closed' : 'open',
      ppref,
      createdAt: receivedAt,
    };
  });
}

/** The hold that a release undoes: one of the same payment and case, and no larger than what comes back. */
export function disputeHoldReleasedBy(checkout: Checkout, release: Notice): Operation | undefined {
  const payment = paymentNamedBy(checkout, release);
  const holds = notFailed(checkout, 'reversal').filter(
    ({ final, parentId, ppref, amount, createdAt }) => {
      const placing = checkout.notices.find(
        (notice) => notice.status === 'reversed' && notice.ppref === ppref,
      );
      // Either message may be net of the fee. One that names no amount releases all.
      const fee = Math.abs(release.fee ?? placing?.fee ?? 0);
      const isWhole =
        release.amount === 0 || release.amount + fee >= Math.min(amount, placing?.amount ?? amount);
      return (
        !final &&
        parentId === payment?.id &&
        isWhole &&
        canEnd(release, placing ?? { receivedAt: createdAt })
      );
    },
  );
  const named = holds.find(({ ppref }) => ppref === release.ppref);
  // With neither an amount nor a case, it is about the one hold whose id it carries.
  if (release.amount === 0 && !release.dispute) return named;
  return named ?? holds.toSorted((a, b) => b.amount - a.amount)[0];
}

/** A case can close with no hold to release. Any other release that finds no hold is for a person. */
export function onlyClosesCase(checkout: Checkout, notice: Notice): boolean {
  // A release that was read from its reversal comes beside the end of the case, and not in its place.
  const endings = checkout.notices.filter(
    ({ status, callName }) => status === 'canceled_reversal' && callName === undefined,
  );
  return (
    notice.status === 'canceled_reversal' &&
    notFailed(checkout, 'reversal').length === 0 &&
    endings.length <= disputesOf(checkout).length
  );
}
