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

/** `absent` is PayPal's word that the call has not run yet. `gone` is a 404, which proves nothing. */
type Search = Answer | 'absent' | 'gone' | 'unanswered';

/** The finding on a call, if the order holds the transaction that it made. */
export function findingInOrder(
  order: RestOrder | undefined,
  question: Inquiry,
): Answer | undefined {
  const kind = kindOf(question);
  const transaction = transactionsOf(order, kind).find(({ id, invoice_id: invoice }, index) => {
    if (question.ppref) return id === question.ppref;
    // An order is paid once, so the first transaction is the payment.
    if (!question.isFollowUp) return index === 0;
    // A renewal carries no name, but it is the one authorization that we do not know.
    if (question.type === 'reauthorization')
      return index > 0 && !question.knownPprefs?.includes(id);
    return invoice === invoiceIdOf(question);
  });
  if (!order || !transaction) return undefined;
  const payer = question.isFollowUp ? undefined : payerOf(order);
  return { ...evidenceIn(kind, transaction, question), payer };
}

function missed(answer: HttpAnswer): Search {
  return answer.status === 404 ? 'gone' : 'unanswered';
}

async function searchOrder(api: RestApi, question: Inquiry, subject: LogFields): Promise<Search> {
  if (!question.token) return 'absent';
  const answer = await api.read('order', orderPath(question.token), subject);
  const order = resourceIn(answer, orderSchema);
  return order ? (findingInOrder(order, question) ?? 'absent') : missed(answer);
}

/** Reads what became of a call: from its own transaction if we know that, and else from its order. */
export async function search(api: RestApi, question: Inquiry, subject: LogFields): Promise<Search> {
  const isVoid = question.type === 'void';
  const [kind, id] = [kindOf(question), isVoid ? question.parentPpref : question.ppref];
  if (!id) return searchOrder(api, question, subject);
  const answer = await api.read('inquiry', transactionPath(kind, id), subject);
  const transaction = resourceIn(answer, transactionSchema);
  if (!transaction) return missed(answer);
  if (isVoid) return transaction.status === 'VOIDED' ? { reported: { outcome: 'done' } } : 'absent';
  return evidenceIn(kind, transaction, question);
}
