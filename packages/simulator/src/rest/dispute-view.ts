import type { Dispute, Ending } from '../paypal/disputes.js';
import type { RestAccount } from './account.js';
import { money } from './money.js';
import { link, writeTime } from './payment-views.js';

export const DISPUTES = '/v1/customer/disputes';

const OUTCOMES = {
  merchant: 'RESOLVED_SELLER_FAVOUR',
  payout: 'RESOLVED_WITH_PAYOUT',
  buyer: 'RESOLVED_BUYER_FAVOUR',
};

const REASONS = {
  refunded: 'SELLER_ISSUED_REFUND',
  reversed_already: 'PAYMENT_REVERSED_ALREADY',
};

/** All that a list tells of a case: it has neither the payment nor the outcome. */
export function disputeSummary(account: RestAccount, dispute: Dispute): object {
  const { caseId, payment, amount, at, ending } = dispute;
  return {
    dispute_id: caseId,
    create_time: writeTime(at),
    update_time: writeTime(ending?.at ?? at),
    reason: 'MERCHANDISE_OR_SERVICE_NOT_RECEIVED',
    status: ending ? 'RESOLVED' : 'WAITING_FOR_SELLER_RESPONSE',
    dispute_life_cycle_stage: 'CHARGEBACK',
    dispute_amount: money(amount, payment.entry.currency),
    links: [link('self', `${account.orderOf(payment).base}${DISPUTES}/${caseId}`)],
  };
}

export function disputeView(account: RestAccount, dispute: Dispute): object {
  const { ppref, custom, invoiceNumber } = dispute.payment.entry;
  const movements = movementsOf(dispute);
  return {
    ...disputeSummary(account, dispute),
    disputed_transactions: [
      { seller_transaction_id: ppref, custom, invoice_number: invoiceNumber },
    ],
    dispute_outcome: dispute.ending && outcomeOf(dispute, dispute.ending),
    fund_movements: movements.length > 0 ? movements : undefined,
  };
}

function outcomeOf({ amount, payment }: Dispute, { winner, taken, reason }: Ending): object {
  // What the buyer got, from whomever: a payout has it too, and costs the merchant nothing.
  const isPaidOtherwise = winner === 'payout' || (winner === 'buyer' && reason === 'refunded');
  const refunded = taken === 0n && isPaidOtherwise ? amount : taken;
  return {
    outcome_code: OUTCOMES[winner],
    outcome_reason: reason && REASONS[reason],
    amount_refunded: refunded > 0n ? money(refunded, payment.entry.currency) : undefined,
  };
}

/** PayPal sends `RECEIVER` and the two reasons of a hold, which its specification does not list. */
function movementsOf({ payment, amount, at, isHeld, ending }: Dispute): object[] {
  const move = (party: string, type: string, reason: string, sum: bigint, ms: number): object => ({
    party,
    type,
    reason,
    amount: money(sum, payment.entry.currency),
    initiated_time: writeTime(ms),
  });
  const movements = isHeld ? [move('RECEIVER', 'DEBIT', 'HOLD_PLACED', amount, at)] : [];
  if (!ending) return movements;
  if (isHeld) movements.push(move('RECEIVER', 'CREDIT', 'HOLD_RELEASED', amount, ending.at));
  if (ending.taken > 0n)
    movements.push(move('SELLER', 'DEBIT', 'DISPUTE_SETTLEMENT', ending.taken, ending.at));
  if (ending.winner === 'payout')
    movements.push(move('PAYMENT_PROCESSOR', 'DEBIT', 'DISPUTE_SETTLEMENT', amount, ending.at));
  return movements;
}
