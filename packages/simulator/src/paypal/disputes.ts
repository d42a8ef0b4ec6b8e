import type { Transaction } from './ledger.js';

export interface Dispute {
  caseId: string;
  payment: Transaction;
  /** In hundredths. */
  amount: bigint;
  at: number;
  /** Absent while the case is open. */
  winner?: 'merchant' | 'buyer';
}
