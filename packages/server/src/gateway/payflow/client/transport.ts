import { setTimeout as pause } from 'node:timers/promises';
import { Client, type buildConnector } from 'undici';
import { connectorFor, describeFault } from '../../egress.js';
import { PayflowTransportError } from './errors.js';

/** The longest real answers, which carry a fraud report, are a few kilobytes. */
const MAX_ANSWER_BYTES = 1024 * 1024;

/** Short, because a buyer is waiting. Riding out a long outage is the caller's job. */
const PAUSE_MS = 200;

/** Without a reason to close, undici makes an error and its stack trace for every call. */
const FINISHED = new Error('the call is over');

interface TransportSettings {
  url: URL;
  proxyUrl?: string | undefined;
  timeoutSeconds: number;
  retries: number;
}

interface Call<T> {
  body: Uint8Array;
  requestId: string;
  /** Throws if the answer is unusable, which counts as a fault like any other. */
  read: (answer: Uint8Array, resent: boolean) => T;
}

/** Posts a body to the gateway, and again under the same request id until an answer is usable. */
export class Transport {
  readonly #settings: TransportSettings;
  readonly #connector: buildConnector.connector;
  readonly #calls = new Set<Promise<unknown>>();
  #closed = false;

  constructor(settings: TransportSettings) {
    this.#settings = settings;
    this.#connector = connectorFor(settings.proxyUrl, Math.ceil(settings.timeoutSeconds * 1000));
  }

  async send<T>(call: Call<T>): Promise<T> {
    const running = this.#sendUntilAnswered(call);
    this.#calls.add(running);
    try {
      return await running;
    } finally {
      this.#calls.delete(running);
    }
  }

  /** Lets attempts under way finish, since cutting one off would lose its outcome. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled(this.#calls);
  }

  async #sendUntilAnswered<T>(call: Call<T>): Promise<T> {
    const { retries } = this.#settings;
    let fault = 'the client is closed';
    let connections = 0;
    for (let attempt = 0; attempt <= retries && !this.#closed; attempt += 1) {
      const resent = connections > 0;
      try {
        return call.read(await this.#post(call, () => (connections += 1)), resent);
      } catch (error) {
        // Only the words are kept: an HTTP parser's error carries raw bytes from the connection.
        fault = describeFault(error);
      }
      if (attempt < retries) await pause(PAUSE_MS * (attempt + 1));
    }
    throw new PayflowTransportError(fault, { requestId: call.requestId, sent: connections > 0 });
  }

  async #post({ body, requestId }: Call<unknown>, onConnect: () => void): Promise<Uint8Array> {
    const { url, timeoutSeconds } = this.#settings;
    // The gateway closes every connection, so a pool would gain nothing. A connection for each
    // attempt also proves whether that attempt could have left.
    const connection = new Client(url.origin, {
      connect: this.#connector,
      maxResponseSize: MAX_ANSWER_BYTES,
      // These two restart with every chunk; the deadline below does not.
      headersTimeout: 0,
      bodyTimeout: 0,
    }).once('connect', onConnect);
    const deadline = setTimeout(() => {
      void connection.destroy(new Error(`no answer within ${timeoutSeconds} s`));
    }, timeoutSeconds * 1000);
    try {
      const response = await connection.request({
        method: 'POST',
        path: url.pathname + url.search,
        headers: {
          'Content-Type': 'text/namevalue',
          'X-VPS-REQUEST-ID': requestId,
          'X-VPS-CLIENT-TIMEOUT': String(Math.ceil(timeoutSeconds)),
          'X-VPS-VIT-INTEGRATION-PRODUCT': 'payflow-checkout',
        },
        body,
        reset: true,
      });
      if (response.statusCode !== 200) {
        await response.body.dump();
        throw new Error(`HTTP status ${response.statusCode}`);
      }
      return new Uint8Array(await response.body.arrayBuffer());
    } finally {
      clearTimeout(deadline);
      await connection.destroy(FINISHED);
    }
  }
}
