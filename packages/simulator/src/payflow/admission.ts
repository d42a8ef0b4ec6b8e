import type { IncomingHttpHeaders } from 'node:http';
import type { Credentials } from '../credentials.js';
import type { Fields } from '../fields.js';
import { parseRequest } from './nvp.js';
import { orRefusal, Refusal } from './refusal.js';

export const MAX_BODY_BYTES = 1_000_000;

export interface Admission {
  requestId: string;
  request: Fields;
  /** Set when the request never reaches the merchant's account, so its id is not used up. */
  refusal?: Refusal;
}

/** Checks the headers, the grammar and the login. `body` is undefined when it could not be read. */
export function admit(
  headers: IncomingHttpHeaders,
  body: Buffer | undefined,
  credentials: Credentials,
): Admission {
  const requestId = String(headers['x-vps-request-id'] ?? '');
  const parsed = body
    ? orRefusal(() => parseRequest(body))
    : new Refusal('stream', `the body must be uncompressed and ${MAX_BODY_BYTES} bytes at most`);
  const headerRefusal = checkHeaders(headers, requestId);
  if (parsed instanceof Refusal)
    return { requestId, request: {}, refusal: headerRefusal ?? parsed };
  return { requestId, request: parsed, refusal: headerRefusal ?? checkLogin(parsed, credentials) };
}

function checkHeaders(headers: IncomingHttpHeaders, requestId: string): Refusal | undefined {
  const timeout = String(headers['x-vps-client-timeout'] ?? '');
  if (!/^text\/namevalue\s*(?:;|$)/i.test(headers['content-type'] ?? '')) {
    return new Refusal('field', 'the Content-Type header must be text/namevalue');
  }
  if (headers['content-length'] === undefined) {
    return new Refusal('field', 'the Content-Length header is required; do not send chunks');
  }
  if (!/^[ -~]{1,32}$/.test(requestId)) {
    return new Refusal('field', 'the X-VPS-REQUEST-ID header must be 1 to 32 printable characters');
  }
  if (!/^\d+$/.test(timeout)) {
    return new Refusal(
      'field',
      'the X-VPS-CLIENT-TIMEOUT header must be a whole number of seconds',
    );
  }
  return Number(timeout) === 0 ? new Refusal('timeoutTooSmall') : undefined;
}

function checkLogin(request: Fields, credentials: Credentials): Refusal | undefined {
  const matches =
    request.PARTNER === credentials.partner &&
    request.VENDOR === credentials.vendor &&
    request.USER === credentials.user &&
    request.PWD === credentials.password;
  return matches ? undefined : new Refusal('login');
}
