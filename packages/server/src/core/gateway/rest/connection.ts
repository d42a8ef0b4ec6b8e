import { setTimeout as pause } from 'node:timers/promises';
import { request, type Client } from 'undici';
import type { Settings } from '../../settings.js';
import { HOUR, SECOND, readRetryAfter, type Clock } from '../../time.js';
import { connectorFor, describeFault } from '../egress.js';
import { Pool } from './pool.js';

/** An order of 500 lines comes to a few hundred kilobytes. */
const MAX_ANSWER_BYTES = 4 * 1024 * 1024;

/** The longest that a buyer is kept waiting for a rate limit. Longer waits are the sweep's job. */
const LONGEST_PAUSE = 2 * SECOND;

/** How long to wait after a 429 with no Retry-After, and the longest Retry-After that we obey. */
const RATE_LIMIT = { usual: SECOND, longest: HOUR };

const MOVES_MONEY = /\/(capture|authorize|reauthorize|void|refund)$/;

export interface HttpRequest {
  method: 'GET' | 'POST' | 'PATCH';
  path: string;
  headers: Record<string, string | undefined>;
  body?: string;
}

/** `status` is 0 when no answer came, and `fault` then says why. A body that is not JSON is left out. */
export interface HttpAnswer {
  status: number;
  body?: unknown;
  fault?: string;
}

export function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Kept-alive connections to PayPal's API. After a 429, nothing is sent until the limit ends. */
export class Connection {
  readonly #pool: Pool;
  readonly #timeout: number;
  /** Anybody can post to our webhook address, so a rate limit on verification must not block payments. */
  readonly #blockedUntil = { webhooks: 0, payments: 0 };

  constructor(
    private readonly settings: Pick<Settings, 'restUrl' | 'proxyUrl' | 'timeoutSeconds'>,
    private readonly now: Clock,
  ) {
    this.#timeout = Math.ceil(settings.timeoutSeconds * SECOND);
    this.#pool = new Pool(new URL(settings.restUrl).origin, {
      connect: connectorFor(settings.proxyUrl, this.#timeout),
      maxResponseSize: MAX_ANSWER_BYTES,
    });
  }

  /** Never rejects. */
  async exchange({ method, path, headers, body }: HttpRequest): Promise<HttpAnswer> {
    const lane = path.startsWith('/v1/notifications/') ? 'webhooks' : 'payments';
    const wait = this.#blockedUntil[lane] - this.now();
    if (wait > LONGEST_PAUSE)
      return {
        status: 429,
        fault: `PayPal's rate limit lasts for ${Math.ceil(wait / SECOND)} s more`,
      };
    if (wait > 0) await pause(wait);
    const ask = async (dispatcher: Client): Promise<HttpAnswer> => {
      const response = await request(this.settings.restUrl + path, {
        dispatcher,
        method,
        headers: { accept: 'application/json', 'user-agent': 'payflow-checkout', ...headers },
        body,
        signal: AbortSignal.timeout(this.#timeout),
      });
      const status = response.statusCode;
      const asked = readRetryAfter(response.headers['retry-after']);
      if (status === 429 || (status === 503 && asked))
        this.#blockedUntil[lane] =
          this.now() + Math.min(asked ?? RATE_LIMIT.usual, RATE_LIMIT.longest);
      return { status, body: parseOrNothing(await response.body.text()) };
    };
    try {
      return await this.#pool.lend(MOVES_MONEY.test(path), ask);
    } catch (error) {
      return { status: 0, fault: describeFault(error) };
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }
}
