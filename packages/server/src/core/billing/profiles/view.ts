import { z } from 'zod';
import { alertsSchema, viewAlerts } from '../../journal/alerts.js';
import { money, recordShape, text, viewRecord } from '../../journal/shared-view.js';
import { formatAmount } from '../../money.js';
import { BILLING_TYPES } from '../../orders/agreement-terms.js';
import { currencySchema } from '../../orders/amounts.js';
import { scheduleSchema } from '../../orders/schedule.js';
import { isoTime } from '../../time.js';
import { alertsOf } from './alerts.js';
import { PROFILE_STATUSES, type Profile } from './profile.js';

export const profileRecordSchema = z.object({
  ...recordShape,
  ...scheduleSchema.shape,
  status: z.enum(PROFILE_STATUSES),
  type: z.enum(BILLING_TYPES),
  gatewayId: text.describe('The id under which PayPal Manager shows the profile'),
  name: z.string(),
  currency: currencySchema,
  nextPayment: z.iso.date().optional(),
  payments: z.array(
    z.object({
      number: z.int(),
      status: z.enum(['succeeded', 'failed', 'unknown']),
      result: z
        .int()
        .describe("The gateway's RESULT. Where only PayPal told of the payment, 0 or 12"),
      amount: money.optional(),
      pnref: text,
      ppref: text,
      time: text.describe('As the gateway writes it, with no time zone'),
    }),
  ),
  checkedAt: z.iso
    .datetime()
    .optional()
    .describe('When the gateway last told us the state and the payments'),
  reference: text,
  checkoutId: text,
  agreementId: text,
  alerts: alertsSchema,
});

/** A recurring profile as the merchant sees it. */
export type ProfileRecord = z.infer<typeof profileRecordSchema>;

export function viewProfile(profile: Profile): ProfileRecord {
  const { status, type, gatewayId, name, currency, schedule, nextPayment, payments, checkedAt } =
    profile;
  return {
    ...viewRecord(profile, currency),
    status,
    type,
    gatewayId,
    name,
    ...schedule,
    amount: formatAmount(schedule.amount, currency),
    currency,
    nextPayment,
    payments: payments.map(
      ({ reportedAs, wasReportedFirst, willBeRetried, givenUpAt, listedAt, ...shown }) => shown,
    ),
    checkedAt: checkedAt === undefined ? undefined : isoTime(checkedAt),
    reference: profile.reference,
    checkoutId: profile.checkoutId,
    agreementId: profile.agreementId,
    alerts: viewAlerts(profile, alertsOf(profile), currency),
  };
}
