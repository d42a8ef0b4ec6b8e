import type { TransactionNews } from '../gateway/notifications.js';

/**
 * A verified notification from PayPal. They repeat and come in any order, so each is kept on its
 * record, and waits there until the operations give it a meaning.
 */
export interface Notice {
  status: TransactionNews['status'];
  ppref: string;
  parentPpref?: string;
  amount: number;
  pendingReason?: string;
  agreementId?: string;
  invoiceNumber?: string;
  /** How many operations the record held when it came. */
  operationsBefore?: number;
  /** Whether it named our receiver. If not, only an id that the gateway gave us ties it to us. */
  receiverChecked: boolean;
  receivedAt: number;
  state: 'waiting' | 'unmatched' | 'done';
}
