import { present } from '../fields.js';
import type { Buyer } from './approval.js';
import type { Terms } from './checkouts.js';
import { newBaid } from './ids.js';

export interface AgreementEntry {
  baid: string;
  status: 'active' | 'canceled';
  type: string;
  description?: string;
  custom?: string;
}

export interface Agreement {
  readonly entry: AgreementEntry;
  readonly buyer: Buyer;
  /** Of the call that made it. */
  pnref?: string;
  notifyUrl?: string;
}

/** The agreement that a buyer's approval makes, if Set asked for one that has a BAID. */
export function newAgreement({ billing }: Terms, buyer: Buyer): Agreement | undefined {
  if (!billing || billing.type === 'RecurringPayments') return undefined;
  const { type, description, custom } = billing;
  return {
    entry: { baid: newBaid(), status: 'active', type, ...present({ description, custom }) },
    buyer,
  };
}
