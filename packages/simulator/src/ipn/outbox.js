import { Agent, request } from 'undici';
import { ControlError } from '../control-error.js';
import { writeForm } from './form.js';
import { describeTransaction } from './message.js';
const MAX_RESENDS = 16;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 5 * 60 * 1000;
const TIMEOUT_MS = 30_000;
const FLUSHED_AT_ONCE = 8;
/** Every IPN that the simulator has made, and its delivery. */
export class Outbox {
    behaviour;
    #messages = new Map();
    #forms = new Set();
    #timers = new Set();
    #agent = new Agent({ headersTimeout: TIMEOUT_MS, bodyTimeout: TIMEOUT_MS });
    #closed = false;
    constructor(behaviour) {
        this.behaviour = behaviour;
    }
    announce(transaction) {
        // A void is told as a change to its authorization.
        if (transaction.entry.type === 'void')
            return;
        this.notify(describeTransaction(transaction, this.behaviour.receiver), transaction.notifyUrl);
    }
    notify(fields, url = this.behaviour.notifyUrl) {
        if (url)
            this.#deliver(this.#make(url, fields), 0);
    }
    /** Sends once. The same fields always give the same bytes, so a listed message is repeated. */
    async send(url, fields) {
        const message = this.#make(url, fields);
        try {
            return await this.#post(message);
        }
        catch (error) {
            throw new ControlError('no_answer', `The IPN listener did not answer. ${String(error)}`);
        }
    }
    async flush() {
        const shared = this.#undelivered().values();
        const work = async () => {
            for (const message of shared) {
                await message.attempt;
                if (!message.delivered)
                    await this.#tryPost(message);
            }
        };
        await Promise.all(Array.from({ length: FLUSHED_AT_ONCE }, work));
        return this.#undelivered().length;
    }
    hasMade(form) {
        return this.#forms.has(form);
    }
    /** For a form whose bytes the host application's parser has used up: its plain values must match. */
    hasMadeLike(parsed) {
        return [...this.#messages.values()].some(({ fields }) => Object.entries(fields).every(([name, value]) => parsed[name] === value || /\P{ASCII}/u.test(value)));
    }
    list() {
        return Array.from(this.#messages.values(), ({ fields, form, url, delivered }) => ({
            fields: { ...fields },
            body: new TextEncoder().encode(form),
            url,
            delivered,
        }));
    }
    async close() {
        if (this.#closed)
            return;
        this.#closed = true;
        for (const timer of this.#timers)
            clearTimeout(timer);
        await this.#agent.destroy();
    }
    #make(url, given) {
        const fields = { ...given, charset: given.charset ?? 'windows-1252' };
        const form = writeForm(fields);
        const key = `${form} ${url}`;
        const message = this.#messages.get(key) ?? { url, fields, form, delivered: false };
        this.#messages.set(key, message);
        this.#forms.add(form);
        return message;
    }
    #undelivered() {
        return [...this.#messages.values()].filter(({ delivered }) => !delivered);
    }
    #deliver(message, resends) {
        if (message.delivered || !this.behaviour.sendIpns)
            return;
        message.attempt = this.#tryPost(message).then(() => {
            if (message.delivered || this.#closed || resends === MAX_RESENDS)
                return;
            const waitMs = Math.min(FIRST_WAIT_MS * 2 ** resends, LONGEST_WAIT_MS);
            const timer = setTimeout(() => {
                this.#timers.delete(timer);
                this.#deliver(message, resends + 1);
            }, waitMs);
            this.#timers.add(timer.unref());
        });
    }
    /** A listener that is down only leaves the message undelivered. */
    async #tryPost(message) {
        await Promise.allSettled([this.#post(message)]);
    }
    /** Unlike `fetch`, `request` follows no redirect. */
    async #post(message) {
        const { statusCode, body } = await request(message.url, {
            dispatcher: this.#agent,
            method: 'POST',
            headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
            body: message.form,
            // A kept connection could be stale after the listener restarts.
            reset: true,
        });
        if (statusCode === 200)
            message.delivered = true;
        await body.dump();
        return statusCode;
    }
}
