import { Router, type RequestHandler } from 'express';
import type { Faults } from '../traffic/faults.js';
import { rawBody, UNREADABLE } from '../traffic/raw-body.js';
import type { Outbox } from './outbox.js';

export const VERIFY_PATH = '/cgi-bin/webscr';
const PREFIX = 'cmd=_notify-validate&';

/** The approval page's form posts to the same path, with its token in the query. */
const skipApprovals: RequestHandler = (request, _response, next) => {
  if (/[?&]token=/.test(request.url)) next('route');
  else next();
};

function isGenuine(outbox: Outbox, body: unknown): boolean {
  if (body === UNREADABLE) return false;
  if (!Buffer.isBuffer(body)) return outbox.hasMadeLike({ ...(body as object) });
  const text = body.toString('latin1');
  return text.startsWith(PREFIX) && outbox.hasMade(text.slice(PREFIX.length));
}

export function verificationRoutes(outbox: Outbox, faults: Faults): Router {
  const verify: RequestHandler = (request, response) => {
    const fault = faults.take('verify', {});
    if (fault?.drop) {
      request.socket.destroy();
    } else if (fault?.httpStatus) {
      response.sendStatus(fault.httpStatus);
    } else {
      response.type('text').send(isGenuine(outbox, request.body) ? 'VERIFIED' : 'INVALID');
    }
  };
  return Router().post(VERIFY_PATH, skipApprovals, ...rawBody('1mb'), verify);
}
