import { z } from 'zod';
import { FAILURE_CODES } from '../gateway/failures.js';
import { ENVIRONMENTS, GATEWAYS } from '../merchant-account.js';
import { formatAmount, type Currency } from '../money.js';
import { isoTime } from '../time.js';
import { attentionOf, attentionSchema } from './attention.js';
import {
  OPERATION_STATUSES,
  OPERATION_TYPES,
  SOURCES,
  isSettled,
  type Operation,
} from './operation.js';
import type { StoredRecord } from './record.js';

export const text = z.string().optional();
export const money = z.string().describe('A decimal string, like "12.50"');

export const operationRecordSchema = z.object({
  id: z.string(),
  type: z.enum(OPERATION_TYPES),
  status: z.enum(OPERATION_STATUSES),
  amount: money,
  createdAt: z.iso.datetime(),
  failedAt: z.iso.datetime().optional().describe('When we heard that it bounced or was undone'),
  parentId: text.describe('The operation that this one acts on'),
  final: z.boolean().optional(),
  note: text,
  pnref: text.describe("Payflow's id, as in PayPal Manager"),
  ppref: text.describe("PayPal's id, as in the PayPal account"),
  requestId: text,
  customerReference: text.describe('Finds the call in PayPal Manager when it has no PNREF'),
  correlationId: text.describe("What PayPal's support asks for"),
  pendingReason: text,
  resending: z
    .literal(true)
    .optional()
    .describe('The call is still being sent again, so it cannot be resolved as failed'),
  nextAttemptAt: z.iso
    .datetime()
    .optional()
    .describe('When the server next sends it, or asks about it'),
  fee: money.optional().describe('What PayPal kept. Negative where it gave a fee back'),
  settledBy: z.enum(SOURCES).optional(),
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

/** What every kind of record shows. */
export const recordShape = {
  id: z.string(),
  gateway: z.enum(GATEWAYS).describe('The gateway that made the record'),
  env: z.enum(ENVIRONMENTS).describe('Only `live` is real money'),
  version: z.int().describe('Rises with each change, so it tells which of two events is newer'),
  attention: z.array(attentionSchema),
  operations: z.array(operationRecordSchema),
  createdAt: z.iso.datetime(),
  updatedAt: z.iso.datetime(),
};

export const failureSchema = z.object({ code: z.enum(FAILURE_CODES), message: z.string() });

export type OperationRecord = z.infer<typeof operationRecordSchema>;

function viewOperation(operation: Operation, currency: Currency): OperationRecord {
  const {
    call,
    sends,
    mayHaveRunTwice,
    dueAt,
    attention,
    agreementId,
    profileId,
    idempotency,
    changes,
    failedAt,
    ...shown
  } = operation;
  return {
    ...shown,
    amount: formatAmount(operation.amount, currency),
    createdAt: isoTime(operation.createdAt),
    ...(failedAt !== undefined && { failedAt: isoTime(failedAt) }),
    ...(!isSettled(operation) && {
      resending: call || operation.status === 'processing' ? true : undefined,
      nextAttemptAt: dueAt === undefined ? undefined : isoTime(dueAt),
    }),
  };
}

export function viewRecord(
  record: StoredRecord,
  currency: Currency,
): z.infer<z.ZodObject<typeof recordShape>> {
  return {
    id: record.id,
    gateway: record.origin.gateway,
    env: record.origin.env,
    version: record.version,
    attention: attentionOf(record),
    operations: record.operations.map((operation) => viewOperation(operation, currency)),
    createdAt: isoTime(record.createdAt),
    updatedAt: isoTime(record.updatedAt),
  };
}
