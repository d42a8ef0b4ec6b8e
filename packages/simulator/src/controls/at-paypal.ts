import { ControlError } from '../control-error.js';
import { readAmount } from '../payflow/amount-fields.js';
import { orRefusal, Refusal } from '../payflow/refusal.js';
import { writeAmount } from '../paypal/amounts.js';
import { endHold, unrefundedOf, updateHolds } from '../paypal/balances.js';
import type { Ledger, LedgerEntry, Transaction } from '../paypal/ledger.js';

/** What happens to a payment at PayPal, with no call to the gateway. */
export class AtPayPal {
  constructor(private readonly ledger: Ledger) {}

  settle(ppref: string, status: 'completed' | 'failed'): LedgerEntry {
    const payment = this.#known(ppref);
    if (payment.entry.status !== 'pending') {
      throw notAllowed(payment, 'Only a pending payment can clear or bounce');
    }
    const isHold = payment.entry.type === 'authorization' || payment.entry.type === 'order';
    this.ledger.setStatus(payment, isHold && status === 'completed' ? 'open' : status);
    updateHolds(payment);
    return { ...payment.entry };
  }

  /** Takes all that remains, unless an amount is given. */
  takeBack(type: 'refund' | 'reversal', ppref: string, amount?: string): LedgerEntry {
    const payment = this.#known(ppref);
    const { currency } = payment.entry;
    if (!['sale', 'capture'].includes(payment.entry.type) || payment.entry.status !== 'completed') {
      throw notAllowed(payment, `Only a completed payment can have a ${type}`);
    }
    const remaining = unrefundedOf(payment);
    const taken = amount === undefined ? remaining : readPositive(amount, currency);
    if (remaining === 0n || taken > remaining) {
      const rest = `${writeAmount(remaining, currency)} ${currency}`;
      throw new ControlError('not_allowed', `This payment has ${rest} left to take back.`);
    }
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
