import { ControlError } from '../control-error.js';
import { readAmount } from '../payflow/amount-fields.js';
import { orRefusal, Refusal } from '../payflow/refusal.js';
import { writeAmount } from '../paypal/amounts.js';
import {
  endHold,
  hasLapsed,
  latestRenewal,
  originalHold,
  uncapturedOf,
  unrefundedOf,
  updateHolds,
} from '../paypal/balances.js';
import type { Dispute } from '../paypal/disputes.js';
import { newCaseId } from '../paypal/ids.js';
import type { Ledger, LedgerEntry, Transaction } from '../paypal/ledger.js';

/** What happens to a payment at PayPal, with no call to the gateway. */
export class AtPayPal {
  /** The open dispute of each payment that has one. */
  readonly #disputes = new Map<Transaction, Dispute>();

  constructor(
    private readonly ledger: Ledger,
    /** Is told when a case opens, and when it closes. */
    private readonly onDispute: (dispute: Dispute) => void,
  ) {}

  clear(ppref: string): LedgerEntry {
    const payment = this.#pending(ppref);
    const isHold = payment.entry.type === 'authorization' || payment.entry.type === 'order';
    return this.#settle(payment, isHold ? 'open' : 'completed');
  }

  bounce(ppref: string): LedgerEntry {
    const payment = this.#pending(ppref);
    if (payment.entry.reviewed)
      throw new ControlError('not_allowed', 'A payment under review cannot bounce. Reject it.');
    return this.#settle(payment, 'failed');
  }

  rejectReview(ppref: string): LedgerEntry {
    const payment = this.#pending(ppref);
    if (!payment.entry.reviewed)
      throw new ControlError('not_allowed', 'This payment is an eCheck, and not under review.');
    return this.#settle(payment, 'failed');
  }

  /** Takes all that remains, unless an amount is given. */
  capture(ppref: string, amount: string | undefined, final: boolean): LedgerEntry {
    const hold = originalHold(this.#known(ppref));
    if (hold.entry.type !== 'authorization' || hold.entry.status !== 'open')
      throw notAllowed(hold, 'Only an open authorization can be captured');
    if (hasLapsed(hold, this.ledger.now()))
      throw new ControlError('not_allowed', 'This authorization is past its last day.');
    const capture = this.ledger.recordUnder(
      latestRenewal(hold),
      { type: 'capture', status: 'completed' },
      partOf(hold, uncapturedOf(hold), 'capture', amount),
      { complete: final, paymentType: 'instant' },
    );
    updateHolds(capture);
    return { ...capture.entry };
  }

  openDispute(ppref: string, hold: boolean): LedgerEntry {
    const payment = this.#completed(ppref, 'dispute');
    if (this.#disputes.has(payment))
      throw new ControlError('not_allowed', 'This payment has an open dispute already.');
    const disputed = partOf(payment, unrefundedOf(payment), 'dispute');
    const caseId = newCaseId();
    const dispute = { caseId, payment, amount: disputed, at: this.ledger.now() };
    this.#disputes.set(payment, dispute);
    this.onDispute(dispute);
    if (!hold) return { ...payment.entry };
    const own = { type: 'reversal', status: 'completed', caseId } as const;
    return { ...this.ledger.recordUnder(payment, own, disputed).entry };
  }

  winDispute(ppref: string): LedgerEntry {
    const payment = this.#known(ppref);
    this.#closeDispute(payment, 'merchant');
    return { ...payment.entry };
  }

  loseDispute(ppref: string, by: 'chargeback' | 'refund'): LedgerEntry {
    const payment = this.#known(ppref);
    const caseId = this.#closeDispute(payment, 'buyer');
    const lost = unrefundedOf(payment);
    // The merchant refunded it all while the case was open.
    if (lost === 0n) return { ...payment.entry };
    const kind = by === 'refund' ? { type: by } : ({ type: 'reversal', chargeback: true } as const);
    return {
      ...this.ledger.recordUnder(payment, { ...kind, status: 'completed', caseId }, lost).entry,
    };
  }

  /** Takes all that remains, unless an amount is given. */
  takeBack(type: 'refund' | 'reversal', ppref: string, amount?: string): LedgerEntry {
    const payment = this.#completed(ppref, type);
    const taken = partOf(payment, unrefundedOf(payment), 'take back', amount);
    return { ...this.ledger.recordUnder(payment, { type, status: 'completed' }, taken).entry };
  }

  expire(ppref: string): LedgerEntry {
    const hold = this.#known(ppref);
    if (hold.entry.status !== 'open' || hold.entry.type === 'reauthorization') {
      throw notAllowed(hold, 'Only an open authorization or order can expire');
    }
    endHold(this.ledger, hold, 'expired');
    return { ...hold.entry };
  }

  /** Takes the PPREF of the reversal, or of the payment that was reversed. */
  cancelReversal(ppref: string): LedgerEntry {
    const named = this.#known(ppref);
    const reversal = [named, ...named.children].find(
      ({ entry }) => entry.type === 'reversal' && entry.status === 'completed' && !entry.chargeback,
    );
    if (!reversal) throw notAllowed(named, 'There is no reversal in force to cancel');
    this.ledger.setStatus(reversal, 'canceled');
    return { ...reversal.entry };
  }

  /** Releases the hold, as PayPal does whoever has won. Gives the case id. */
  #closeDispute(payment: Transaction, winner: Dispute['winner']): string {
    const dispute = this.#disputes.get(payment);
    if (!dispute) throw notAllowed(payment, 'There is no open dispute to close');
    const { caseId } = dispute;
    this.#disputes.delete(payment);
    const hold = payment.children.find(({ entry }) => entry.caseId === caseId);
    if (hold?.entry.status === 'completed') this.ledger.setStatus(hold, 'canceled');
    this.onDispute({ ...dispute, winner });
    return caseId;
  }

  #settle(payment: Transaction, status: LedgerEntry['status']): LedgerEntry {
    this.ledger.setStatus(payment, status);
    updateHolds(payment);
    return { ...payment.entry };
  }

  #pending(ppref: string): Transaction {
    const payment = this.#known(ppref);
    if (payment.entry.status === 'pending') return payment;
    throw notAllowed(payment, 'Only a pending payment can clear, bounce or be rejected');
  }

  #completed(ppref: string, wanted: string): Transaction {
    const payment = this.#known(ppref);
    const { type, status } = payment.entry;
    if ((type === 'sale' || type === 'capture') && status === 'completed') return payment;
    throw notAllowed(payment, `Only a completed payment can have a ${wanted}`);
  }

  #known(ppref: string): Transaction {
    const transaction = this.ledger.find(ppref);
    if (transaction) return transaction;
    throw new ControlError('unknown_ppref', 'No entry of the ledger has that PPREF.');
  }
}

function notAllowed({ entry }: Transaction, rule: string): ControlError {
  return new ControlError('not_allowed', `${rule}. This ${entry.type} is ${entry.status}.`);
}

/** The amount asked for, or all that remains. */
function partOf({ entry }: Transaction, remaining: bigint, verb: string, amount?: string): bigint {
  const part = amount === undefined ? remaining : readPositive(amount, entry.currency);
  if (remaining > 0n && part <= remaining) return part;
  const rest = `${writeAmount(remaining, entry.currency)} ${entry.currency}`;
  throw new ControlError('not_allowed', `This payment has ${rest} left to ${verb}.`);
}

function readPositive(text: string, currency: string): bigint {
  const amount = orRefusal(() => readAmount('amount', text, currency));
  if (amount instanceof Refusal) throw new ControlError('invalid_request', amount.message);
  if (amount <= 0n) throw new ControlError('invalid_request', 'The amount must be above zero.');
  return amount;
}
