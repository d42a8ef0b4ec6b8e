import { z } from 'zod';
import { agreementRecordSchema } from '../billing/agreements/agreement.js';
import { profileRecordSchema } from '../billing/profiles/view.js';
import { checkoutRecordSchema } from '../checkouts/views/merchant.js';
import { PayflowCheckoutError, parseInput, quote } from '../errors.js';
import { ID_PATTERN, isId } from '../ids.js';
import { otherEnvironment } from '../merchant-account.js';
import type { EventStore } from '../store/event-store.js';
import type { DeliveryRow, EventRow } from '../store/schema.js';
import { pageOf, pageQuery, type Page } from './paging.js';

const CHECKOUT_EVENTS = [
  'checkout.paid',
  'checkout.authorized',
  'checkout.ordered',
  'checkout.agreed',
  'checkout.pending',
  'checkout.canceled',
  'checkout.expired',
  'checkout.failed',
  'checkout.voided',
  'checkout.refunded',
  'checkout.reversed',
  'checkout.disputed',
  'checkout.dispute_closed',
  'checkout.shipped',
  'checkout.authorization_expiring',
  'checkout.captured',
  'checkout.partially_refunded',
  'checkout.reversal_canceled',
  'checkout.operation_failed',
  'checkout.needs_attention',
] as const;
const AGREEMENT_EVENTS = [
  'agreement.created',
  'agreement.canceled',
  'agreement.operation_failed',
  'agreement.needs_attention',
] as const;
const PROFILE_EVENTS = [
  'profile.created',
  'profile.failed',
  'profile.canceled',
  'profile.suspended',
  'profile.expired',
  'profile.reactivated',
  'profile.payment_succeeded',
  'profile.payment_failed',
  'profile.operation_failed',
  'profile.needs_attention',
] as const;

export const EVENT_TYPES = [...CHECKOUT_EVENTS, ...AGREEMENT_EVENTS, ...PROFILE_EVENTS] as const;

type NameIn<Type, Kind extends string> = Type extends `${Kind}.${infer Name}` ? Name : never;

/** What follows the dot in the types of one kind of record. */
export type EventName<Kind extends string> = NameIn<(typeof EVENT_TYPES)[number], Kind>;

const envelope = z.object({
  id: z.string(),
  timestamp: z.iso.datetime(),
  sample: z
    .literal(true)
    .optional()
    .describe('Only on what `events trigger` sends. Fulfil nothing for it'),
});

export const eventSchema = z.discriminatedUnion('type', [
  envelope.extend({ type: z.enum(CHECKOUT_EVENTS), data: checkoutRecordSchema }),
  envelope.extend({ type: z.enum(AGREEMENT_EVENTS), data: agreementRecordSchema }),
  envelope.extend({ type: z.enum(PROFILE_EVENTS), data: profileRecordSchema }),
]);

/** Delivered at least once, and not always in order. `id` is the same each time. */
export type PayflowEvent = z.infer<typeof eventSchema>;

export const eventRecordSchema = eventSchema.and(
  z.object({
    deliveries: z.array(
      z.object({
        receiver: z
          .string()
          .describe('`webhook`, `callback` for onEvent, `merchant_mail` or `buyer_mail`'),
        status: z.enum(['pending', 'delivered', 'failed']),
        attempts: z.int(),
        lastError: z.string().optional(),
      }),
    ),
  }),
);

type EventRecord = z.infer<typeof eventRecordSchema>;

export const eventQuery = pageQuery.extend({
  type: z.enum(EVENT_TYPES).optional(),
  checkoutId: z.string().regex(ID_PATTERN, 'must be an id').optional(),
  delivery: z
    .enum(['pending', 'failed'])
    .optional()
    .describe('Only events with a delivery in this state'),
});

export interface EventsApi {
  list(query?: z.input<typeof eventQuery>): Promise<Page<EventRecord>>;
  get(id: string): Promise<EventRecord>;
  /** Sends the event again, under the same id, to every receiver. Mail that was sent is not repeated. */
  redeliver(id: string): Promise<EventRecord>;
}

function viewEvent({ body, deliveries }: EventRow & { deliveries: DeliveryRow[] }): EventRecord {
  return {
    ...(JSON.parse(body) as PayflowEvent),
    deliveries: deliveries.map(({ receiver, status, attempts, last_error }) => ({
      receiver,
      status,
      attempts,
      lastError: last_error ?? undefined,
    })),
  };
}

export function eventsApi(store: EventStore): EventsApi {
  async function get(id: string): Promise<EventRecord> {
    const [event] = isId(id) ? await store.list({ id, limit: 1 }) : [];
    if (!event) throw new PayflowCheckoutError('not_found', `There is no event ${quote(id)}`);
    return viewEvent(event);
  }
  return {
    async list(query = {}) {
      const { limit, cursor, checkoutId, ...filter } = parseInput(eventQuery, query);
      return pageOf(
        await store.list({ ...filter, recordId: checkoutId, before: cursor, limit: limit + 1 }),
        limit,
        viewEvent,
      );
    },
    get,
    async redeliver(id) {
      const { env } = (await get(id)).data;
      if (env !== store.scope.env) throw otherEnvironment(id, env, store.scope.env);
      await store.requeue(id);
      return get(id);
    },
  };
}
