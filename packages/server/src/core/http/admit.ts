import type { RequestHandler, Response } from 'express';
import type { Background } from '../background.js';
import { PayflowCheckoutError } from '../errors.js';
import { SECOND } from '../time.js';
import { whenOver } from './hang-ups.js';

/** At shutdown, how long a client has to take an answer that is ready. */
const SHUTDOWN_GRACE = SECOND;

/** Sets the common headers, refuses requests during shutdown, and has shutdown wait for those under way. */
export function admitRequests(background: Background): RequestHandler {
  /** The requests that shutdown waits for, each with the way to end that wait. */
  const open = new Map<Response, () => void>();

  background.stopping.addEventListener('abort', () => {
    for (const { req } of open.keys()) {
      // Nothing has been done for a request that is still arriving, and it may never finish.
      if (req.method === 'POST' && !req.complete) req.destroy();
    }
    // A response can be stuck for ever: queued behind one of the host application's, or sent to a
    // client that does not read.
    const timer = setInterval(() => {
      for (const [response, release] of open) {
        if (!response.headersSent) continue;
        // A download can take hours. Its browser asks the next server for the rest.
        if (!response.writableEnded) response.destroy();
        release();
      }
    }, SHUTDOWN_GRACE);
    void background.idle().then(() => clearInterval(timer));
  });

  return (_request, response, next) => {
    response.set({
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      // Helmet's default would cut the popup off from the shop's page.
      'Cross-Origin-Opener-Policy': 'unsafe-none',
    });
    if (background.stopping.aborted)
      throw new PayflowCheckoutError('unavailable', 'The server is shutting down');
    void background.track(
      new Promise<void>((resolve) => {
        const release = (): void => {
          open.delete(response);
          resolve();
        };
        open.set(response, release);
        whenOver(response, release);
      }),
    );
    next();
  };
}
