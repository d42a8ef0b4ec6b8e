import { z } from 'zod';
import { present, type Fields } from '../fields.js';
import type { RestAccount } from './account.js';
import type { Input } from './calls/call.js';

const optionalText = z.string().optional().catch(undefined);

const labelled = z.object({
  custom_id: optionalText,
  invoice_id: optionalText,
  amount: z.object({ value: optionalText }).optional().catch(undefined),
});
const requestSchema = labelled.extend({ purchase_units: z.array(labelled).optional() });

const answerSchema = z.object({
  id: optionalText,
  status: optionalText,
  error: optionalText,
  details: z.array(z.object({ issue: z.string() })).optional(),
});

/** The few fields by which a fault's rule, or a reader of the log, can tell whose call it is. */
export function summarizeRequest(
  account: RestAccount,
  { id, query, body, requestId }: Input,
): Fields {
  const request = requestSchema.safeParse(body).data;
  const own = request?.purchase_units?.[0] ?? request;
  const transaction =
    account.disputes.get(id)?.payment ?? account.ledger.find(query.disputed_transaction_id ?? id);
  const order = transaction?.gateway ? account.orderOf(transaction) : account.orders.get(id);
  return present({
    id,
    request_id: requestId,
    order_id: order?.checkout.token,
    custom: order ? order.checkout.terms.custom : own?.custom_id,
    invoice_id: own?.invoice_id,
    amount: own?.amount?.value,
  });
}

export function summarizeAnswer(answer: unknown): Fields {
  const { id, status, error, details } = answerSchema.safeParse(answer).data ?? {};
  return present({ id, status, issue: details?.[0]?.issue ?? error });
}
