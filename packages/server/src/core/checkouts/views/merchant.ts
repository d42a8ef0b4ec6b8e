import { z } from 'zod';
import { FAILURE_MESSAGES, type FailureCode } from '../../gateway/failures.js';
import { DISPUTE_OUTCOMES } from '../../gateway/payment-state.js';
import { alertsSchema, viewAlerts } from '../../journal/alerts.js';
import {
  buyerSchema,
  failureSchema,
  money,
  recordShape,
  text,
  viewRecord,
} from '../../journal/shared-view.js';
import { formatAmount } from '../../money.js';
import { BILLING_TYPES } from '../../orders/agreement-terms.js';
import { currencySchema } from '../../orders/amounts.js';
import { optionsSchema } from '../../orders/buyer-words.js';
import { INTENTS, addressSchema, totalOf } from '../../orders/order.js';
import { PRICE_SOURCES } from '../../orders/pricing.js';
import { isoTime } from '../../time.js';
import { AGREEMENT_OUTCOMES, agreementStatusOf } from '../record/agreement-link.js';
import { alertsOf } from '../record/alerts.js';
import {
  authorizationPeriods,
  capturableOf,
  capturedOf,
  refundableOf,
  refundedOf,
  succeeded,
} from '../record/balances.js';
import type { Checkout } from '../record/checkout.js';
import { disputesOf, keyOfDispute } from '../record/disputes.js';
import { keptOf } from '../record/movements.js';
import { orderNumberOf } from '../record/order-number.js';
import { CHECKOUT_STATUSES } from '../record/transitions.js';

export const checkoutRecordSchema = z.object({
  ...recordShape,
  status: z.enum(CHECKOUT_STATUSES),
  intent: z.enum(INTENTS),
  amount: money,
  currency: currencySchema,
  capturedAmount: money,
  refundedAmount: money,
  reversedAmount: money
    .optional()
    .describe('Held for a dispute or taken back. Events from before it was added lack it'),
  keptAmount: money
    .optional()
    .describe(
      "Captured, less refunded and reversed, before PayPal's fees. Events from before it was added lack it",
    ),
  capturableAmount: money.describe(
    'What remains, less the amounts of calls whose outcome is unknown',
  ),
  refundableAmount: money.describe(
    'What remains, less the amounts of calls whose outcome is unknown',
  ),
  honorPeriodEndsAt: z.iso.datetime().optional().describe('Until then PayPal guarantees the funds'),
  authorizationEndsAt: z.iso.datetime().optional().describe('After that nothing can be captured'),
  reference: text,
  pricedBy: z.enum(PRICE_SOURCES),
  description: text,
  invoiceNumber: z.string(),
  orderNumber: text.describe(
    'The invoice number as buyers see it. Events from before it was added lack it',
  ),
  items: z.array(
    z.object({
      sku: text,
      name: z.string(),
      description: text,
      unitPrice: money,
      quantity: z.int(),
      options: optionsSchema.optional(),
    }),
  ),
  note: text.describe("The buyer's words to the shop"),
  shipping: money,
  shippingOption: z.object({ id: z.string(), label: z.string() }).optional(),
  tax: money,
  handling: money,
  insurance: money,
  discount: money,
  metadata: z.record(z.string(), z.unknown()).optional(),
  buyer: buyerSchema.optional(),
  shippingAddress: addressSchema.partial().optional(),
  agreement: z
    .object({
      type: z.enum(BILLING_TYPES),
      description: z.string(),
      status: z.enum(AGREEMENT_OUTCOMES),
    })
    .optional()
    .describe('The billing agreement that the order asked for'),
  agreementId: text.describe('The agreement that this checkout made, or was charged on'),
  profileId: text,
  disputes: z
    .array(
      z.object({
        id: z.string().describe("PayPal's id of the case"),
        status: z
          .enum(['open', 'closed'])
          .describe("Once it is closed, the checkout's status tells who has the money"),
        outcome: z.enum(DISPUTE_OUTCOMES).optional().describe('Set once it is closed'),
        type: text.describe("In PayPal's words, such as `chargeback` or `complaint`"),
        reason: text.describe("In PayPal's words, such as `non_receipt`"),
        ppref: text.describe('Of the disputed payment'),
        createdAt: z.iso.datetime().describe('When we heard of it'),
        closedAt: z.iso.datetime().optional().describe('When we heard that it had ended'),
      }),
    )
    .describe('The cases that the buyer has opened at PayPal'),
  shipped: z.object({ at: z.iso.datetime(), tracking: text }).optional(),
  digital: z.literal(true).optional().describe('Nothing in the order is shipped'),
  alerts: alertsSchema,
  error: failureSchema.optional(),
});

/** A checkout as the merchant sees it. */
export type CheckoutRecord = z.infer<typeof checkoutRecordSchema>;

export function viewFailure({
  failure,
}: Checkout): { code: FailureCode; message: string } | undefined {
  return (
    failure && { code: failure.code, message: failure.message ?? FAILURE_MESSAGES[failure.code] }
  );
}

export function viewCheckout(checkout: Checkout): CheckoutRecord {
  const { order } = checkout;
  const { honorPeriodEndsAt, authorizationEndsAt } = authorizationPeriods(checkout);
  const option = order.delivery?.options.find(({ id }) => id === order.delivery?.chosen);
  const kept = keptOf(checkout);
  const format = (minor: number): string => formatAmount(minor, order.currency);
  return {
    ...viewRecord(checkout, order.currency),
    status: checkout.status,
    intent: checkout.intent,
    amount: format(totalOf(order)),
    currency: order.currency,
    capturedAmount: format(capturedOf(checkout)),
    refundedAmount: format(refundedOf(checkout)),
    reversedAmount: format(capturedOf(checkout) - refundedOf(checkout) - kept),
    keptAmount: format(kept),
    capturableAmount: format(capturableOf(checkout)),
    refundableAmount: format(
      succeeded(checkout, 'sale', 'capture').reduce(
        (sum, payment) => sum + refundableOf(checkout, payment),
        0,
      ),
    ),
    honorPeriodEndsAt: honorPeriodEndsAt === undefined ? undefined : isoTime(honorPeriodEndsAt),
    authorizationEndsAt:
      authorizationEndsAt === undefined ? undefined : isoTime(authorizationEndsAt),
    reference: order.reference,
    pricedBy: checkout.pricedBy,
    description: order.description,
    invoiceNumber: checkout.invoiceNumber,
    orderNumber: orderNumberOf(checkout),
    items: order.items.map((line) => ({ ...line, unitPrice: format(line.unitPrice) })),
    note: order.note,
    shipping: format(order.shipping),
    shippingOption: option && { id: option.id, label: option.label },
    tax: format(order.tax),
    handling: format(order.handling),
    insurance: format(order.insurance),
    discount: format(order.discount),
    metadata: order.metadata,
    buyer: checkout.buyer,
    shippingAddress: checkout.shippingAddress,
    agreement: order.agreement && {
      type: order.agreement.type,
      description: order.agreement.description,
      status: agreementStatusOf(checkout),
    },
    agreementId: checkout.agreementId,
    profileId: checkout.profileId,
    disputes: disputesOf(checkout).map(({ isProvisional, ...dispute }) => {
      const closedAt = dispute.outcome && checkout.casesClosedAt?.[keyOfDispute(dispute)];
      return {
        ...dispute,
        createdAt: isoTime(dispute.createdAt),
        closedAt: closedAt === undefined ? undefined : isoTime(closedAt),
      };
    }),
    shipped: checkout.shipped && { ...checkout.shipped, at: isoTime(checkout.shipped.at) },
    digital: order.digital || undefined,
    alerts: viewAlerts(checkout, alertsOf(checkout), order.currency),
    error: viewFailure(checkout),
  };
}
