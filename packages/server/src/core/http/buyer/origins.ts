import cors from 'cors';
import type { RequestHandler } from 'express';
import { PayflowCheckoutError, quote } from '../../errors.js';
import { isForm } from '../body.js';

function refusal(what: string, origin: string): PayflowCheckoutError {
  return new PayflowCheckoutError(
    'origin_not_allowed',
    `${what} ${quote(origin)}, which is not allowed. Add it to PAYFLOW_ALLOWED_ORIGINS`,
  );
}

/** CORS for the allowed origins, and a refusal for the rest, whether or not they ask first. */
export function allowOrigins(allowed: string[]): RequestHandler[] {
  const refuseOthers: RequestHandler = (request, _response, next) => {
    const { origin } = request.headers;
    // A page that sends no referrer posts its forms as "null". Its `pageUrl` is checked all the same.
    const isUnstated =
      origin === undefined || (origin === 'null' && (isForm(request) || request.method === 'GET'));
    if (!isUnstated && !allowed.includes(origin)) throw refusal('The request comes from', origin);
    next();
  };
  return [refuseOthers, cors({ origin: allowed, methods: ['GET', 'POST'], maxAge: 7200 })];
}

/** The buyer is only ever sent to the merchant's own pages. */
export function checkAddress(field: string, address: string, allowed: string[]): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new PayflowCheckoutError(
      'invalid_request',
      `${field} must be an absolute http or https URL`,
    );
  }
  if (!allowed.includes(url.origin)) throw refusal(`${field} is on`, url.origin);
  return url.href;
}
