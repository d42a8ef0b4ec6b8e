import { present } from '../fields.js';
import { writeAmount } from './amounts.js';
import type { Buyer } from './approval.js';
import { newPnref, newPpref } from './ids.js';
import type { Intent, Ledger, LedgerEntry, Transaction } from './ledger.js';
import type { Order } from './order.js';

interface Payment {
  gateway?: 'rest';
  type: Intent;
  order: Pick<Order, 'total' | 'currency'> & Partial<Pick<Order, 'lines'>>;
  buyer: Buyer;
  byEcheck?: boolean;
  underReview?: boolean;
  /** Records a payment that failed at once. */
  declined?: boolean;
  notifyUrl?: string;
  references: Pick<
    LedgerEntry,
    'token' | 'baid' | 'profileId' | 'custom' | 'invoiceNumber' | 'requestId'
  >;
}

/** Records the first transaction of a purchase: from Do, a charge or a profile. */
export function takePayment(
  ledger: Ledger,
  { gateway, type, order, buyer, byEcheck, underReview, declined, notifyUrl, references }: Payment,
): Transaction {
  const usualStatus = type === 'sale' ? 'completed' : 'open';
  const status = byEcheck || underReview ? 'pending' : usualStatus;
  const entry: LedgerEntry = {
    type,
    status: declined ? 'failed' : status,
    amount: writeAmount(order.total, order.currency),
    currency: order.currency,
    ...(!gateway && { pnref: newPnref() }),
    ppref: newPpref(),
    ...present(references),
    ...(underReview && { reviewed: true }),
  };
  const paymentType = byEcheck ? 'echeck' : 'instant';
  return ledger.record({
    entry,
    buyer,
    paymentType,
    notifyUrl,
    gateway,
    lineCount: order.lines?.length,
  });
}
