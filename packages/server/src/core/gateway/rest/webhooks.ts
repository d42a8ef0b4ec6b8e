import { z } from 'zod';
import { isId } from '../../ids.js';
import type { RawNotification } from '../gateway.js';
import type { Notification, TransactionNotification, TransactionStatus } from '../notifications.js';
import type { RestApi } from './api.js';
import { parseOrNothing } from './connection.js';
import { problemOf } from './problems.js';
import {
  disputeSchema,
  resourceIn,
  transactionPath,
  transactionSchema,
  type Transaction,
  type TransactionKind,
} from './resources.js';
import { newsOf } from './transactions.js';

/** What `doctor --register` subscribes to. */
export const WEBHOOK_EVENTS = [
  'PAYMENT.AUTHORIZATION.CREATED',
  'PAYMENT.AUTHORIZATION.VOIDED',
  'PAYMENT.CAPTURE.COMPLETED',
  'PAYMENT.CAPTURE.PENDING',
  'PAYMENT.CAPTURE.DECLINED',
  'PAYMENT.CAPTURE.DENIED',
  'PAYMENT.CAPTURE.REFUNDED',
  'PAYMENT.CAPTURE.REVERSED',
  'PAYMENT.REFUND.PENDING',
  'PAYMENT.REFUND.FAILED',
  'CUSTOMER.DISPUTE.CREATED',
  'CUSTOMER.DISPUTE.RESOLVED',
];

/** The first match says what an event's resource is. A capture's refund or reversal carries a refund. */
const RESOURCES: [eventType: RegExp, kind: TransactionKind][] = [
  [/^PAYMENT\.(CAPTURE\.(REFUNDED|REVERSED)$|REFUND\.)/, 'refunds'],
  [/^PAYMENT\.CAPTURE\./, 'captures'],
  [/^PAYMENT\.AUTHORIZATION\./, 'authorizations'],
];

/** The outcomes of a dispute after which the merchant keeps the money. */
const WON = ['RESOLVED_SELLER_FAVOUR', 'CANCELED_BY_BUYER', 'DENIED'];

const SIGNATURE_FIELDS = [
  'auth_algo',
  'cert_url',
  'transmission_id',
  'transmission_sig',
  'transmission_time',
];

const eventSchema = z.object({ event_type: z.string(), resource: z.looseObject({}) });
const verificationSchema = z.object({ verification_status: z.enum(['SUCCESS', 'FAILURE']) });

type WebhookEvent = z.infer<typeof eventSchema>;

/** The event, if PayPal confirms that it sent it to our webhook. Throws if PayPal says neither yes nor no. */
export async function verifiedEvent(
  api: RestApi,
  webhookId: string,
  { body, headers }: RawNotification,
): Promise<WebhookEvent | undefined> {
  const text = Buffer.from(body).toString();
  // Only a whole JSON value can be spliced in without adding fields of its own.
  const event = eventSchema.safeParse(parseOrNothing(text)).data;
  const signature = SIGNATURE_FIELDS.map((name) => [
    name,
    headers[`paypal-${name.replace('_', '-')}`],
  ]);
  if (!event || signature.some(([, value]) => typeof value !== 'string')) return undefined;
  // The signature covers the very bytes that PayPal sent.
  const envelope = JSON.stringify({ ...Object.fromEntries(signature), webhook_id: webhookId });
  const answer = await api.call(
    {
      name: 'verify',
      method: 'POST',
      path: '/v1/notifications/verify-webhook-signature',
      body: `${envelope.slice(0, -1)},"webhook_event":${text}}`,
    },
    {},
  );
  const status = resourceIn(answer, verificationSchema)?.verification_status;
  if (status) return status === 'SUCCESS' ? event : undefined;
  if (answer.status === 400) return undefined;
  throw new Error(problemOf(answer).message);
}

const setAside = (cause: string): Notification[] => [{ about: 'nothing_of_ours', cause }];

function newsOfDispute(
  dispute: z.infer<typeof disputeSchema>,
  isRead: boolean,
): TransactionNotification[] {
  const {
    dispute_id: id,
    status,
    reason,
    dispute_life_cycle_stage: stage,
    dispute_outcome: outcome,
  } = dispute;
  const ending = WON.includes(outcome?.outcome_code ?? '') ? 'canceled_reversal' : 'dispute_closed';
  const statuses: TransactionStatus[] = status === 'RESOLVED' ? ['disputed', ending] : ['disputed'];
  return dispute.disputed_transactions.flatMap(({ seller_transaction_id: ppref }) =>
    (isRead ? statuses : ['other' as const]).map((each) => ({
      about: 'transaction',
      status: each,
      ppref,
      parents: [],
      dispute: { id, type: stage?.toLowerCase(), reason: reason?.toLowerCase() },
      receiver: 'ours',
      summary: isRead ? `dispute ${id}` : `dispute ${id}, which the app has no permission to read`,
      fingerprint: `${id} ${each} ${status ?? ''}`,
    })),
  );
}

async function readDispute(api: RestApi, { resource }: WebhookEvent): Promise<Notification[]> {
  const claimed = disputeSchema.safeParse(resource).data;
  if (!claimed) return setAside('it names no disputed payment');
  const answer = await api.read('dispute', `/v1/customer/disputes/${claimed.dispute_id}`, {});
  const dispute = resourceIn(answer, disputeSchema);
  // A dispute that cannot be read is still worth a person's look.
  if (dispute || answer.status === 403)
    return newsOfDispute(dispute ?? claimed, dispute !== undefined);
  throw new Error(problemOf(answer).message);
}

async function readTransaction(
  api: RestApi,
  kind: TransactionKind,
  id: string,
): Promise<Transaction> {
  const answer = await api.read('inquiry', transactionPath(kind, id), {});
  const transaction = resourceIn(answer, transactionSchema);
  if (!transaction) throw new Error(problemOf(answer).message);
  return transaction;
}

const isUndone = ({ status }: Transaction): boolean => status === 'CANCELLED';

/** No event names a reversal that is undone, such as the hold of a case that has ended. */
export async function newsOfRelease(
  api: RestApi,
  id: string,
): Promise<TransactionNotification | undefined> {
  const reversal = await readTransaction(api, 'refunds', id);
  return isUndone(reversal)
    ? { ...newsOf('refunds', reversal), status: 'canceled_reversal' }
    : undefined;
}

/**
 * A signature covers only a checksum of the body, so an event is no more than a reason to read the
 * resource that it names. Throws if that cannot be read just now.
 */
export async function newsOfEvent(api: RestApi, event: WebhookEvent): Promise<Notification[]> {
  const { event_type: type, resource } = event;
  if (type.startsWith('CUSTOMER.DISPUTE.')) return readDispute(api, event);
  const kind = RESOURCES.find(([pattern]) => pattern.test(type))?.[1];
  // An approval pays nothing, and what an order's payments do has events of its own.
  if (!kind) return setAside('it is not about a payment');
  if (typeof resource.id !== 'string' || !isId(resource.id))
    return setAside('it names no transaction');
  const transaction = await readTransaction(api, kind, resource.id);
  const notification = newsOf(kind, transaction);
  // One that is undone by now did happen, and its release is recorded next.
  const isReversal =
    type === 'PAYMENT.CAPTURE.REVERSED' &&
    (notification.status === 'refunded' || isUndone(transaction));
  return [isReversal ? { ...notification, status: 'reversed', fee: undefined } : notification];
}
