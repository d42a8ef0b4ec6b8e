import { sql } from 'kysely';
import type { Database, DeliveryRow, EventRow, Queries } from './schema.js';
import type { Scope } from './scope.js';

export type ClaimedDelivery = EventRow & { attempts: number; started_at: number };

interface EventQuery {
  id?: string;
  type?: string;
  recordId?: string;
  delivery?: 'pending' | 'failed';
  before?: string;
  limit: number;
}

export type DeliveryResult = Pick<DeliveryRow, 'status' | 'due_at' | 'last_error'>;

/** People read what these deliver, and cannot ignore a repeat as a program can. */
export const MAIL_RECEIVERS = ['merchant_mail', 'buyer_mail'] as const;

/**
 * Queues an event for every receiver that the database knows, not only this process's: an event
 * caused by a command must still reach the application's callback.
 */
async function queueEvent(transaction: Queries, eventId: string): Promise<void> {
  // SQLite cannot parse an upsert from a select that has no `where`.
  await sql`
    insert into payflow_deliveries (event_id, receiver, status, attempts, due_at)
    select ${eventId}, name, 'pending', 0, 0 from payflow_receivers where true
    on conflict (event_id, receiver) do update set status = 'pending', due_at = 0, started_at = null
    where payflow_deliveries.status <> 'delivered'
      or payflow_deliveries.receiver not in (${sql.join(MAIL_RECEIVERS.map((name) => sql.lit(name)))})
  `.execute(transaction);
}

export async function insertEvents(transaction: Queries, events: EventRow[]): Promise<void> {
  for (const event of events) {
    await transaction.insertInto('payflow_events').values(event).execute();
    await queueEvent(transaction, event.id);
  }
}

export class EventStore {
  readonly #database: Database;

  constructor(
    database: Database,
    readonly scope: Scope,
  ) {
    this.#database = database;
  }

  async addReceiver(name: string): Promise<void> {
    // Read first, so that a start need not wait for another process's write lock.
    const known = await this.#database.queries
      .selectFrom('payflow_receivers')
      .select('name')
      .execute();
    if (known.some((receiver) => receiver.name === name)) return;
    await this.#database.write((transaction) =>
      transaction
        .insertInto('payflow_receivers')
        .values({ name })
        .onConflict((conflict) => conflict.doNothing())
        .execute(),
    );
  }

  /** Newest first. */
  async list(filter: EventQuery): Promise<(EventRow & { deliveries: DeliveryRow[] })[]> {
    const { queries } = this.#database;
    let query = queries.selectFrom('payflow_events').selectAll();
    if (filter.id) query = query.where('id', '=', filter.id);
    if (filter.type) query = query.where('type', '=', filter.type);
    if (filter.recordId) query = query.where('record_id', '=', filter.recordId);
    if (filter.before) query = query.where('id', '<', filter.before);
    if (filter.delivery) {
      const open = queries
        .selectFrom('payflow_deliveries')
        .select('event_id')
        .where('status', '<>', sql.lit('delivered'));
      query = query.where('id', 'in', open.where('status', '=', filter.delivery));
    }
    const events = await query.orderBy('id', 'desc').limit(filter.limit).execute();
    if (events.length === 0) return [];
    const deliveries = await queries
      .selectFrom('payflow_deliveries')
      .selectAll()
      .where(
        'event_id',
        'in',
        events.map(({ id }) => id),
      )
      .orderBy('receiver')
      .execute();
    return events.map((event) => ({
      ...this.scope.completeEvent(event),
      deliveries: deliveries.filter((row) => row.event_id === event.id),
    }));
  }

  /** The bodies of one record's events of these types. */
  async bodiesOf(recordId: string, types: string[]): Promise<string[]> {
    const rows = await this.#database.queries
      .selectFrom('payflow_events')
      .select('body')
      .where('record_id', '=', recordId)
      .where('type', 'in', types)
      .execute();
    return rows.map(({ body }) => body);
  }

  /** Starts a new round of attempts for every receiver, those added since included. Sent mail stays sent. */
  async requeue(eventId: string): Promise<void> {
    await this.#database.write((transaction) => queueEvent(transaction, eventId));
  }

  /** Leases up to `limit` of this environment's due deliveries. Of two instances that ask at once, one gets each. */
  async claim(
    receiver: string,
    now: number,
    until: number,
    limit: number,
  ): Promise<ClaimedDelivery[]> {
    const due = await this.#database.queries
      .selectFrom('payflow_deliveries')
      .innerJoin('payflow_events', 'id', 'event_id')
      .selectAll('payflow_events')
      .where('receiver', '=', receiver)
      .where('due_at', '<=', now)
      .where(this.scope.isOurs)
      .orderBy('due_at')
      .limit(limit)
      .execute();
    if (due.length === 0) return [];
    const leased = await this.#database.write((transaction) =>
      transaction
        .updateTable('payflow_deliveries')
        .set({
          status: 'pending',
          due_at: until,
          attempts: sql`attempts + 1`,
          started_at: sql`coalesce(started_at, ${now})`,
        })
        .where('receiver', '=', receiver)
        .where(
          'event_id',
          'in',
          due.map((event) => event.id),
        )
        // The sum keeps SQLite off the index of due times, where it would walk the whole backlog.
        .where(sql`due_at + 0`, '<=', now)
        .returning(['event_id', 'attempts', 'started_at'])
        .execute(),
    );
    return due.flatMap((event) => {
      const lease = leased.find((row) => row.event_id === event.id);
      return lease
        ? [
            {
              ...this.scope.completeEvent(event),
              attempts: lease.attempts,
              started_at: lease.started_at ?? now,
            },
          ]
        : [];
    });
  }

  /** Forgets a delivery for which its receiver has no use. */
  async drop(receiver: string, eventId: string): Promise<void> {
    await this.#database.write((transaction) =>
      transaction
        .deleteFrom('payflow_deliveries')
        .where('event_id', '=', eventId)
        .where('receiver', '=', receiver)
        .where('status', '=', 'pending')
        .execute(),
    );
  }

  /** Changes deliveries that are still pending: renews their leases, or records how an attempt went. */
  async update(
    receiver: string,
    eventIds: string[],
    change: Partial<DeliveryResult>,
  ): Promise<void> {
    await this.#database.write((transaction) =>
      transaction
        .updateTable('payflow_deliveries')
        .set(change)
        .where('event_id', 'in', eventIds)
        .where('receiver', '=', receiver)
        .where('status', '=', 'pending')
        .execute(),
    );
  }
}
