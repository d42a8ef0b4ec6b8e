import { z } from 'zod';
import { ID_PATTERN } from '../../ids.js';
import { parseSignedAmount, type Currency } from '../../money.js';
import type { TransactionKind } from '../payment-state.js';
import type { HttpAnswer } from './connection.js';
import { isSuccess } from './problems.js';

// PayPal adds fields and statuses at will. What we do not act on may be missing or odd.

const id = z.string().regex(ID_PATTERN);
const text = z.string().optional().catch(undefined);
const money = z.object({ currency_code: z.string(), value: z.string() });
const links = z.array(z.object({ rel: z.string(), href: z.string() })).catch([]);
const breakdown = z
  .object({ gross_amount: money.optional(), paypal_fee: money.optional() })
  .optional()
  .catch(undefined);

export type Money = z.infer<typeof money>;

/** A capture, an authorization or a refund. */
export const transactionSchema = z.object({
  id,
  status: z.string(),
  status_details: z.object({ reason: text }).optional().catch(undefined),
  amount: money.optional(),
  invoice_id: text,
  custom_id: text,
  note_to_payer: text,
  create_time: text,
  final_capture: z.boolean().optional(),
  seller_receivable_breakdown: breakdown,
  seller_payable_breakdown: breakdown,
  links,
});

export type Transaction = z.infer<typeof transactionSchema>;

const address = z.object({
  address_line_1: text,
  address_line_2: text,
  admin_area_2: text,
  admin_area_1: text,
  postal_code: text,
  country_code: text,
});

const person = z
  .object({
    payer_id: text,
    account_id: text,
    account_status: text,
    email_address: text,
    business_name: text,
    name: z.object({ given_name: text, surname: text }).optional(),
    phone: z.object({ phone_number: z.object({ national_number: text }) }).optional(),
    phone_number: z.object({ national_number: text }).optional(),
    address: address.optional(),
  })
  .optional()
  .catch(undefined);

const transactions = z.array(transactionSchema).optional();

export const orderSchema = z.object({
  id,
  status: z.string(),
  links,
  payer: person,
  payment_source: z.object({ paypal: person }).optional().catch(undefined),
  purchase_units: z
    .array(
      z.object({
        amount: money.optional(),
        shipping: z
          .object({
            name: z.object({ full_name: text }).optional(),
            address: address.optional(),
            options: z
              .array(z.object({ id: text, selected: z.boolean().optional() }))
              .optional()
              .catch(undefined),
          })
          .optional()
          .catch(undefined),
        payments: z
          .object({ authorizations: transactions, captures: transactions, refunds: transactions })
          .optional(),
      }),
    )
    .optional(),
});

export type RestOrder = z.infer<typeof orderSchema>;

export const disputeSchema = z.object({
  dispute_id: id,
  status: text,
  reason: text,
  dispute_life_cycle_stage: text,
  disputed_transactions: z.array(z.object({ seller_transaction_id: id, custom: text })),
  create_time: text,
  update_time: text,
  dispute_amount: money.optional().catch(undefined),
  dispute_outcome: z
    .object({
      outcome_code: text,
      outcome_reason: text,
      amount_refunded: money.optional().catch(undefined),
    })
    .optional()
    .catch(undefined),
});

export const orderPath = (orderId: string): string => `/v2/checkout/orders/${orderId}`;

export const transactionPath = (kind: TransactionKind, transactionId: string): string =>
  `/v2/payments/${kind}s/${transactionId}`;

/** The resource in a successful answer, if it has the shape that we expect. */
export function resourceIn<Schema extends z.ZodType>(
  answer: HttpAnswer,
  schema: Schema,
): z.output<Schema> | undefined {
  return isSuccess(answer) ? schema.safeParse(answer.body).data : undefined;
}

export function transactionsOf(order: RestOrder | undefined, kind: TransactionKind): Transaction[] {
  return order?.purchase_units?.[0]?.payments?.[`${kind}s`] ?? [];
}

/** Returns nothing for money in another currency, or that cannot be read. A reversal may be negative. */
export function minorUnitsOf(found: Money | undefined, currency: Currency): number | undefined {
  return found?.currency_code === currency
    ? parseSignedAmount(found.value.replace(/^-/, ''), currency)
    : undefined;
}

export function isAmount(found: Money | undefined, amount: number, currency: Currency): boolean {
  return minorUnitsOf(found, currency) === amount;
}

export function timeOf(isoTime = ''): number | undefined {
  return Date.parse(isoTime) || undefined;
}
