import { Agent, request } from 'undici';
import { ControlError } from '../control-error.js';
import type { Fields } from '../fields.js';
import { isRunByPayPal } from '../payflow/recurring/profiles.js';
import type { Behaviour } from '../paypal/configuration.js';
import type { Transaction } from '../paypal/ledger.js';
import { writeForm } from './form.js';
import { describeTransaction } from './message.js';

const MAX_RESENDS = 16;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 5 * 60 * 1000;
const TIMEOUT_MS = 30_000;
const FLUSHED_AT_ONCE = 8;

/** An IPN, or an event for a webhook. */
export interface Ipn {
  /** An IPN's fields, or a summary of a webhook event. */
  fields: Fields;
  body: Uint8Array;
  url: string;
  /** Whether the listener has ever answered it with a 200, or an event with any 2xx. */
  delivered: boolean;
  /** Webhook events only: the signed headers that verify the body. */
  headers?: Record<string, string>;
}

interface Message extends Omit<Ipn, 'body' | 'headers'> {
  text: string;
  /** Webhook events only: returns fresh signed headers for each delivery. */
  sign?: () => Record<string, string>;
  /** The automatic attempt under way, or the last one. */
  attempt?: Promise<void>;
}

/** Every IPN and event that the simulator has made, and its delivery. */
export class Outbox {
  readonly #messages = new Map<string, Message>();
  readonly #forms = new Set<string>();
  readonly #timers = new Set<NodeJS.Timeout>();
  readonly #agent = new Agent({ headersTimeout: TIMEOUT_MS, bodyTimeout: TIMEOUT_MS });
  #closed = false;

  constructor(private readonly behaviour: Behaviour) {}

  announce(transaction: Transaction): void {
    const { type, profileId } = transaction.entry;
    // A void is reported in its authorization's IPN, and a subscriber's payment in its profile's.
    if (type === 'void' || isRunByPayPal(profileId)) return;
    this.notify(describeTransaction(transaction, this.behaviour.receiver), transaction.notifyUrl);
  }

  notify(fields: Fields, url = this.behaviour.notifyUrl): void {
    if (url) this.#deliver(this.#make(url, fields), 0);
  }

  /** `fields.event_id` tells one event from another. */
  publish(event: Required<Pick<Message, 'url' | 'fields' | 'text' | 'sign'>>): void {
    const message = { ...event, delivered: false };
    this.#messages.set(`${event.fields.event_id ?? ''} ${event.url}`, message);
    this.#deliver(message, 0);
  }

  /** Sends once. The same fields always give the same bytes, so a listed message is repeated. */
  async send(url: string, fields: Fields): Promise<number> {
    const message = fields.event_id
      ? this.#eventFor(url, fields.event_id)
      : this.#make(url, fields);
    try {
      return await this.#post(message);
    } catch (error) {
      throw new ControlError('no_answer', `The IPN listener did not answer. ${String(error)}`);
    }
  }

  async flush(): Promise<number> {
    const shared = this.#undelivered().values();
    const work = async (): Promise<void> => {
      for (const message of shared) {
        await message.attempt;
        if (!message.delivered) await this.#tryPost(message);
      }
    };
    await Promise.all(Array.from({ length: FLUSHED_AT_ONCE }, work));
    return this.#undelivered().length;
  }

  hasMade(form: string): boolean {
    return this.#forms.has(form);
  }

  /** Like `hasMade`, for a body that the host application has parsed. It compares only ASCII values. */
  hasMadeLike(parsed: Record<string, unknown>): boolean {
    return [...this.#messages.values()].some(
      ({ fields, sign }) =>
        !sign &&
        Object.entries(fields).every(
          ([name, value]) => parsed[name] === value || /\P{ASCII}/u.test(value),
        ),
    );
  }

  list(): Ipn[] {
    return Array.from(this.#messages.values(), ({ fields, text, url, delivered, sign }) => ({
      fields: { ...fields },
      body: new TextEncoder().encode(text),
      url,
      delivered,
      ...(sign && { headers: sign() }),
    }));
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    await this.#agent.destroy();
  }

  #make(url: string, given: Fields): Message {
    const fields = { ...given, charset: given.charset ?? 'windows-1252' };
    const form = writeForm(fields);
    const key = `${form} ${url}`;
    const message = this.#messages.get(key) ?? { url, fields, text: form, delivered: false };
    this.#messages.set(key, message);
    this.#forms.add(form);
    return message;
  }

  /** A known event may be sent to another address than its webhook's. */
  #eventFor(url: string, id: string): Message {
    const listed = this.#messages.get(`${id} ${url}`);
    if (listed) return listed;
    const event = [...this.#messages.values()].find(({ fields }) => fields.event_id === id);
    if (!event) throw new ControlError('unknown_id', 'No event has that event_id.');
    return { ...event, url };
  }

  #undelivered(): Message[] {
    return [...this.#messages.values()].filter(({ delivered }) => !delivered);
  }

  #deliver(message: Message, resends: number): void {
    if (message.delivered || !this.behaviour.sendIpns) return;
    message.attempt = this.#tryPost(message).then(() => {
      if (message.delivered || this.#closed || resends === MAX_RESENDS) return;
      const waitMs = Math.min(FIRST_WAIT_MS * 2 ** resends, LONGEST_WAIT_MS);
      const timer = setTimeout(() => {
        this.#timers.delete(timer);
        this.#deliver(message, resends + 1);
      }, waitMs);
      this.#timers.add(timer.unref());
    });
  }

  /** A listener that is down only leaves the message undelivered. */
  async #tryPost(message: Message): Promise<void> {
    await Promise.allSettled([this.#post(message)]);
  }

  /** Unlike `fetch`, `request` follows no redirect. */
  async #post(message: Message): Promise<number> {
    const { statusCode, body } = await request(message.url, {
      dispatcher: this.#agent,
      method: 'POST',
      headers: message.sign?.() ?? { 'Content-Type': 'application/x-www-form-urlencoded' },
      body: message.text,
      // A kept connection could be stale after the listener restarts.
      reset: true,
    });
    if (message.sign ? statusCode < 300 : statusCode === 200) message.delivered = true;
    await body.dump();
    return statusCode;
  }
}
