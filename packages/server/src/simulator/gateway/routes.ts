import express, { Router, type ErrorRequestHandler, type RequestHandler } from 'express';
import type { Credentials } from '../credentials.js';
import { admit, MAX_BODY_BYTES } from './admission.js';
import type { Gateway } from './gateway.js';

const UNREADABLE = Symbol('unreadable body');

const readBody = express.raw({ type: () => true, limit: MAX_BODY_BYTES, inflate: false });

/** The gateway refuses with a RESULT, never with an HTTP error. */
const markUnreadable: ErrorRequestHandler = (_error, req, _res, next) => {
  req.body = UNREADABLE;
  next();
};

export function gatewayRoutes(gateway: Gateway, credentials: Credentials): Router {
  const answer: RequestHandler = async (req, res) => {
    const reply = await gateway.receive(admit(req.headers, bytesOf(req.body), credentials));
    res.setHeader('Connection', 'close');
    switch (reply.kind) {
      case 'drop':
        req.socket.destroy();
        break;
      case 'status':
        res.sendStatus(reply.status);
        break;
      case 'body':
        // Not `res.type()`, which would add a charset that the gateway never names.
        res.setHeader('Content-Type', 'text/namevalue').end(reply.body);
    }
  };
  return Router().post(['/', '/transaction'], readBody, markUnreadable, answer);
}

function bytesOf(body: unknown): Buffer | undefined {
  if (body === UNREADABLE) return undefined;
  if (Buffer.isBuffer(body)) return body;
  // A parser of the host application may have read the body first.
  return Buffer.from(typeof body === 'string' ? body : '');
}
