import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** One listener for a connection, however many requests are pipelined on it. */
const queues = new WeakMap<Socket, Set<() => void>>();

function queueOf(socket: Socket): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.once('close', () => queue.forEach((listener) => listener()));
  return queue;
}

/**
 * Calls `listener` once, when the answer has been sent or its client has gone. Node itself says
 * nothing to a response that is still queued behind another when the connection ends.
 */
export function whenOver(response: ServerResponse, listener: () => void): void {
  const { socket } = response.req;
  const isQueued = !response.socket;
  if (response.closed || (isQueued && socket.destroyed)) {
    listener();
    return;
  }
  const queue = isQueued ? queueOf(socket) : undefined;
  const over = (): void => {
    queue?.delete(over);
    response.off('close', over);
    listener();
  };
  queue?.add(over);
  response.on('close', over);
}
