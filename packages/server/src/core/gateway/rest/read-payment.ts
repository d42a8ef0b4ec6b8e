import { z } from 'zod';
import type { Currency } from '../../money.js';
import type { LogFields } from '../gateway.js';
import type {
  DisputeOutcome,
  DisputeState,
  PaymentQuery,
  PaymentState,
  TransactionId,
} from '../payment-state.js';
import type { RestApi } from './api.js';
import type { HttpAnswer } from './connection.js';
import { problemOf } from './problems.js';
import {
  disputeSchema,
  minorUnitsOf,
  orderPath,
  orderSchema,
  resourceIn,
  timeOf,
  transactionPath,
  transactionSchema,
  transactionsOf,
  type Money,
  type Transaction,
} from './resources.js';
import { parentOf, stateOf } from './transactions.js';

const OUTCOMES: Partial<Record<string, DisputeOutcome>> = {
  RESOLVED_SELLER_FAVOUR: 'won',
  // PayPal paid the buyer itself.
  RESOLVED_WITH_PAYOUT: 'won',
  CANCELED_BY_BUYER: 'won',
  DENIED: 'won',
  RESOLVED_BUYER_FAVOUR: 'lost',
  ACCEPTED: 'lost',
};

/** The outcome reasons by which the merchant's own refund ended a case. */
const BY_REFUND = /^(SELLER_(ISSUED|AGREED)_|INQUIRY_OFFER_.*REFUND|PARTIAL_REFUND_)/;

const DISPUTES = '/v1/customer/disputes';

const disputeListSchema = z.object({
  items: z.array(disputeSchema.pick({ dispute_id: true })).default([]),
});

/** Resolves with nothing for a 404, and throws on any other failure. */
function resourceOrNothing<Schema extends z.ZodType>(
  answer: HttpAnswer,
  schema: Schema,
): z.output<Schema> | undefined {
  const resource = resourceIn(answer, schema);
  if (resource !== undefined || answer.status === 404) return resource;
  throw new Error(problemOf(answer).message);
}

export async function readTransaction(
  api: RestApi,
  { kind, ppref }: TransactionId,
  logFields: LogFields,
): Promise<Transaction | undefined> {
  const answer = await api.read('inquiry', transactionPath(kind, ppref), logFields);
  return resourceOrNothing(answer, transactionSchema);
}

async function readTransactions(
  api: RestApi,
  { token, currency, transactions: known, notification }: PaymentQuery,
  logFields: LogFields,
): Promise<Pick<PaymentState, 'isOrderListed' | 'isBehind' | 'transactions'>> {
  const order = resourceOrNothing(
    await api.read('order', orderPath(token), logFields),
    orderSchema,
  );
  const transactions = (['authorization', 'capture', 'refund'] as const).flatMap((kind) =>
    transactionsOf(order, kind).map((each) => stateOf(kind, each, currency)),
  );
  const has = (id?: string): boolean => transactions.some(({ ppref }) => ppref === id);
  const named = notification?.transaction;
  let isBehind = false;
  for (const id of named ? [...known, named] : known) {
    if (has(id.ppref)) continue;
    const found = await readTransaction(api, id, logFields);
    isBehind ||= !found && id === named;
    if (!found) continue;
    // A notification can name any transaction of the account.
    const isOfOrder = found.links.some(({ href }) => href.endsWith(orderPath(token)));
    if (id !== named || isOfOrder || has(parentOf(found)))
      transactions.push(stateOf(id.kind, found, currency));
  }
  const reversal =
    notification?.isReversal && transactions.find(({ ppref }) => ppref === named?.ppref);
  if (reversal) reversal.isReversal = true;
  return { isOrderListed: order !== undefined, isBehind, transactions };
}

/** The ids of a capture's cases, newest first. An app that has no permission to list them finds none. */
async function listDisputes(api: RestApi, ppref: string, logFields: LogFields): Promise<string[]> {
  const path = `${DISPUTES}?disputed_transaction_id=${ppref}&page_size=50`;
  const answer = await api.read('dispute', path, logFields);
  if ([400, 403].includes(answer.status)) return [];
  return resourceOrNothing(answer, disputeListSchema)?.items.map((each) => each.dispute_id) ?? [];
}

function statesOf(dispute: z.infer<typeof disputeSchema>, currency: Currency): DisputeState[] {
  const { dispute_outcome: ending, disputed_transactions: disputed } = dispute;
  const outcome = OUTCOMES[ending?.outcome_code ?? ''] ?? 'unknown';
  // The amounts of a case that covers several payments are their sum.
  const amountOf = (money?: Money): number | undefined =>
    disputed.length === 1 ? minorUnitsOf(money, currency) : undefined;
  return disputed.map(({ seller_transaction_id: ppref }) => ({
    id: dispute.dispute_id,
    ppref,
    type: dispute.dispute_life_cycle_stage?.toLowerCase(),
    reason: dispute.reason?.toLowerCase(),
    outcome: dispute.status === 'RESOLVED' ? outcome : undefined,
    amount: amountOf(dispute.dispute_amount),
    // Such a case took nothing, because the money had gone back before it.
    lostAmount:
      ending?.outcome_reason === 'PAYMENT_REVERSED_ALREADY' ? 0 : amountOf(ending?.amount_refunded),
    isRefunded: BY_REFUND.test(ending?.outcome_reason ?? '') || undefined,
    openedAt: timeOf(dispute.create_time),
    updatedAt: timeOf(dispute.update_time),
  }));
}

/** Reads an order's transactions and their disputes. Throws if PayPal cannot be asked just now. */
export async function readPayment(
  api: RestApi,
  query: PaymentQuery,
  logFields: LogFields,
): Promise<PaymentState> {
  const { notification, currency } = query;
  const shown = await readTransactions(api, query, logFields);
  const captures = shown.transactions.filter(({ kind }) => kind === 'capture');
  const ids = new Set(query.disputeIds);
  for (const { ppref, isHeld, returned } of captures) {
    // Most webhooks announce a plain payment, and are spared this call.
    const isPlain = ids.size === 0 && !isHeld && !returned;
    if (isPlain && notification && !notification.disputeId && !notification.isReversal) continue;
    for (const id of (await listDisputes(api, ppref, logFields)).reverse()) ids.add(id);
  }
  if (notification?.disputeId) ids.add(notification.disputeId);
  const state: PaymentState = { ...shown, disputes: [], forbiddenDisputeIds: [] };
  for (const id of ids) {
    const answer = await api.read('dispute', `${DISPUTES}/${id}`, logFields);
    if (answer.status === 403) {
      state.forbiddenDisputeIds.push(id);
      continue;
    }
    const dispute = resourceOrNothing(answer, disputeSchema);
    // PayPal can announce a case before it shows it. The webhook then comes again.
    if (!dispute && id === notification?.disputeId) throw new Error(`PayPal does not show ${id}`);
    for (const each of dispute ? statesOf(dispute, currency) : [])
      if (captures.some(({ ppref }) => ppref === each.ppref)) state.disputes.push(each);
  }
  return state;
}
