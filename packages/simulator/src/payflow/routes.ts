import { Router, type RequestHandler } from 'express';
import type { Credentials } from '../credentials.js';
import { rawBody, UNREADABLE } from '../traffic/raw-body.js';
import { admit, MAX_BODY_BYTES } from './admission.js';
import type { Gateway } from './gateway.js';

export function gatewayRoutes(gateway: Gateway, credentials: Credentials): Router {
  const answer: RequestHandler = async (request, response) => {
    const reply = await gateway.receive(admit(request.headers, bytesOf(request.body), credentials));
    response.setHeader('Connection', 'close');
    switch (reply.kind) {
      case 'drop':
        request.socket.destroy();
        break;
      case 'status':
        response.sendStatus(reply.status);
        break;
      case 'body':
        // Not `response.type()`, which would add a charset that the gateway never names.
        response.setHeader('Content-Type', 'text/namevalue').end(reply.body);
    }
  };
  return Router().post(['/', '/transaction'], ...rawBody(MAX_BODY_BYTES), answer);
}

/** The gateway refuses an unreadable body with a RESULT, never with an HTTP error. */
function bytesOf(body: unknown): Buffer | undefined {
  if (body === UNREADABLE) return undefined;
  if (Buffer.isBuffer(body)) return body;
  // A parser of the host application may have read the body first.
  return Buffer.from(typeof body === 'string' ? body : '');
}
