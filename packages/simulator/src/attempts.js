import { newPnref } from './ids.js';
/** What an inquiry searches. */
export class Attempts {
    now;
    #byPnref = new Map();
    #byCustref = new Map();
    constructor(now) {
        this.now = now;
    }
    record({ CUSTREF, AMT }, answer, transaction) {
        const { RESULT: result, PNREF: pnref = newPnref() } = answer;
        if (result === undefined)
            return;
        const amount = transaction?.entry.amount ?? AMT;
        const attempt = { result, pnref, amount, at: this.now(), transaction };
        this.#byPnref.set(pnref, attempt);
        if (CUSTREF)
            this.#byCustref.set(CUSTREF, [attempt, ...(this.#byCustref.get(CUSTREF) ?? [])]);
    }
    /** Lets a PNREF that a fault made up lead to the true outcome. */
    alias(madeUp, pnref) {
        const attempt = this.find(pnref);
        if (attempt)
            this.#byPnref.set(madeUp, attempt);
    }
    find(pnref) {
        return this.#byPnref.get(pnref);
    }
    latest(custref, from, to) {
        return this.#byCustref.get(custref)?.find(({ at }) => from <= at && at <= to);
    }
}
