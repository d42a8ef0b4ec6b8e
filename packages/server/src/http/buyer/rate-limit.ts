import { isIP } from 'node:net';
import type { Request, RequestHandler } from 'express';
import { ipKeyGenerator, rateLimit } from 'express-rate-limit';
import type { Context } from '../../checkouts/context.js';
import { PayflowCheckoutError } from '../../errors.js';
import { MINUTE } from '../../time.js';

/** What the outermost trusted proxy saw. Anything before that in the header is the buyer's word. */
function addressOf(request: Request, hops: number): string {
  const forwarded =
    hops > 0 ? request.get('x-forwarded-for')?.split(',').slice(-hops)[0] : undefined;
  // Some proxies add the port.
  const address = forwarded?.trim().replace(/^\[(.*)](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  // `request.ip` follows the host application's own "trust proxy".
  return address && isIP(address) ? address : (request.ip ?? '');
}

/** For new checkouts alone. Nothing that a returning buyer needs is ever limited. */
export function limitNewCheckouts({ settings, log }: Context): RequestHandler {
  const { rateLimit: limit, trustProxy } = settings;
  if (limit === 0) return (_request, _response, next) => next();
  let hasWarned = false;
  return rateLimit({
    windowMs: MINUTE,
    limit,
    standardHeaders: true,
    legacyHeaders: false,
    validate: false,
    keyGenerator: (request) => ipKeyGenerator(addressOf(request, trustProxy)),
    handler(request, _response, next) {
      if (
        !hasWarned &&
        trustProxy === 0 &&
        request.get('x-forwarded-for') &&
        request.ips.length === 0
      ) {
        hasWarned = true;
        log.warn(
          'the rate limit counts every buyer behind the proxy as one: set PAYFLOW_TRUST_PROXY',
        );
      }
      next(
        new PayflowCheckoutError(
          'rate_limited',
          `Over ${limit} new checkouts a minute from one address. Wait a minute`,
        ),
      );
    },
  });
}
