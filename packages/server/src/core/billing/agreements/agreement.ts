import { z } from 'zod';
import type { Buyer } from '../../gateway/payer.js';
import { applyEvidence } from '../../journal/evidence.js';
import { isInDoubt, lateFailures, newlySucceeded } from '../../journal/operation.js';
import type { RecordKind, StoredRecord } from '../../journal/record.js';
import { buyerSchema, recordShape, text, viewRecord } from '../../journal/shared-view.js';
import type { Currency } from '../../money.js';
import { BILLING_TYPES, type BillingType } from '../../orders/agreement-terms.js';
import { currencySchema } from '../../orders/amounts.js';

export const AGREEMENT_STATUSES = ['active', 'canceled'] as const;

/** The stored form of a billing agreement. Released databases hold it, so fields are only ever added. */
export interface Agreement extends StoredRecord {
  status: (typeof AGREEMENT_STATUSES)[number];
  baid: string;
  /** The PNREF of the call that created it, for accounts that charge by ORIGID. */
  pnref?: string;
  type: BillingType;
  description: string;
  custom?: string;
  currency: Currency;
  reference?: string;
  checkoutId: string;
  buyer?: Buyer;
}

export const agreementRecordSchema = z.object({
  ...recordShape,
  id: z.string().describe("The BAID: PayPal's id of the agreement"),
  status: z.enum(AGREEMENT_STATUSES),
  type: z.enum(BILLING_TYPES),
  description: z.string(),
  custom: text,
  currency: currencySchema.describe('Of the checkout that made it, and so of its charges'),
  reference: text,
  checkoutId: z.string(),
  buyer: buyerSchema.optional(),
});

/** A billing agreement as the merchant sees it. */
export type AgreementRecord = z.infer<typeof agreementRecordSchema>;

export function viewAgreement(agreement: Agreement): AgreementRecord {
  const { baid, status, type, description, custom, currency, reference, checkoutId, buyer } =
    agreement;
  return {
    ...viewRecord(agreement, currency),
    id: baid,
    status,
    type,
    description,
    custom,
    currency,
    reference,
    checkoutId,
    buyer,
  };
}

/** Canceled is final: PayPal revives no agreement. */
export function markCanceled(draft: Agreement): void {
  draft.status = 'canceled';
}

/** A charge or a profile, made on an agreement. */
export interface MadeOnAgreement extends StoredRecord {
  agreementId?: string;
  /** Set once the agreement has been marked canceled because a call on this record was refused. */
  hasToldAgreement?: boolean;
}

/**
 * Returns when the sweep must mark the agreement canceled: at once after a call was refused for
 * that reason, and otherwise never.
 */
export function cancellationDeadline(record: MadeOnAgreement): number {
  const foundCanceled = record.operations.some(({ failure }) => failure === 'agreement_canceled');
  return foundCanceled && !record.hasToldAgreement ? record.updatedAt : Infinity;
}

export const agreementKind: RecordKind<Agreement> = {
  name: 'agreement',
  prefix: 'agr',
  table: 'payflow_agreements',
  settle(draft, before) {
    for (const { type, changes } of newlySucceeded(before, draft)) {
      if (type === 'cancel') markCanceled(draft);
      else Object.assign(draft, changes);
    }
    if (draft.operations.some(({ failure }) => failure === 'agreement_canceled'))
      markCanceled(draft);
    if (draft.status !== 'canceled') return;
    for (const operation of draft.operations.filter(isInDoubt)) {
      if (operation.type === 'cancel')
        applyEvidence(operation, 'inquiry', { reported: { outcome: 'done' } });
    }
  },
  events(before, after) {
    if (!before) return ['created'];
    const failures = lateFailures(before, after).map(() => 'operation_failed');
    return before.status === after.status ? failures : [...failures, after.status];
  },
  view: viewAgreement,
  aliases: ({ baid, notices = [] }) => [baid, ...notices.map(({ ppref }) => ppref)],
  index: ({ reference }) => ({ reference }),
};
