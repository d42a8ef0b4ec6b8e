import type { Log } from '../log.js';
import { SECOND } from '../time.js';
import {
  Connection,
  IDLE,
  SERVING,
  connectionConfig,
  limitSession,
} from './postgres-connections.js';

export const CHANNEL = 'payflow_changes';

/** Keeps one connection listening on the channel, through restarts and failovers of the database. */
export class Listener {
  #client?: Connection;
  /** The next test of the connection, or the next try at one. */
  #timer?: NodeJS.Timeout;
  #closed = false;

  constructor(
    private readonly connectionString: string,
    private readonly log: Log,
    private readonly onPayload: (payload?: string) => void,
  ) {}

  async connect(): Promise<void> {
    const client = new Connection(connectionConfig(this.connectionString, SERVING));
    this.#client = client;
    client.on('notification', ({ payload }) => this.onPayload(payload));
    client.on('error', (err) => void this.#drop(client, err));
    client.once('end', () => this.#after(SECOND, () => this.connect()));
    try {
      await client.connect();
      await limitSession(client, SERVING);
      await client.query(`listen ${CHANNEL}`);
      this.#after(IDLE, () => this.#test(client));
      this.onPayload();
    } catch (err) {
      await this.#drop(client, err);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.#client?.end();
  }

  /** Only a query can tell a dead connection from an idle one. */
  async #test(client: Connection): Promise<void> {
    try {
      await client.query('select 1');
      this.#after(IDLE, () => this.#test(client));
    } catch (err) {
      await this.#drop(client, err);
    }
  }

  async #drop(client: Connection, err: unknown): Promise<void> {
    if (!this.#closed) this.log.warn({ err }, 'cannot listen for changes; trying again');
    await client.end();
  }

  #after(ms: number, step: () => Promise<void>): void {
    clearTimeout(this.#timer);
    if (!this.#closed) this.#timer = setTimeout(() => void step(), ms).unref();
  }
}
