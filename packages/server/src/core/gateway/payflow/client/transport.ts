import { request } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { describeFault } from '../../egress.js';
import { Connections } from './connections.js';
import { PayflowTransportError } from './errors.js';

/** The longest real answers, which carry a fraud report, are a few kilobytes. */
const MAX_ANSWER_BYTES = 1024 * 1024;

/** Short, because a buyer is waiting. Riding out a long outage is the caller's job. */
const PAUSE_MS = 200;

interface TransportSettings {
  url: URL;
  proxyUrl?: string | undefined;
  timeoutSeconds: number;
  retries: number;
}

interface Call<T> {
  body: Uint8Array;
  requestId: string;
  /** The name under which a connection may have been opened ahead. */
  name?: string | undefined;
  /** Throws if the answer is unusable, which counts as a fault like any other. */
  read: (answer: Uint8Array, resent: boolean) => T;
}

/** Posts a body to the gateway, and again under the same request id until an answer is usable. */
export class Transport {
  readonly #settings: TransportSettings;
  readonly connections: Connections;
  readonly #calls = new Set<Promise<unknown>>();
  #closed = false;

  constructor(settings: TransportSettings) {
    this.#settings = settings;
    this.connections = new Connections(
      settings.url,
      settings.proxyUrl,
      Math.ceil(settings.timeoutSeconds * 1000),
    );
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
    this.connections.closeSpares();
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
        // Keep only the message: an HTTP parser's error carries raw bytes from the connection.
        fault = describeFault(error);
      }
      if (attempt < retries) await pause(PAUSE_MS * (attempt + 1));
    }
    throw new PayflowTransportError(fault, { requestId: call.requestId, sent: connections > 0 });
  }

  /**
   * Makes one attempt, under one deadline. Until it calls `onConnect`, nothing can have been sent.
   */
  #post(call: Call<unknown>, onConnect: () => void): Promise<Uint8Array> {
    const { timeoutSeconds } = this.#settings;
    let connection: Socket | undefined;
    let deadline: NodeJS.Timeout | undefined;
    let isOver = false;
    return new Promise<Uint8Array>((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`no answer within ${timeoutSeconds} s`));
      deadline = setTimeout(giveUp, timeoutSeconds * 1000);
      this.connections
        .get(call.name)
        .then((socket) => {
          if (isOver) return void socket.destroy();
          connection = socket;
          onConnect();
          return this.#exchange(socket, call).then(resolve);
        })
        .catch(reject);
    }).finally(() => {
      isOver = true;
      clearTimeout(deadline);
      connection?.destroy();
    });
  }

  #exchange(socket: Socket, { body, requestId }: Call<unknown>): Promise<Uint8Array> {
    const { url, timeoutSeconds } = this.#settings;
    const headers = {
      Host: url.host,
      Connection: 'close',
      'Content-Type': 'text/namevalue',
      'Content-Length': body.length,
      'X-VPS-REQUEST-ID': requestId,
      'X-VPS-CLIENT-TIMEOUT': Math.ceil(timeoutSeconds),
      'X-VPS-VIT-INTEGRATION-PRODUCT': 'payflow-checkout',
    };
    const path = url.pathname + url.search;
    return new Promise((resolve, reject) => {
      request({ method: 'POST', path, headers, createConnection: () => socket }, (response) => {
        const chunks: Buffer[] = [];
        let size = 0;
        if (response.statusCode !== 200)
          reject(new Error(`HTTP status ${String(response.statusCode)}`));
        response
          .on('data', (chunk: Buffer) => {
            chunks.push(chunk);
            size += chunk.length;
            if (size > MAX_ANSWER_BYTES) reject(new Error('the answer is too long'));
          })
          .on('end', () => resolve(Buffer.concat(chunks)))
          .on('error', reject);
      })
        .on('error', reject)
        .end(body);
    });
  }
}
