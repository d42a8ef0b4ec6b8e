import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';

export interface Listener {
  server: Server;
  port: number;
  close: () => Promise<void>;
}

/** Opens a port before there is an app for it: the demo's servers need each other's addresses. */
export async function listen(host: string, port: number): Promise<Listener> {
  const server = createServer().listen(port, host);
  await once(server, 'listening');
  return {
    server,
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), 'close');
      // A widget that waits for its status would hold the server open.
      server.closeAllConnections();
      await closed;
    },
  };
}

export function originOf(host: string, port: number): string {
  return new URL(`http://${isIPv6(host) ? `[${host}]` : host}:${port}`).origin;
}
