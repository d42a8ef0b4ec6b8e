import { Client } from 'undici';
import { MINUTE } from '../../time.js';
import { FRESH_FOR } from '../egress.js';

/** Long enough for most buyers to come back from PayPal. A shorter Keep-Alive header overrides it. */
const KEPT_FOR = MINUTE;

/** Kept-alive connections. Unlike undici's own pool, it knows how long each has been idle. */
export class Pool {
  /** The most recently used is last. */
  readonly #idle: { client: Client; since: number }[] = [];
  readonly #all = new Set<Client>();
  #isClosed = false;

  constructor(
    private readonly origin: string,
    private readonly options: Client.Options,
  ) {}

  /**
   * Lends a connection to `work`. A call that moves money gets a new or just-used one, because an
   * idle one may be dead, which would leave the outcome unknown.
   */
  async lend<T>(movesMoney: boolean, work: (client: Client) => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new Error('the client is closed');
    const client = this.#take(movesMoney ? FRESH_FOR : KEPT_FOR);
    try {
      return await work(client);
    } finally {
      this.#idle.push({ client, since: performance.now() });
    }
  }

  /** Lets requests under way finish, since cutting one off would lose its outcome. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#all].map((client) => client.close()));
  }

  #take(maxIdleTime: number): Client {
    const now = performance.now();
    const kept = this.#idle.findIndex(({ since }) => now - since < KEPT_FOR);
    for (const { client } of this.#idle.splice(0, kept < 0 ? this.#idle.length : kept)) {
      this.#all.delete(client);
      void client.destroy();
    }
    const latest = this.#idle.at(-1);
    if (latest && now - latest.since < maxIdleTime) {
      this.#idle.pop();
      return latest.client;
    }
    const client = new Client(this.origin, { ...this.options, keepAliveTimeout: KEPT_FOR });
    this.#all.add(client);
    return client;
  }
}
