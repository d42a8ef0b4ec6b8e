import { IncomingMessage, ServerResponse, createServer, type Server } from 'node:http';
import type { Express } from 'express';

/**
 * Express changes the prototype of each request and response, after which V8 gives every one its
 * own hidden class. That costs kilobytes for each waiting buyer, and slows property access. This
 * server creates them with Express's prototypes, so Express has nothing to change.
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
