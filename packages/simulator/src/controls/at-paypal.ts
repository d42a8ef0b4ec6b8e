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
import type { Behaviour, RestDisputes } from '../paypal/configuration.js';
import {
  claimableOf,
  entryOf,
  holdsOn,
  whyNothingIsLeft,
  type Dispute,
  type DisputeEntry,
  type Ending,
} from '../paypal/disputes.js';
import { newCaseId } from '../paypal/ids.js';
import type { Ledger, LedgerEntry, Transaction } from '../paypal/ledger.js';

/** What happens to a payment at PayPal, with no call to the gateway. */
export class AtPayPal {
  readonly #disputes: Dispute[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly behaviour: Behaviour,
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

  disputes(): DisputeEntry[] {
    return this.#disputes.map(entryOf);
  }

  openDispute(ppref: string, isHeld: boolean, part?: string): LedgerEntry {
    const payment = this.#completed(ppref, 'dispute');
    if (part === undefined && this.#openCases(payment).length > 0)
      throw new ControlError(
        'not_allowed',
        'This payment has an open dispute already. Name an amount to open another.',
      );
    const most = isHeld || part === undefined ? unrefundedOf(payment) : claimableOf(payment);
    const amount = partOf(payment, most, 'dispute', part);
    const [caseId, shape] = [newCaseId(), this.#shapeOf(payment)];
    const dispute = { caseId, payment, amount, at: this.ledger.now(), shape, isHeld };
    this.#disputes.push(dispute);
    this.onDispute(dispute);
    if (!isHeld) return { ...payment.entry };
    const own = { type: 'reversal', status: 'completed', caseId } as const;
    return { ...this.ledger.recordUnder(payment, own, amount, { shape }).entry };
  }

  winDispute(ppref: string, payout: boolean, caseId?: string): LedgerEntry {
    const dispute = this.#openCase(ppref, caseId);
    const { payment } = dispute;
    this.#release(dispute);
    const isReversed = !payout && whyNothingIsLeft(payment) === 'reversed_already';
    this.#end(dispute, {
      winner: payout ? 'payout' : 'merchant',
      taken: 0n,
      reason: isReversed ? 'reversed_already' : undefined,
    });
    return { ...payment.entry };
  }

  loseDispute(ppref: string, by: 'chargeback' | 'refund', named?: string): LedgerEntry {
    const dispute = this.#openCase(ppref, named);
    const { payment, caseId, amount, shape } = dispute;
    const hold = holdOf(dispute);
    if (hold && shape === 'pending' && by === 'chargeback') {
      // The refund that was pending completes, so no money moves a second time.
      hold.entry.chargeback = true;
      this.#end(dispute, { winner: 'buyer', taken: amount });
      this.ledger.setStatus(hold, 'completed');
      return { ...hold.entry };
    }
    this.#release(dispute);
    const left = unrefundedOf(payment);
    if (left === 0n) {
      this.#end(dispute, { winner: 'buyer', taken: 0n, reason: whyNothingIsLeft(payment) });
      return { ...payment.entry };
    }
    const taken = left < amount ? left : amount;
    const isRefund = by === 'refund';
    this.#end(dispute, { winner: 'buyer', taken, reason: isRefund ? 'refunded' : undefined });
    const kind = isRefund ? { type: by } : ({ type: 'reversal', chargeback: true } as const);
    const own = { ...kind, status: 'completed', caseId } as const;
    return { ...this.ledger.recordUnder(payment, own, taken, { shape }).entry };
  }

  /** Takes all that remains, unless an amount is given. */
  takeBack(type: 'refund' | 'reversal', ppref: string, amount?: string): LedgerEntry {
    const payment = this.#completed(ppref, type);
    const taken = partOf(payment, unrefundedOf(payment), 'take back', amount);
    const more = { shape: this.#shapeOf(payment) };
    return {
      ...this.ledger.recordUnder(payment, { type, status: 'completed' }, taken, more).entry,
    };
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

  #shapeOf({ gateway }: Transaction): RestDisputes | undefined {
    return gateway && this.behaviour.restDisputes;
  }

  #openCases(payment: Transaction): Dispute[] {
    return this.#disputes.filter((dispute) => dispute.payment === payment && !dispute.ending);
  }

  /** The oldest, unless one is named. */
  #openCase(ppref: string, named?: string): Dispute {
    const payment = this.#known(ppref);
    const found = this.#openCases(payment).find(({ caseId }) => caseId === (named ?? caseId));
    if (found) return found;
    const which = named === undefined ? '' : ' with that caseId';
    throw notAllowed(payment, `There is no open dispute${which} to close`);
  }

  #release(dispute: Dispute): void {
    const hold = holdOf(dispute);
    if (hold) this.ledger.setStatus(hold, 'canceled');
  }

  #end(dispute: Dispute, ending: Omit<Ending, 'at'>): void {
    dispute.ending = { ...ending, at: this.ledger.now() };
    this.onDispute(dispute);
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

function holdOf({ payment, caseId }: Dispute): Transaction | undefined {
  return holdsOn(payment).find(({ entry }) => entry.caseId === caseId);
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
