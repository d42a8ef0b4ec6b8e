import { writeAmount } from './amounts.js';
import { newPpref } from './ids.js';
import { present } from './nvp.js';
export class Ledger {
    now;
    onChange;
    #byPpref = new Map();
    #invoiceNumbers = new Set();
    constructor(now, onChange) {
        this.now = now;
        this.onChange = onChange;
    }
    record(draft) {
        const transaction = { ...draft, at: this.now(), children: [] };
        const { ppref, invoiceNumber } = transaction.entry;
        this.#byPpref.set(ppref, transaction);
        transaction.parent?.children.push(transaction);
        if (invoiceNumber)
            this.#invoiceNumbers.add(invoiceNumber);
        this.onChange(transaction);
        return transaction;
    }
    /** Records a transaction that acts on `parent`, and inherits its currency, buyer and references. */
    recordUnder(parent, own, hundredths, more) {
        const { currency, custom, invoiceNumber, ppref: parentPpref } = parent.entry;
        const { buyer, paymentType, notifyUrl } = parent;
        const entry = {
            ...own,
            amount: writeAmount(hundredths, currency),
            currency,
            ppref: newPpref(),
            parentPpref,
            ...present({ custom, invoiceNumber }),
        };
        return this.record({ entry, parent, buyer, paymentType, notifyUrl, ...more });
    }
    setStatus(transaction, status) {
        transaction.entry.status = status;
        this.onChange(transaction);
    }
    find(ppref) {
        return this.#byPpref.get(ppref);
    }
    withCustom(custom) {
        return [...this.#byPpref.values()].filter(({ entry }) => entry.custom === custom);
    }
    hasInvoice(invoiceNumber) {
        return this.#invoiceNumbers.has(invoiceNumber);
    }
    list() {
        return Array.from(this.#byPpref.values(), ({ entry }) => ({ ...entry }));
    }
}
export function hundredthsOf({ amount }) {
    // Not `readAmount`: an accepted amount of nine whole digits has eleven once it is written.
    const [units = '', decimals = '00'] = amount.split('.');
    return BigInt(units + decimals);
}
/** An invented 3%, so that the fee fields have something to carry. */
export function feeOf(entry, sign = 1n) {
    return writeAmount((sign * hundredthsOf(entry) * 3n) / 100n, entry.currency);
}
/** Why the money has not arrived yet, if it is still to come. */
export function pendingReasonOf({ status, type }) {
    if (status === 'pending')
        return 'echeck';
    if (status !== 'open')
        return undefined;
    return type === 'order' ? type : 'authorization';
}
