import type { Fields } from '../fields.js';
import type { CallName } from './call-names.js';
import type { Fault } from './faults.js';

const KEPT = 10_000;
const SECRETS = ['PARTNER', 'VENDOR', 'USER', 'PWD'];

/** One request to the gateway, listed from the moment it arrives. */
export interface Exchange {
  call: CallName;
  requestId: string;
  /** Credentials are masked. Empty when the body could not be read. */
  request: Fields;
  /** The gateway's answer, even if a fault then lost it. Undefined while there is none. */
  response: Fields | undefined;
  /** Whether the answer is the replay of an earlier one. */
  duplicate: boolean;
  fault?: Fault;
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
    }));
  }
}
