import type { PaymentState, TransactionState } from '../../gateway/payment-state.js';
import { applyEvidence } from '../../journal/evidence.js';
import { reportedOperation, type Operation, type Source } from '../../journal/operation.js';
import { parseSignedAmount } from '../../money.js';
import { notFailed, succeeded } from './balances.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';
import { repaymentsOf, type Repayment } from './repayments.js';
import { operationFor } from './sync-payments.js';
import { reversalsAnnouncedTo } from './sync-timetable.js';

// Brings a checkout's cases, and the money that went back at PayPal, to the state that PayPal shows.

function syncCases(draft: Checkout, { disputes }: PaymentState, now: number): void {
  for (const dispute of disputes) {
    const isSame = ({ id, ppref }: { id: string; ppref?: string }): boolean =>
      id === dispute.id && ppref === dispute.ppref;
    const heardAt = disputesOf(draft).find(isSame)?.createdAt ?? now;
    const cases = (draft.cases ??= []);
    const index = cases.findIndex(isSame);
    // PayPal's answer can be older than one that it has given before.
    if ((dispute.updatedAt ?? Infinity) < (cases[index]?.updatedAt ?? 0)) continue;
    cases[index < 0 ? cases.length : index] = { ...dispute, heardAt };
  }
}

/**
 * An operation's type and amount never change, because the export has rows for it. One that PayPal
 * no longer shows in that form is marked as failed, and any new form is a new operation.
 */
function replaceRepayments(
  recorded: Operation[],
  wanted: Repayment[],
  add: (repayment: Repayment) => void,
): void {
  const unmatched = new Set(recorded);
  const added: Repayment[] = [];
  // Those with an id first, so that one without cannot take their operation.
  for (const repayment of wanted.toSorted((a, b) => Number(!a.ppref) - Number(!b.ppref))) {
    const { type, amount, final, ppref, fee } = repayment;
    const alike = [...unmatched].filter(
      (each) => each.type === type && each.amount === amount && !each.final === !final,
    );
    const operation =
      alike.find((each) => each.ppref === ppref) ?? alike.find((each) => !each.ppref || !ppref);
    if (!operation) added.push(repayment);
    else unmatched.delete(operation);
    if (operation && !operation.ppref && ppref) Object.assign(operation, { ppref, fee });
  }
  for (const operation of unmatched) operation.status = 'failed';
  added.forEach(add);
}

/** Returns the captures whose money has gone back in a way that PayPal does not show. */
export function syncRepayments(
  draft: Checkout,
  state: PaymentState,
  source: Source,
  now: number,
): TransactionState[] {
  syncCases(draft, state, now);
  const { currency } = draft.order;
  const payments = succeeded(draft, 'sale', 'capture');
  const reversals = reversalsAnnouncedTo(draft);
  return payments.flatMap((payment) => {
    const capture = state.transactions.find(({ ppref }) => ppref === payment.ppref);
    if (!capture || !['done', 'pending'].includes(capture.reported.outcome)) return [];
    const under = notFailed(draft, 'refund', 'reversal').filter(
      ({ parentId }) => parentId === payment.id,
    );
    const recorded = under.filter(({ sends }) => sends === 0);
    const own = under.filter(({ sends }) => sends > 0);
    const ownRefunds = own.map(({ amount }) => amount);
    // One that has no name may be a refund of ours whose answer has not come yet.
    const mayBeOurs = ({ amount, invoiceId, isReversal }: TransactionState): boolean =>
      !invoiceId && !isReversal && own.some((each) => !each.ppref && each.amount === amount);
    const isUnder = ({ kind, parentPpref }: TransactionState): boolean =>
      kind === 'refund' && (parentPpref ? parentPpref === payment.ppref : payments.length === 1);
    const wanted = repaymentsOf({
      capture,
      fee: parseSignedAmount(payment.fee, currency),
      currency,
      isOrderListed: state.isOrderListed,
      refunds: state.transactions
        .filter((each) => isUnder(each) && !operationFor(draft, each)?.sends && !mayBeOurs(each))
        .map((each) => (reversals.includes(each.ppref) ? { ...each, isReversal: true } : each)),
      ownRefunds,
      cases: (draft.cases ?? []).filter(({ ppref }) => ppref === payment.ppref),
      recorded: recorded.map(({ type, amount, final, ppref }) => ({
        type: type === 'refund' ? type : 'reversal',
        amount,
        final,
        ppref,
      })),
    });
    replaceRepayments(recorded, wanted, ({ type, amount, final, ppref, fee }) => {
      const operation = reportedOperation({ type, amount, final, parentId: payment.id }, now);
      applyEvidence(operation, source, { reported: { outcome: 'done' }, details: { ppref, fee } });
      draft.operations.push(operation);
    });
    const isShort = capture.returned && wanted.length + ownRefunds.length === 0;
    // Its amount is certain, but not that it was a refund.
    const isGuess =
      !state.isOrderListed &&
      !draft.cases?.length &&
      wanted.some(({ ppref, type }) => !ppref && type === 'refund');
    return isShort || isGuess ? capture : [];
  });
}
