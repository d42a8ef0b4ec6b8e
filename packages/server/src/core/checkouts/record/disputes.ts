import { z } from 'zod';
import { PayflowCheckoutError, quote } from '../../errors.js';
import { LONGEST_DELAY, type Dispute } from '../../gateway/notifications.js';
import { DISPUTE_OUTCOMES, type DisputeOutcome } from '../../gateway/payment-state.js';
import type { Notice } from '../../journal/notice.js';
import { operationOf, type Operation } from '../../journal/operation.js';
import { MINUTE } from '../../time.js';
import { notFailed, withPpref } from './balances.js';
import { casesChargedBack } from './chargebacks.js';
import type { Checkout } from './checkout.js';

export interface CheckoutDispute extends Dispute {
  status: 'open' | 'closed';
  outcome?: DisputeOutcome;
  ppref?: string;
  createdAt: number;
  /** Closed by a message that a chargeback may follow within seconds. */
  isProvisional?: boolean;
}

type Ending = Pick<CheckoutDispute, 'outcome' | 'isProvisional'>;

/** Messages that name no case, and come this close to its closing message, are taken for part of its end. */
const SAME_ENDING = 10 * MINUTE;

/** The sale or the capture that a notice is about, also where it names a reversal of that. */
export function paymentNamedBy(checkout: Checkout, notice: Notice): Operation | undefined {
  const named = withPpref(checkout, notice.parentPpref) ?? withPpref(checkout, notice.ppref);
  const isRepayment = named?.type === 'reversal' || named?.type === 'refund';
  return isRepayment && named.parentId ? operationOf(checkout, named.parentId) : named;
}

/** Whether `ending` can belong to the case of `beginning`. It may have arrived first. */
function canEnd(ending: Notice, beginning: Pick<Notice, 'dispute' | 'receivedAt'>): boolean {
  if (ending.dispute && beginning.dispute) return ending.dispute.id === beginning.dispute.id;
  return beginning.receivedAt - ending.receivedAt <= LONGEST_DELAY;
}

const isClosing = ({ status }: Notice): boolean =>
  status === 'canceled_reversal' || status === 'dispute_closed';

/** How a case has ended, but for a chargeback. The order of its notices does not matter. */
function endingOf(checkout: Checkout, own: Notice[]): Ending {
  const find = (status: Notice['status']): Notice | undefined =>
    own.find((notice) => notice.status === status);
  const closing = find('canceled_reversal') ?? find('dispute_closed');
  const isRefundOfCase = ({ status, dispute, ppref, receivedAt }: Notice): boolean => {
    if (status !== 'refunded' || withPpref(checkout, ppref)?.sends) return false;
    const gap = Math.abs(receivedAt - (closing?.receivedAt ?? Infinity));
    return dispute !== undefined || (closing?.amount !== 0 && gap <= SAME_ENDING);
  };
  // A closing message with a negative gross means that the buyer has the money.
  if (find('dispute_closed')?.amount || own.some(isRefundOfCase)) return { outcome: 'lost' };
  // While the case's own hold stands, a release that names no case was of another reversal.
  const isHeld = own.some(
    ({ status, dispute, ppref }) =>
      status === 'reversed' && dispute && withPpref(checkout, ppref)?.status === 'succeeded',
  );
  const isTold = own.some((each) => isClosing(each) && each.dispute) || find('dispute_closed');
  if (!closing || (isHeld && !isTold)) return {};
  const outcome = closing.status === 'canceled_reversal' ? 'won' : 'unknown';
  return { outcome, isProvisional: closing.isProvisional };
}

/** The cases that notices have reported. On REST, only a record of database format 2 has any. */
function reportedCases(checkout: Checkout): Omit<CheckoutDispute, 'status'>[] {
  const { notices } = checkout;
  const cases = notices.flatMap((opening) => {
    if (opening.status !== 'disputed' || opening.state !== 'done') return [];
    const payment = withPpref(checkout, opening.ppref) ?? paymentNamedBy(checkout, opening);
    if (!payment) return [];
    // Money that goes back ends a case only once it is on the record.
    const own = notices
      .filter((each) => paymentNamedBy(checkout, each) === payment && canEnd(each, opening))
      .filter((each) => isClosing(each) || each.state !== 'waiting');
    return { opening, own, payment, ending: endingOf(checkout, own) };
  });
  return cases.map((each) => {
    const { dispute, ppref, receivedAt } = each.opening;
    const { lost, suspect } = casesChargedBack(
      cases.filter(({ payment, ending }) => payment === each.payment && ending.outcome !== 'lost'),
    );
    let { ending } = each;
    if (lost.includes(each)) ending = { outcome: 'lost' };
    // One that no message has closed stays open, for a person.
    else if (suspect.includes(each) && ending.outcome) ending = { outcome: 'unknown' };
    return { id: ppref ?? '', ...dispute, ppref, createdAt: receivedAt, ...ending };
  });
}

/** The ids of the cases that a refund's message has named. */
function casesRefunded({ notices }: Checkout): string[] {
  return notices.flatMap(({ status, dispute }) => (status === 'refunded' && dispute?.id) || []);
}

/** Whether a reversal is the hold of a case that a refund has ended, whichever was heard of first. */
export function isHoldOfRefundedCase(checkout: Checkout, reversal: Operation): boolean {
  return checkout.notices.some(
    ({ status, ppref, dispute }) =>
      status === 'reversed' &&
      ppref === reversal.ppref &&
      casesRefunded(checkout).includes(dispute?.id ?? ''),
  );
}

export const keyOfDispute = ({ id, ppref }: { id: string; ppref?: string }): string =>
  `${id} ${ppref ?? ''}`;

/** The cases that the buyer has opened, oldest first. */
export function disputesOf(checkout: Checkout): CheckoutDispute[] {
  const read = (checkout.cases ?? []).map(({ id, type, reason, ppref, outcome, heardAt }) => ({
    id,
    type,
    reason,
    ppref,
    outcome,
    createdAt: heardAt,
  }));
  const all = new Map(
    [...reportedCases(checkout), ...read].map((each) => [keyOfDispute(each), each]),
  );
  // A refund of everything ends every case, unless it was the end of one of them.
  const isRefunded = checkout.status === 'refunded' && casesRefunded(checkout).length === 0;
  return [...all.values()].map((dispute) => {
    const outcome =
      dispute.outcome ??
      checkout.closedCases?.find(({ id }) => id === dispute.id)?.outcome ??
      (isRefunded ? 'lost' : undefined);
    return { ...dispute, status: outcome ? 'closed' : 'open', outcome };
  });
}

/** Every case that the record names, matched to a payment or not. */
export function disputeIdsOf({ cases = [], notices }: Checkout): string[] {
  return [...cases, ...notices.map(({ dispute }) => dispute)].flatMap((each) => each?.id ?? []);
}

export const closeDisputeRequest = z.strictObject({
  disputeId: z.string().optional().describe('Needed when several cases are open'),
  outcome: z.enum(DISPUTE_OUTCOMES).default('unknown').describe('As the PayPal account shows it'),
});

/** Records a person's word that a case has ended. It moves no money, and PayPal's word replaces it. */
export function closeDispute(
  draft: Checkout,
  { disputeId, outcome }: z.output<typeof closeDisputeRequest>,
): void {
  const named = disputesOf(draft).filter(({ id }) => id === (disputeId ?? id));
  const [dispute, other] = named.filter(({ status }) => status === 'open');
  if (!dispute) {
    // A repeat of the same request.
    if (
      named.some(({ id }) =>
        draft.closedCases?.some((each) => each.id === id && each.outcome === outcome),
      )
    )
      return;
    const which = disputeId === undefined ? '' : ` ${quote(disputeId)}`;
    throw new PayflowCheckoutError('invalid_state', `This checkout has no open case${which}`);
  }
  if (other && other.id !== dispute.id) {
    throw new PayflowCheckoutError(
      'invalid_request',
      `Several cases are open. Give one as disputeId: ${dispute.id}, ${other.id}`,
    );
  }
  (draft.closedCases ??= []).push({ id: dispute.id, outcome });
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
      // A bank's reversal names no case. Its release must not free a case's smaller hold, or the reverse.
      const isOfAnother =
        ppref !== release.ppref &&
        !release.dispute !== !placing?.dispute &&
        release.amount > amount;
      return (
        !final &&
        !isOfAnother &&
        parentId === payment?.id &&
        isWhole &&
        canEnd(release, placing ?? { receivedAt: createdAt })
      );
    },
  );
  const named = holds.find(({ ppref }) => ppref === release.ppref);
  return named ?? holds.toSorted((a, b) => b.amount - a.amount)[0];
}

/** A case can close with no hold to release. Any other release that finds no hold is for a person. */
export function onlyClosesCase(checkout: Checkout, notice: Notice): boolean {
  const releases = checkout.notices.filter(({ status }) => status === 'canceled_reversal');
  return (
    notice.status === 'canceled_reversal' &&
    notFailed(checkout, 'reversal').length === 0 &&
    releases.length <= disputesOf(checkout).length
  );
}
