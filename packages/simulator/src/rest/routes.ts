import { Router, type Request, type RequestHandler } from 'express';
import { rawBody, UNREADABLE } from '../traffic/raw-body.js';
import { OPERATIONS, type Operation } from './calls/operations.js';
import type { Arrival, RestGateway } from './gateway.js';
import { writeJson } from './json.js';
import { problem } from './problem.js';

const FORM = 'application/x-www-form-urlencoded';

export function restRoutes(gateway: RestGateway): Router {
  const router = Router({ caseSensitive: true });
  for (const operation of OPERATIONS) {
    const answer: RequestHandler = async (request, response) => {
      const reply = await gateway.receive(arrivalOf(operation, request));
      if (reply === 'drop') {
        request.socket.destroy();
        return;
      }
      const { status, body, headers = {} } = reply;
      response.status(status);
      if (body !== undefined) response.setHeader('Content-Type', 'application/json');
      // Not `response.json()`, which would answer a conditional request with 304.
      response.set(headers).end(Buffer.isBuffer(body) ? body : JSON.stringify(body));
    };
    router[operation.method](operation.path, ...rawBody('1mb'), answer);
  }
  return router;
}

function arrivalOf(operation: Operation, request: Request): Arrival {
  const { id } = request.params;
  return {
    operation,
    method: request.method,
    path: request.path,
    id: typeof id === 'string' ? id : '',
    // Not `request.query`, which the host application's settings shape.
    query: Object.fromEntries(new URLSearchParams(/\?(.*)/.exec(request.url)?.[1])),
    base: `${request.protocol}://${request.host}${request.baseUrl}`,
    authorization: request.get('authorization'),
    requestId: request.get('paypal-request-id'),
    wantsAll: /\breturn=representation\b/.test(request.get('prefer') ?? ''),
    ...(operation.call === 'token'
      ? { body: undefined, text: request.is(FORM) ? textOf(request) : '' }
      : jsonOf(request)),
  };
}

function jsonOf(request: Request): Pick<Arrival, 'body' | 'text' | 'unreadable'> {
  const text = textOf(request);
  const none = { body: undefined, text };
  if (request.body === UNREADABLE)
    return {
      ...none,
      unreadable: problem(400, 'MALFORMED_REQUEST_JSON', 'The body is compressed, or over 1 MB.'),
    };
  if (!text) return none;
  if (!request.is('application/json'))
    return {
      ...none,
      unreadable: problem(415, 'UNSUPPORTED_MEDIA_TYPE', 'Send application/json.'),
    };
  try {
    return { body: JSON.parse(text), text };
  } catch {
    return { ...none, unreadable: problem(400, 'MALFORMED_REQUEST_JSON', 'The body is not JSON.') };
  }
}

/** A parser of the host application may have read the body first. */
function textOf(request: Request): string {
  const body: unknown = request.body;
  if (Buffer.isBuffer(body) || typeof body === 'string') return body.toString();
  if (typeof body !== 'object') return '';
  return request.is(FORM)
    ? new URLSearchParams(body as Record<string, string>).toString()
    : writeJson(body);
}
