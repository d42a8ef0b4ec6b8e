import { Socket } from 'node:net';
import { Agent, Client, buildConnector, type Dispatcher } from 'undici';
import { basicLoginOf } from '../urls.js';

/**
 * How long a connection may be idle and still be used for a payment call, in milliseconds. Some web
 * servers close one after five seconds.
 */
export const FRESH_FOR = 3000;

async function openTunnel(proxy: URL, target: string, timeout: number): Promise<Socket> {
  const client = new Client(proxy.origin, { connectTimeout: timeout, headersTimeout: 0 });
  const deadline = setTimeout(() => void client.destroy(new Error('no answer in time')), timeout);
  try {
    const { statusCode, socket } = await client.connect({
      path: target,
      headers: { host: target, 'proxy-authorization': basicLoginOf(proxy) },
    });
    // An error must not end the process before the socket's next owner adds its own listener.
    socket.on('error', () => undefined);
    if (statusCode >= 200 && statusCode < 300 && socket instanceof Socket) return socket;
    socket.destroy();
    throw new Error(`HTTP status ${statusCode}${statusCode === 407 ? ', so check its login' : ''}`);
  } finally {
    clearTimeout(deadline);
    void client.destroy();
  }
}

/**
 * Connects to PayPal, through a tunnel if there is a proxy. It succeeds only once the far end is
 * reached and its certificate holds, so after a failure no byte of a request has left.
 */
export function connectorFor(
  proxyUrl: string | undefined,
  timeout: number,
): buildConnector.connector {
  const connect = buildConnector({ timeout });
  if (!proxyUrl) return connect;
  const proxy = new URL(proxyUrl);
  return (options, done) => {
    const isSecure = options.protocol === 'https:';
    const host = options.hostname.includes(':') ? `[${options.hostname}]` : options.hostname;
    openTunnel(proxy, `${host}:${options.port || (isSecure ? 443 : 80)}`, timeout)
      .then((socket) =>
        isSecure ? connect({ ...options, httpSocket: socket }, done) : done(null, socket),
      )
      .catch((error: unknown) => {
        // Keep only the message: a parser's error carries raw bytes, which may include the proxy's
        // login.
        const { message, code } = error as NodeJS.ErrnoException;
        done(new Error(`the proxy ${proxy.host} made no tunnel: ${message || String(code)}`), null);
      });
  };
}

/** For undici's `request`. It keeps no connection open, so it needs no closing. */
export function dispatcherFor(
  proxyUrl: string | undefined,
  timeout: number,
): Dispatcher | undefined {
  if (!proxyUrl) return undefined;
  return new Agent({ connect: connectorFor(proxyUrl, timeout), pipelining: 0 });
}

/**
 * Returns only a network error's message: an HTTP parser's error carries raw bytes from the
 * connection.
 */
export function describeFault(error: unknown): string {
  // Node reports a host whose every address failed as one error with no message.
  if (error instanceof AggregateError) return error.errors.map(describeFault).join(', ');
  return error instanceof Error ? error.message : String(error);
}
