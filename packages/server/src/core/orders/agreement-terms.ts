import { z } from 'zod';
import { PayflowCheckoutError } from '../errors.js';
import type { Currency } from '../money.js';
import { readPositiveAmount } from './amounts.js';
import { scheduleSchema, type Schedule } from './schedule.js';

export const BILLING_TYPES = [
  'MerchantInitiatedBilling',
  'RecurringBilling',
  'RecurringPayments',
] as const;

export type BillingType = (typeof BILLING_TYPES)[number];

const descriptionRule = 'must say what the buyer agrees to';

/** PayPal shows 127 bytes. A buyer must not agree to words that were cut off. */
export const agreementDescription = z
  .string(descriptionRule)
  .trim()
  .min(1, descriptionRule)
  .refine((text) => Buffer.byteLength(text) <= 127, 'must be at most 127 bytes');

export const agreementCustom = z.string().min(1).max(255);

export const agreementSchema = z.strictObject({
  description: agreementDescription,
  type: z.enum(BILLING_TYPES, `must be one of: ${BILLING_TYPES.join(', ')}`).optional(),
  custom: agreementCustom
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters')
    .optional(),
  schedule: scheduleSchema.optional(),
});

/** The billing agreement that an order asks for. */
export interface AgreementTerms {
  description: string;
  type: BillingType;
  custom?: string;
  schedule?: Schedule;
}

export function readAgreement(
  { schedule, ...terms }: z.output<typeof agreementSchema>,
  currency: Currency,
): AgreementTerms {
  const type = terms.type ?? (schedule ? 'RecurringBilling' : 'MerchantInitiatedBilling');
  if (type === 'RecurringPayments' && !schedule) {
    throw new PayflowCheckoutError(
      'invalid_order',
      'RecurringPayments needs a schedule, with a period',
    );
  }
  if (type === 'MerchantInitiatedBilling' && schedule) {
    throw new PayflowCheckoutError(
      'invalid_order',
      'MerchantInitiatedBilling takes no schedule: you make each charge',
    );
  }
  return {
    ...terms,
    type,
    schedule: schedule && {
      ...schedule,
      amount: readPositiveAmount("the schedule's amount", schedule.amount, currency),
    },
  };
}
