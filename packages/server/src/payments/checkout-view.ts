import { z } from 'zod';
import { formatAmount, type Currency } from '../money.js';
import { INTENTS, addressSchema, currencySchema, totalOf } from '../orders/order.js';
import { PRICE_SOURCES } from '../orders/pricing.js';
import { isoTime } from '../time.js';
import { attentionOf, attentionSchema } from './attention.js';
import { capturedOf, refundedOf } from './balances.js';
import type { Checkout } from './checkout.js';
import { FAILURE_CODES, FAILURE_MESSAGES, type FailureCode } from './failures.js';
import { EVIDENCE, OPERATION_STATUSES, OPERATION_TYPES, type Operation } from './operation.js';
import { CHECKOUT_STATUSES } from './transitions.js';

const text = z.string().optional();
const money = z.string().describe('A decimal string, like "12.50"');

export const operationRecordSchema = z.object({
  id: z.string(),
  type: z.enum(OPERATION_TYPES),
  status: z.enum(OPERATION_STATUSES),
  amount: money,
  createdAt: z.iso.datetime(),
  parentId: text.describe('The operation that this one acts on'),
  final: z.boolean().optional(),
  note: text,
  pnref: text.describe("Payflow's id, as in PayPal Manager"),
  ppref: text.describe("PayPal's id, as in the PayPal account"),
  requestId: text,
  customerReference: text.describe('Finds the call in PayPal Manager when it has no PNREF'),
  correlationId: text.describe("What PayPal's support asks for"),
  pendingReason: text,
  fee: money.optional(),
  settledBy: z.enum(EVIDENCE).optional(),
  resolution: text.describe('The note of the person who resolved it'),
  failure: z.enum(FAILURE_CODES).optional(),
  gateway: z
    .object({ result: z.int().optional(), paypalCode: z.int().optional(), message: z.string() })
    .optional()
    .describe("The gateway's own words. Not for the buyer"),
});

export const buyerSchema = z.object({
  id: text,
  email: text,
  firstName: text,
  lastName: text,
  business: text,
  phone: text,
  country: text,
  verified: z.boolean().optional(),
});

export const checkoutRecordSchema = z.object({
  id: z.string(),
  version: z.int().describe('Rises with each change, so it tells which of two events is newer'),
  status: z.enum(CHECKOUT_STATUSES),
  intent: z.enum(INTENTS),
  amount: money,
  currency: currencySchema,
  capturedAmount: money,
  refundedAmount: money,
  reference: text,
  pricedBy: z.enum(PRICE_SOURCES),
  description: text,
  invoiceNumber: z.string(),
  items: z.array(
    z.object({
      sku: text,
      name: z.string(),
      description: text,
      unitPrice: money,
      quantity: z.int(),
    }),
  ),
  shipping: money,
  tax: money,
  handling: money,
  insurance: money,
  discount: money,
  metadata: z.record(z.string(), z.unknown()).optional(),
  buyer: buyerSchema.optional(),
  shippingAddress: addressSchema.partial().optional(),
  error: z.object({ code: z.enum(FAILURE_CODES), message: z.string() }).optional(),
  attention: z.array(attentionSchema),
  operations: z.array(operationRecordSchema),
  createdAt: z.iso.datetime(),
  updatedAt: z.iso.datetime(),
});

/** A checkout as the merchant sees it. */
export type CheckoutRecord = z.infer<typeof checkoutRecordSchema>;
export type OperationRecord = z.infer<typeof operationRecordSchema>;

export function viewOperation(operation: Operation, currency: Currency): OperationRecord {
  const { call, sends, mayHaveRunTwice, dueAt, attention, agreementId, ...shown } = operation;
  return {
    ...shown,
    amount: formatAmount(operation.amount, currency),
    createdAt: isoTime(operation.createdAt),
  };
}

export function viewFailure({
  failure,
}: Checkout): { code: FailureCode; message: string } | undefined {
  return (
    failure && { code: failure.code, message: failure.message ?? FAILURE_MESSAGES[failure.code] }
  );
}

export function viewCheckout(checkout: Checkout): CheckoutRecord {
  const { order } = checkout;
  const format = (minor: number): string => formatAmount(minor, order.currency);
  return {
    id: checkout.id,
    version: checkout.version,
    status: checkout.status,
    intent: checkout.intent,
    amount: format(totalOf(order)),
    currency: order.currency,
    capturedAmount: format(capturedOf(checkout)),
    refundedAmount: format(refundedOf(checkout)),
    reference: order.reference,
    pricedBy: checkout.pricedBy,
    description: order.description,
    invoiceNumber: checkout.invoiceNumber,
    items: order.items.map((line) => ({ ...line, unitPrice: format(line.unitPrice) })),
    shipping: format(order.shipping),
    tax: format(order.tax),
    handling: format(order.handling),
    insurance: format(order.insurance),
    discount: format(order.discount),
    metadata: order.metadata,
    buyer: checkout.buyer,
    shippingAddress: checkout.shippingAddress,
    error: viewFailure(checkout),
    attention: attentionOf(checkout),
    operations: checkout.operations.map((operation) => viewOperation(operation, order.currency)),
    createdAt: isoTime(checkout.createdAt),
    updatedAt: isoTime(checkout.updatedAt),
  };
}
