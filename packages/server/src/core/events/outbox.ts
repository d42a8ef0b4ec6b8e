import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Background } from '../background.js';
import type { Log } from '../log.js';
import type {
  ClaimedDelivery,
  DeliveryResult,
  EventStore,
  MAIL_RECEIVERS,
} from '../store/event-store.js';
import { DAY, HOUR, LEASE, LEASE_RENEWAL, SECOND, backOff, type Clock } from '../time.js';

/** Long enough to outlast a weekend's outage. */
const RETRY_WINDOW = 3 * DAY;

/** The longest time between two attempts, whatever a receiver asks for. */
const LONGEST_PAUSE = HOUR;

const MAX_IN_FLIGHT = 32;

interface RetryHints {
  /** The receiver wants no further attempt. */
  isGone?: boolean;
  /** How many milliseconds it wants to be left alone. */
  wait?: number;
  /** The wait is for every event, and not only for this one. */
  isBusy?: boolean;
  /** The receiver is down and the event is not at fault, so retries never stop. */
  isOutage?: boolean;
}

/** Thrown when a receiver refuses an event, with its hints on when to retry. */
export class DeliveryRefusal extends Error {
  constructor(
    message: string,
    readonly hints: RetryHints,
  ) {
    super(message);
  }
}

export interface Receiver {
  name: 'webhook' | 'callback' | (typeof MAIL_RECEIVERS)[number];
  /** Rejects unless the receiver has the event, or has no use for it. `stopping` aborts at shutdown. */
  deliver(
    event: { id: string; body: string },
    stopping: AbortSignal,
  ): Promise<'unwanted' | undefined>;
}

/** Delivers stored events to one receiver, at least once each, away from any buyer's request. */
export class Outbox {
  #inFlight = 0;
  #claiming = false;
  #mayHaveMore = false;
  #pausedUntil = 0;
  #delivered?: { ids: string[]; stored: Promise<void> };

  constructor(
    private readonly receiver: Receiver,
    private readonly store: EventStore,
    private readonly background: Background,
    private readonly log: Log,
    private readonly now: Clock,
  ) {}

  /** Starts the deliveries that are due. They carry on in the background. */
  wake(): void {
    this.#mayHaveMore = true;
    this.#fill();
  }

  #fill(): void {
    const room = MAX_IN_FLIGHT - this.#inFlight;
    if (!this.#mayHaveMore || this.#claiming || room === 0 || this.background.stopping.aborted)
      return;
    if (this.now() < this.#pausedUntil) return;
    this.#claiming = true;
    this.#mayHaveMore = false;
    void this.background.run(
      'reading the outbox',
      this.#claim(room).finally(() => {
        this.#claiming = false;
        this.#fill();
      }),
    );
  }

  async #claim(room: number): Promise<void> {
    const now = this.now();
    const claimed = await this.store.claim(this.receiver.name, now, now + LEASE, room);
    if (claimed.length === room) this.#mayHaveMore = true;
    for (const delivery of claimed) {
      this.#inFlight += 1;
      void this.background.run(
        `delivering ${delivery.id}`,
        this.#deliver(delivery).finally(() => {
          this.#inFlight -= 1;
          this.#fill();
        }),
      );
    }
  }

  async #deliver(delivery: ClaimedDelivery): Promise<void> {
    const update = (change: Partial<DeliveryResult>): Promise<void> =>
      this.store.update(this.receiver.name, [delivery.id], change);
    const renewal = setInterval(
      () => void this.background.run('renewing a lease', update({ due_at: this.now() + LEASE })),
      LEASE_RENEWAL,
    );
    const result = await this.receiver.deliver(delivery, this.background.stopping).then(
      (answer) => answer ?? ('delivered' as const),
      (error: unknown) => this.#afterFailure(delivery, error),
    );
    clearInterval(renewal);
    if (result === 'unwanted') await this.store.drop(this.receiver.name, delivery.id);
    else await (result === 'delivered' ? this.#markDelivered(delivery.id) : update(result));
  }

  /** The deliveries that end in one turn of the event loop share a statement. */
  #markDelivered(id: string): Promise<void> {
    const ids = this.#delivered?.ids ?? [];
    ids.push(id);
    this.#delivered ??= {
      ids,
      stored: nextTurn().then(() => {
        this.#delivered = undefined;
        return this.store.update(this.receiver.name, ids, {
          status: 'delivered',
          due_at: null,
          last_error: null,
        });
      }),
    };
    return this.#delivered.stored;
  }

  #afterFailure(
    { id, record_id, type, attempts, started_at }: ClaimedDelivery,
    err: unknown,
  ): DeliveryResult {
    const now = this.now();
    const fields = {
      eventId: id,
      recordId: record_id,
      type,
      receiver: this.receiver.name,
      attempts,
      err,
    };
    const cause = (err instanceof Error ? err.message : String(err))
      .replace(/\p{Cc}/gu, ' ')
      .slice(0, 200);
    const { isGone, isBusy, isOutage, wait = 0 } = err instanceof DeliveryRefusal ? err.hints : {};
    const notBefore = now + Math.min(wait, LONGEST_PAUSE);
    if (isBusy) this.#pausedUntil = Math.max(this.#pausedUntil, notBefore);
    if (isGone) {
      this.log.error(
        fields,
        this.receiver.name === 'webhook'
          ? 'the webhook is gone, so this event is not tried again. It is kept: correct PAYFLOW_WEBHOOK_URL, then run "payflow-checkout events redeliver"'
          : "the buyer's address takes no mail, so this one is not tried again",
      );
      return { status: 'failed', due_at: null, last_error: cause };
    }
    if (now - started_at >= RETRY_WINDOW && isOutage) {
      // Marked as failed so that a person sees it, but still due, so that nobody need redeliver it.
      this.log.error(fields, 'an event has been undelivered for days; it is tried every hour');
      return { status: 'failed', due_at: now + LONGEST_PAUSE, last_error: cause };
    }
    if (now - started_at >= RETRY_WINDOW) {
      this.log.error(fields, 'gave up delivering an event');
      return { status: 'failed', due_at: null, last_error: cause };
    }
    this.log.warn(fields, 'could not deliver an event; it will be tried again');
    return {
      status: 'pending',
      due_at: Math.max(backOff(started_at, now, 2 * SECOND, LONGEST_PAUSE), notBefore),
      last_error: cause,
    };
  }
}
