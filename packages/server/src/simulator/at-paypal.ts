import { readAmount, writeAmount } from './amounts.js';
import { ControlError } from './control-error.js';
import { newPpref } from './ids.js';
import { hundredthsOf, type Ledger, type LedgerEntry, type Transaction } from './ledger.js';
import { present } from './nvp.js';
import { orRefusal, Refusal } from './refusal.js';

/** What happens to a payment at PayPal, with no call to the gateway. */
export class AtPayPal {
  constructor(private readonly ledger: Ledger) {}

  settle(ppref: string, status: 'completed' | 'failed'): LedgerEntry {
    const payment = this.#known(ppref);
    if (payment.entry.status !== 'pending') {
      throw notAllowed(payment, 'Only a pending payment can clear or bounce');
    }
    this.ledger.setStatus(payment, status);
    return { ...payment.entry };
  }

  /** Takes all that remains, unless an amount is given. */
  takeBack(type: 'refund' | 'reversal', ppref: string, amount?: string): LedgerEntry {
    const payment = this.#known(ppref);
    const { currency, custom, invoiceNumber } = payment.entry;
    if (payment.entry.type !== 'sale' || payment.entry.status !== 'completed') {
      throw notAllowed(payment, `Only a completed payment can have a ${type}`);
    }
    const remaining = payment.children
      .filter(({ entry }) => entry.status === 'completed')
      .reduce((rest, { entry }) => rest - hundredthsOf(entry), hundredthsOf(payment.entry));
    const taken = amount === undefined ? remaining : readPositive(amount, currency);
    if (remaining === 0n || taken > remaining) {
      const rest = `${writeAmount(remaining, currency)} ${currency}`;
      throw new ControlError('not_allowed', `This payment has ${rest} left to take back.`);
    }
    const entry: LedgerEntry = {
      type,
      status: 'completed',
      amount: writeAmount(taken, currency),
      currency,
      ppref: newPpref(),
      parentPpref: ppref,
      ...present({ custom, invoiceNumber }),
    };
    this.ledger.record({ ...payment, entry, children: [] });
    return { ...entry };
  }

  /** Takes the PPREF of the reversal, or of the payment that was reversed. */
  cancelReversal(ppref: string): LedgerEntry {
    const named = this.#known(ppref);
    const reversal = [named, ...named.children].find(
      ({ entry }) => entry.type === 'reversal' && entry.status === 'completed',
    );
    if (!reversal) throw notAllowed(named, 'There is no reversal in force to cancel');
    this.ledger.setStatus(reversal, 'canceled');
    return { ...reversal.entry };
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

function readPositive(text: string, currency: string): bigint {
  const amount = orRefusal(() => readAmount('amount', text, currency));
  if (amount instanceof Refusal) throw new ControlError('invalid_request', amount.message);
  if (amount <= 0n) throw new ControlError('invalid_request', 'The amount must be above zero.');
  return amount;
}
