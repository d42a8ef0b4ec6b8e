import { z } from 'zod';
import type { RawNotification } from '../gateway.js';
import type { Notification, PaymentNotification } from '../notifications.js';
import type { TransactionKind } from '../payment-state.js';
import type { RestApi } from './api.js';
import { parseOrNothing } from './connection.js';
import { problemOf } from './problems.js';
import { readTransaction } from './read-payment.js';
import { disputeSchema, resourceIn, transactionSchema } from './resources.js';
import { parentOf } from './transactions.js';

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
  [/^PAYMENT\.(CAPTURE\.(REFUNDED|REVERSED)$|REFUND\.)/, 'refund'],
  [/^PAYMENT\.CAPTURE\./, 'capture'],
  [/^PAYMENT\.AUTHORIZATION\./, 'authorization'],
];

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

const resourceSchema = transactionSchema.pick({ id: true, custom_id: true, links: true });

type Pointer = PaymentNotification & { captureId?: string };

function pointersOf({ event_type: type, resource }: WebhookEvent): Pointer[] | string {
  if (type.startsWith('CUSTOMER.DISPUTE.')) {
    const dispute = disputeSchema.safeParse(resource).data;
    // One case can cover several payments.
    const pointers = dispute?.disputed_transactions.map(
      ({ seller_transaction_id: captureId, custom }): Pointer => ({
        about: 'payment',
        pprefs: [captureId],
        checkoutId: custom,
        disputeId: dispute.dispute_id,
        captureId,
      }),
    );
    return pointers ?? 'it names no disputed payment';
  }
  // An approval pays nothing, and what an order's payments do has events of its own.
  if (type.startsWith('CHECKOUT.ORDER.')) return [];
  const kind = RESOURCES.find(([pattern]) => pattern.test(type))?.[1];
  if (!kind) return 'it is not about a payment';
  const transaction = resourceSchema.safeParse(resource).data;
  if (!transaction) return 'it names no transaction';
  const { id: ppref, custom_id: checkoutId } = transaction;
  const parent = parentOf(transaction);
  return [
    {
      about: 'payment',
      pprefs: parent ? [ppref, parent] : [ppref],
      checkoutId,
      transaction: { kind, ppref },
      isReversal: type === 'PAYMENT.CAPTURE.REVERSED',
      captureId: kind === 'refund' ? parent : undefined,
    },
  ];
}

/**
 * Says which payments an event is about, and takes nothing else from it: a signature covers only a
 * checksum of the body. Throws if PayPal cannot be asked just now.
 */
export async function notificationsOf(api: RestApi, event: WebhookEvent): Promise<Notification[]> {
  const pointers = pointersOf(event);
  if (typeof pointers === 'string') return [{ about: 'nothing_of_ours', cause: pointers }];
  const notifications: Notification[] = [];
  for (const { captureId: ppref, ...pointer } of pointers) {
    // The record may lack the capture's id, but the capture names its checkout.
    if (ppref && !pointer.checkoutId)
      pointer.checkoutId = (await readTransaction(api, { kind: 'capture', ppref }, {}))?.custom_id;
    notifications.push(pointer);
  }
  return notifications;
}
