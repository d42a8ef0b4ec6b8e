import type { Fields } from '../fields.js';
import { newPnref } from '../paypal/ids.js';
import type { Transaction } from '../paypal/ledger.js';

/** A call that reached the processor, whatever came of it. */
export interface Attempt {
  result: string;
  pnref: string;
  amount: string | undefined;
  at: number;
  /** Absent when no money moved. */
  transaction: Transaction | undefined;
}

/** What an inquiry searches. */
export class Attempts {
  readonly #byPnref = new Map<string, Attempt>();
  readonly #byCustref = new Map<string, Attempt[]>();

  constructor(readonly now: () => number) {}

  record({ CUSTREF, AMT }: Fields, answer: Fields, transaction?: Transaction): void {
    const { RESULT: result, PNREF: pnref = newPnref() } = answer;
    if (result === undefined) return;
    const amount = transaction?.entry.amount ?? AMT;
    const attempt = { result, pnref, amount, at: this.now(), transaction };
    this.#byPnref.set(pnref, attempt);
    if (CUSTREF) this.#byCustref.set(CUSTREF, [attempt, ...(this.#byCustref.get(CUSTREF) ?? [])]);
  }

  /** Lets a PNREF that a fault made up lead to the true outcome. */
  alias(madeUp: string, pnref: string): void {
    const attempt = this.find(pnref);
    if (attempt) this.#byPnref.set(madeUp, attempt);
  }

  find(pnref: string): Attempt | undefined {
    return this.#byPnref.get(pnref);
  }

  latest(custref: string, from: number, to: number): Attempt | undefined {
    return this.#byCustref.get(custref)?.find(({ at }) => from <= at && at <= to);
  }
}
