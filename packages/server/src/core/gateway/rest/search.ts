import type { Inquiry } from '../calls.js';
import type { Answer } from '../evidence.js';
import type { LogFields } from '../gateway.js';
import type { TransactionKind } from '../payment-state.js';
import type { RestApi } from './api.js';
import type { HttpAnswer } from './connection.js';
import { payerOf } from './orders.js';
import {
  orderPath,
  orderSchema,
  resourceIn,
  transactionPath,
  transactionSchema,
  transactionsOf,
  type RestOrder,
} from './resources.js';
import { evidenceIn } from './transactions.js';

/** PayPal's invoice ids hold 127 characters. */
const INVOICE_ID_LIMIT = 127;

const KINDS: Partial<Record<string, TransactionKind>> = {
  sale: 'capture',
  capture: 'capture',
  authorization: 'authorization',
  reauthorization: 'authorization',
  refund: 'refund',
};

export const kindOf = ({ type }: Inquiry): TransactionKind => KINDS[type] ?? 'authorization';

/** A capture's or a refund's own invoice id, by which it can be found in its order. */
export function invoiceIdOf({ invoiceNumber = '', customerReference = '' }: Inquiry): string {
  return `${invoiceNumber}-${customerReference}`.slice(-INVOICE_ID_LIMIT);
}

/** `absent` means that PayPal shows no sign of the call yet. `gone` is a 404, which proves nothing. */
type Search = Answer | 'absent' | 'gone' | 'unanswered';

/** Returns the call's outcome, if the order holds the transaction that it made. */
export function evidenceInOrder(
  order: RestOrder | undefined,
  inquiry: Inquiry,
): Answer | undefined {
  const kind = kindOf(inquiry);
  const transaction = transactionsOf(order, kind).find(({ id, invoice_id: invoice }, index) => {
    if (inquiry.ppref) return id === inquiry.ppref;
    // An order is paid once, so the first transaction is the payment.
    if (!inquiry.isFollowUp) return index === 0;
    // A reauthorization has no invoice id of its own, but it is the one authorization that we do not know.
    if (inquiry.type === 'reauthorization') return index > 0 && !inquiry.knownPprefs?.includes(id);
    return invoice === invoiceIdOf(inquiry);
  });
  if (!order || !transaction) return undefined;
  const payer = inquiry.isFollowUp ? undefined : payerOf(order);
  return { ...evidenceIn(kind, transaction, inquiry), payer };
}

function missed(answer: HttpAnswer): Search {
  return answer.status === 404 ? 'gone' : 'unanswered';
}

async function searchOrder(api: RestApi, inquiry: Inquiry, logFields: LogFields): Promise<Search> {
  if (!inquiry.token) return 'absent';
  const answer = await api.read('order', orderPath(inquiry.token), logFields);
  const order = resourceIn(answer, orderSchema);
  return order ? (evidenceInOrder(order, inquiry) ?? 'absent') : missed(answer);
}

/** Reads what became of a call: from its own transaction if we know that, and else from its order. */
export async function search(
  api: RestApi,
  inquiry: Inquiry,
  logFields: LogFields,
): Promise<Search> {
  const isVoid = inquiry.type === 'void';
  const [kind, id] = [kindOf(inquiry), isVoid ? inquiry.parentPpref : inquiry.ppref];
  if (!id) return searchOrder(api, inquiry, logFields);
  const answer = await api.read('inquiry', transactionPath(kind, id), logFields);
  const transaction = resourceIn(answer, transactionSchema);
  if (!transaction) return missed(answer);
  if (isVoid) return transaction.status === 'VOIDED' ? { reported: { outcome: 'done' } } : 'absent';
  return evidenceIn(kind, transaction, inquiry);
}
