import type { Fields } from '../fields.js';
import type { CallName } from './call-names.js';
import type { Fault } from './faults.js';

const KEPT = 10_000;
const SECRETS = ['PARTNER', 'VENDOR', 'USER', 'PWD'];

/** One request to the gateway, listed from the moment it arrives. */
export interface Exchange {
  call: CallName;
  requestId: string;
  /** Credentials are masked. Empty when the body could not be read. On REST, a summary. */
  request: Fields;
  /** The gateway's answer, even if a fault then lost it. Undefined while there is none. */
  response: Fields | undefined;
  /** Whether the answer is the replay of an earlier one. */
  duplicate: boolean;
  fault?: Fault;
  /** Absent on Payflow, as is everything below. */
  gateway?: 'rest';
  method?: string;
  path?: string;
  /** The request's JSON, if it had any. */
  body?: unknown;
  /** The HTTP status of the API's own answer, even if a fault then lost or replaced it. */
  status?: number;
  /** The JSON of that answer. An access token is masked. */
  answer?: unknown;
}

export function maskCredentials(request: Fields): Fields {
  const masked = { ...request };
  for (const name of SECRETS) if (name in masked) masked[name] = '***';
  return masked;
}

/** The latest exchanges, oldest first. */
export class ExchangeLog {
  readonly #ring: Exchange[] = [];
  #next = 0;

  add(exchange: Exchange): void {
    this.#ring[this.#next] = exchange;
    this.#next = (this.#next + 1) % KEPT;
  }

  list(): Exchange[] {
    const inOrder = [...this.#ring.slice(this.#next), ...this.#ring.slice(0, this.#next)];
    return inOrder.map((exchange) => ({
      ...exchange,
      request: { ...exchange.request },
      response: exchange.response && { ...exchange.response },
      ...(exchange.gateway && structuredClone({ body: exchange.body, answer: exchange.answer })),
    }));
  }
}
