import type { DisputeState, TransactionState } from '../../gateway/payment-state.js';
import { formatAmount, type Currency } from '../../money.js';

// Works out what has gone back of one capture with no call of ours. PayPal shows refunds, dispute holds
// and chargebacks all as refunds, and some not at all. The capture and the refunds say how much has
// moved. A case only says what to call it, or how large a movement is that the capture shows.

/** A refund made at PayPal, a dispute's hold, a bank's reversal or, if `final`, a chargeback. */
export interface Repayment {
  type: 'refund' | 'reversal';
  amount: number;
  final?: boolean;
  /** Absent where only the capture's status shows that the money has gone. */
  ppref?: string;
  fee?: string;
}

export interface CaptureFacts {
  capture: TransactionState;
  /** PayPal's fee on it, if we know that. */
  fee?: number;
  currency: Currency;
  isOrderListed: boolean;
  /** The refunds that PayPal shows under it, but for ours. */
  refunds: TransactionState[];
  /** The amounts of our own refunds that have happened or still may. */
  ownRefunds: number[];
  cases: DisputeState[];
  /** What the record holds now. */
  recorded: Repayment[];
}

const sum = (amounts: number[]): number => amounts.reduce((total, each) => total + each, 0);

const amountOf = ({ lostAmount, amount }: DisputeState): number | undefined => lostAmount ?? amount;

/** Removes and returns the first that matches. */
function take<T>(list: T[], matches: (each: T) => boolean = () => true): T | undefined {
  const index = list.findIndex(matches);
  return index < 0 ? undefined : list.splice(index, 1)[0];
}

const totalOf = (list: { amount: number }[]): number => sum(list.map(({ amount }) => amount));

const chargedBackIn = (list: Repayment[]): number => totalOf(list.filter(({ final }) => final));

/** Goes from what is certain to what is only implied. Each step sees what the earlier ones left. */
class Classifier {
  readonly #repayments: Repayment[] = [];
  readonly #open: DisputeState[];
  /** The lost cases that no chargeback or refund has been matched to yet. */
  #lost: DisputeState[];
  readonly #isHeld: boolean;
  /** The completed refunds that are still to be classified. */
  #waiting: TransactionState[] = [];

  constructor(private readonly facts: CaptureFacts) {
    const { cases, capture } = facts;
    this.#open = cases.filter(({ outcome }) => !outcome);
    this.#lost = cases.filter(
      ({ outcome, isRefunded, lostAmount }) =>
        outcome === 'lost' && !isRefunded && lostAmount !== 0,
    );
    this.#isHeld = capture.isHeld || (capture.reported.outcome === 'pending' && cases.length > 0);
  }

  classify(): Repayment[] {
    const { recorded } = this.facts;
    const outcomeOf = ({ ppref }: Repayment): string | undefined =>
      this.facts.refunds.find((refund) => refund.ppref === ppref)?.reported.outcome;
    const unshown = recorded.filter((known) => known.ppref && !outcomeOf(known));
    for (const known of recorded) {
      if (outcomeOf(known) === 'unknown' || (known.type === 'refund' && unshown.includes(known)))
        this.#keep(known);
    }
    this.#addCompleted();
    this.#dropRefundedCases();
    this.#addPending();
    for (const known of unshown) if (this.#stillStands(known)) this.#keep(known);
    this.#addUnlistedChargebacks();
    for (const known of recorded) {
      const isCounted = known.ppref && this.#repayments.some(({ ppref }) => ppref === known.ppref);
      if (known.final && !isCounted && outcomeOf(known) !== 'refused' && this.#stillStands(known))
        this.#keep(known);
    }
    this.#addRest();
    return this.#repayments;
  }

  /** What nothing accounts for yet. */
  get #left(): number {
    const { capture, ownRefunds } = this.facts;
    return capture.amount - sum(ownRefunds) - totalOf([...this.#repayments, ...this.#waiting]);
  }

  #addCompleted(): void {
    const { capture, cases } = this.facts;
    // The likeliest chargebacks get the first pick of the lost cases.
    const rank = (refund: TransactionState): number => {
      const known = this.#recordOf(refund);
      if (known?.final) return 0;
      if (refund.isReversal || known?.type === 'reversal') return 1;
      return known ? 3 : 2;
    };
    this.#waiting = this.#shownAs('done').sort((a, b) => rank(a) - rank(b));
    for (const refund of [...this.#waiting]) {
      this.#waiting.shift();
      const { ppref, amount, fee } = refund;
      const known = this.#recordOf(refund);
      const isMerchantsOwn = cases.some((each) => each.isRefunded && amountOf(each) === amount);
      const isMarked =
        refund.isReversal || known?.final || (known?.type === 'reversal' && !isMerchantsOwn);
      // A refund on record for a case's very amount was announced as one, and stays one.
      const canBeChargeback = (each: DisputeState): boolean =>
        this.#fits(refund, each) && (isMarked || known?.amount !== amountOf(each));
      // A reversal of another amount is the bank's own, unless the case does not say what it took.
      const mayBePartOf = (each: DisputeState): boolean =>
        each.lostAmount === undefined && amount <= (each.amount ?? amount);
      const lost =
        take(this.#lost, canBeChargeback) ??
        (isMarked && this.#open.length === 0 ? take(this.#lost, mayBePartOf) : undefined);
      const open = this.#open.find((each) => this.#fits(refund, each));
      // Only a reversal empties a capture with less than its amount.
      const isNet = open && amountOf(open) !== amount && capture.returned === 'all';
      if (lost) this.#addReversal(refund, lost, true);
      else if (isMarked || isNet) this.#addReversal(refund, open, known?.final);
      else this.#repayments.push({ type: 'refund', amount, ppref, fee });
    }
  }

  /** PayPal does not always say that a case was ended by a refund. */
  #dropRefundedCases(): void {
    const refunded = [
      ...this.facts.ownRefunds,
      ...this.#repayments.flatMap(({ type, amount }) => (type === 'refund' ? amount : [])),
    ];
    this.#lost = this.#lost.filter((lost) => {
      const amount = amountOf(lost);
      if (this.facts.capture.returned === 'all' && amount === this.#left) return true;
      if (amount !== sum(refunded)) return take(refunded, (each) => each === amount) === undefined;
      refunded.length = 0;
      return false;
    });
  }

  /** A pending refund is a hold, an eCheck on its way, or what is still shown of a hold that has ended. */
  #addPending(): void {
    const { capture, cases } = this.facts;
    const withNoHold = [...this.#open];
    const others: TransactionState[] = [];
    const newestFirst = this.#shownAs('pending').sort(
      (a, b) => (b.createdAt ?? 0) - (a.createdAt ?? 0),
    );
    for (const refund of newestFirst) {
      const open =
        refund.amount <= this.#left && take(withNoHold, (each) => this.#fits(refund, each));
      if (open) this.#addReversal(refund, open, this.#recordOf(refund)?.final);
      else others.push(refund);
    }
    if (!this.#isHeld && !capture.returned) return;
    for (const refund of others) {
      if (refund.amount > this.#left) continue;
      const isOfEndedCase = cases.some(
        (each) => each.outcome && this.#isNetOf(refund.amount, each.amount ?? capture.amount),
      );
      const lost =
        take(this.#lost, (each) => this.#fits(refund, each)) ??
        (this.#isOnlyHeld && !isOfEndedCase ? take(this.#lost) : undefined);
      if (lost) this.#addReversal(refund, lost, true);
      else if (this.#isHeld && !isOfEndedCase)
        this.#addReversal(refund, undefined, this.#recordOf(refund)?.final);
    }
  }

  /** Whether a reversal on record stands, when no refund that PayPal shows bears it out. */
  #stillStands({ type, amount, final }: Repayment): boolean {
    const { capture, cases, recorded } = this.facts;
    const isOver = final
      ? chargedBackIn(this.#repayments) + amount > chargedBackIn(recorded)
      : cases.length > 0 && this.#open.length === 0;
    const isOut = this.#isHeld || capture.returned !== undefined;
    return type === 'reversal' && isOut && !isOver && amount <= this.#left;
  }

  #addUnlistedChargebacks(): void {
    const { returned } = this.facts.capture;
    for (const lost of returned || this.#isOnlyHeld ? this.#lost : []) {
      if (returned !== 'part') this.#addUnlisted('reversal', amountOf(lost), true);
      // A capture that has some left did not lose the rest. PayPal may have paid the buyer itself.
      else if (lost.lostAmount && lost.lostAmount < this.#left)
        this.#addUnlisted('reversal', lost.lostAmount, true);
    }
  }

  /** Money that the capture says is held or gone, and that nothing else accounts for. */
  #addRest(): void {
    const { capture, cases, isOrderListed, recorded } = this.facts;
    if (capture.returned === 'all') {
      // An order lists every refund, so what it leaves out is a reversal.
      const isRefund = !isOrderListed && cases.every(({ isRefunded }) => isRefunded);
      this.#addUnlisted(isRefund ? 'refund' : 'reversal');
    }
    const isHold = ({ type, final }: Repayment): boolean => type === 'reversal' && !final;
    const isExplained = this.#repayments.some(
      (each) => isHold(each) || (each.final && this.#isOnlyHeld),
    );
    if (this.#isHeld && !isExplained)
      this.#addUnlisted('reversal', (this.#open[0] ?? recorded.find(isHold))?.amount);
  }

  /** The capture is held with no open case: the case has only just ended, or cannot be read. */
  get #isOnlyHeld(): boolean {
    return this.#isHeld && this.#open.length === 0;
  }

  #shownAs(outcome: 'done' | 'pending'): TransactionState[] {
    return this.facts.refunds.filter(({ reported }) => reported.outcome === outcome);
  }

  #recordOf({ ppref }: TransactionState): Repayment | undefined {
    return this.facts.recorded.find((each) => each.ppref === ppref);
  }

  /** Whether `amount` is `gross`, or `gross` less a fee that PayPal gave back with it. */
  #isNetOf(amount: number, gross: number): boolean {
    return amount <= gross && gross - amount <= (this.facts.fee ?? gross / 5);
  }

  #fits({ amount, createdAt = Infinity }: TransactionState, dispute: DisputeState): boolean {
    const { openedAt = 0 } = dispute;
    return createdAt >= openedAt && this.#isNetOf(amount, amountOf(dispute) ?? this.#left);
  }

  #keep(known: Repayment): void {
    if (known.final && !take(this.#lost, (each) => amountOf(each) === known.amount))
      take(this.#lost);
    this.#repayments.push(known);
  }

  #addUnlisted(type: Repayment['type'], amount = this.#left, final?: boolean): void {
    if (this.#left > 0)
      this.#repayments.push({ type, amount: Math.min(amount, this.#left), final });
  }

  #addReversal(refund: TransactionState, dispute?: DisputeState, final?: boolean): void {
    const { ppref, amount, fee } = refund;
    const known = this.#recordOf(refund);
    const gross =
      [
        dispute && amountOf(dispute),
        known?.type === 'reversal' ? known.amount : undefined,
        fee === undefined ? this.#left : undefined,
      ].find((each = 0) => each <= this.#left && this.#isNetOf(amount, each)) ?? amount;
    const feeBack = gross > amount ? formatAmount(amount - gross, this.facts.currency) : fee;
    this.#repayments.push({ type: 'reversal', amount: gross, final, ppref, fee: feeBack });
  }
}

export function repaymentsOf(facts: CaptureFacts): Repayment[] {
  return new Classifier(facts).classify();
}
