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

class Classifier {
  readonly repayments: Repayment[] = [];
  readonly #open: DisputeState[];
  /** The lost cases to which no chargeback has been matched yet. */
  readonly #lost: DisputeState[];
  readonly #isHeld: boolean;
  #hasListedHold = false;

  constructor(private readonly facts: CaptureFacts) {
    const { cases, capture } = facts;
    this.#open = cases.filter(({ outcome }) => !outcome);
    this.#lost = cases.filter(({ outcome, isRefunded }) => outcome === 'lost' && !isRefunded);
    this.#isHeld = capture.isHeld || (capture.reported.outcome === 'pending' && cases.length > 0);
  }

  get left(): number {
    const { capture, ownRefunds } = this.facts;
    return capture.amount - sum(ownRefunds) - sum(this.repayments.map(({ amount }) => amount));
  }

  addShown(refund: TransactionState): void {
    const { ppref, amount, fee } = refund;
    const known = this.facts.recorded.find((each) => each.ppref === ppref);
    const isPending = refund.reported.outcome === 'pending';
    const fits = (each: DisputeState): boolean => this.#fits(refund, each);
    const isMerchantsOwn = this.facts.cases.some(
      (each) => each.isRefunded && amountOf(each) === amount,
    );
    const isMarked = refund.isReversal || (known?.type === 'reversal' && !isMerchantsOwn);
    const open = this.#open.find(fits);

    if (isPending && (open ?? (this.#isHeld && this.#open[0]))) {
      this.#hasListedHold = true;
      this.#addReversal(refund, open, known?.final);
      return;
    }
    // A refund on record for a case's very amount was announced as one, and stays one.
    const canBeChargeback = (each: DisputeState): boolean =>
      fits(each) && (isMarked || known?.amount !== amountOf(each));
    const mustBeReversal = isMarked || (isPending && this.#isHeld);
    const lost =
      take(this.#lost, canBeChargeback) ??
      (mustBeReversal && this.#open.length === 0 ? take(this.#lost) : undefined);
    if (lost) this.#addReversal(refund, lost, true);
    // With no case behind it, a pending refund is an eCheck on its way, or a hold that was released.
    else if (isPending && !this.#isHeld) return;
    else if (mustBeReversal || (open && amountOf(open) !== amount))
      this.#addReversal(refund, open, known?.final);
    else this.repayments.push({ type: 'refund', amount, ppref, fee });
  }

  /** One on record that PayPal no longer shows by its id stands, unless the capture says otherwise. */
  addUnshown(known: Repayment): void {
    const { capture, cases } = this.facts;
    const isOver = !known.final && cases.some(({ outcome }) => outcome) && this.#open.length === 0;
    const stands = (this.#isHeld || capture.returned) && !isOver && known.amount <= this.left;
    if (known.type === 'reversal' && !stands) return;
    if (known.final) take(this.#lost);
    this.repayments.push(known);
  }

  /** Money that the capture says is held or gone, and that no refund accounts for. */
  addUnlisted(): void {
    const { capture, cases, ownRefunds, isOrderListed } = this.facts;
    const add = (type: Repayment['type'], amount = this.left, final?: boolean): void => {
      if (this.left > 0) this.repayments.push({ type, amount: Math.min(amount, this.left), final });
    };
    const refunded = [
      ...ownRefunds,
      ...this.repayments.flatMap(({ type, amount }) => (type === 'refund' ? amount : [])),
    ];
    const isOnlyHeld = this.#isHeld && this.#open.length === 0;
    for (const lost of capture.returned || isOnlyHeld ? this.#lost : []) {
      const amount = capture.returned === 'part' ? lost.lostAmount : (amountOf(lost) ?? this.left);
      if (amount && take(refunded, (each) => each === amount) === undefined)
        add('reversal', amount, true);
    }
    if (capture.returned === 'all') {
      // An order lists every refund, so what it leaves out is a reversal.
      const isRefund = !isOrderListed && cases.every(({ isRefunded }) => isRefunded);
      add(isRefund ? 'refund' : 'reversal');
    }
    if (!this.#isHeld || this.#hasListedHold) return;
    const hasHold = this.repayments.some(
      ({ type, final }) => type === 'reversal' && (isOnlyHeld || !final),
    );
    if (!hasHold) add('reversal', this.#open[0]?.amount);
  }

  /** Whether `amount` is `gross`, or `gross` less a fee that PayPal gave back with it. */
  #isNetOf(amount: number, gross: number): boolean {
    return amount <= gross && gross - amount <= (this.facts.fee ?? gross / 5);
  }

  #fits({ amount, createdAt = Infinity }: TransactionState, dispute: DisputeState): boolean {
    const { openedAt = 0 } = dispute;
    return createdAt >= openedAt && this.#isNetOf(amount, amountOf(dispute) ?? this.left);
  }

  #addReversal(
    { ppref, amount, fee }: TransactionState,
    dispute?: DisputeState,
    final?: boolean,
  ): void {
    const whole = (dispute && amountOf(dispute)) ?? (fee === undefined ? this.left : amount);
    const gross = this.#isNetOf(amount, whole) ? whole : amount;
    const feeBack = gross > amount ? formatAmount(amount - gross, this.facts.currency) : fee;
    this.repayments.push({ type: 'reversal', amount: gross, final, ppref, fee: feeBack });
  }
}

export function repaymentsOf(facts: CaptureFacts): Repayment[] {
  const { refunds, recorded } = facts;
  const classifier = new Classifier(facts);
  // The likeliest chargebacks get the first pick of the lost cases.
  const rank = ({ ppref, isReversal, reported }: TransactionState): number => {
    const known = recorded.find((each) => each.ppref === ppref);
    if (known?.final) return 0;
    if (reported.outcome === 'pending') return 3;
    return isReversal || known?.type === 'reversal' ? 1 : 2;
  };
  const standing = refunds.filter(({ reported }) => ['done', 'pending'].includes(reported.outcome));
  for (const refund of standing.toSorted((a, b) => rank(a) - rank(b))) classifier.addShown(refund);
  for (const known of recorded) {
    const shown = refunds.find(({ ppref }) => ppref === known.ppref);
    if (shown?.reported.outcome === 'unknown') classifier.repayments.push(known);
    else if (known.ppref && !shown) classifier.addUnshown(known);
  }
  classifier.addUnlisted();
  return classifier.repayments;
}
