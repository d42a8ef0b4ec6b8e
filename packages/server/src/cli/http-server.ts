import { IncomingMessage, ServerResponse, createServer, type Server } from 'node:http';
import type { Express } from 'express';

/**
 * Express changes the prototype of each request and response, after which V8 gives every one a shape
 * of its own: kilobytes for each waiting buyer, and slow property access. These are born with the
 * right prototype, so Express has nothing to change.
 */
export function serverFor(app: Express): Server {
  class Request extends IncomingMessage {}
  class Response<R extends IncomingMessage> extends ServerResponse<R> {}
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express['response'];
  const server = createServer({ IncomingMessage: Request, ServerResponse: Response }, app);
  // Longer than a proxy's usual minute, so that it never reuses a connection as we close it.
  server.keepAliveTimeout = 65_000;
  return server;
}
