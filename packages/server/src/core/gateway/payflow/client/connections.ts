import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';
import { FRESH_FOR, connectorFor } from '../../egress.js';

interface Spare {
  socket: Socket;
  connectedAt: number;
}

/**
 * Returns false if the spare is old, ended or has received data: on an unused connection, data
 * means that the server is closing it.
 */
function isFresh({ socket, connectedAt }: Spare): boolean {
  const isQuiet = socket.readyState === 'open' && socket.readableLength === 0;
  return isQuiet && performance.now() - connectedAt < FRESH_FOR;
}

/** Opens a connection for each call, since the gateway closes each after its answer. */
export class Connections {
  readonly #connector: buildConnector.connector;
  readonly #spares = new Map<string, Promise<Spare | undefined>>();

  constructor(
    private readonly url: URL,
    proxyUrl: string | undefined,
    timeout: number,
  ) {
    this.#connector = connectorFor(proxyUrl, timeout);
  }

  /**
   * Opens a connection ahead of the call that will use `name`. If that fails, the call connects for
   * itself.
   */
  openAhead(name: string): void {
    if (this.#spares.has(name)) return;
    const spare: Promise<Spare | undefined> = this.#open().then(
      (socket) => {
        setTimeout(() => this.#take(name, spare) && socket.destroy(), FRESH_FOR).unref();
        return { socket, connectedAt: performance.now() };
      },
      () => void this.#take(name, spare),
    );
    this.#spares.set(name, spare);
  }

  /** The connection that was opened ahead under `name` if it is still fresh, or else a new one. */
  async get(name = ''): Promise<Socket> {
    const opening = this.#spares.get(name);
    const spare = opening && this.#take(name, opening) ? await opening : undefined;
    if (spare && isFresh(spare)) return spare.socket;
    spare?.socket.destroy();
    return this.#open();
  }

  closeSpares(): void {
    for (const spare of this.#spares.values()) void spare.then((open) => open?.socket.destroy());
    this.#spares.clear();
  }

  /** Whether the spare was still there to take. */
  #take(name: string, spare: Promise<Spare | undefined>): boolean {
    return this.#spares.get(name) === spare && this.#spares.delete(name);
  }

  #open(): Promise<Socket> {
    const { protocol, host, hostname, port } = this.url;
    const address = { protocol, host, port, hostname: hostname.replace(/^\[|]$/g, '') };
    return new Promise((resolve, reject) => {
      this.#connector(address, (error, socket) => {
        // An error must not end the process before the request adds its own listener.
        if (socket) resolve(socket.on('error', () => undefined));
        else reject(error);
      });
    });
  }
}
