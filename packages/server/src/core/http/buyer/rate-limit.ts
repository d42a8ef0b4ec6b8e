import { isIP } from 'node:net';
import type { Request, RequestHandler } from 'express';
import { ipKeyGenerator, rateLimit, type Options } from 'express-rate-limit';
import { PayflowCheckoutError } from '../../errors.js';
import type { Log } from '../../log.js';
import type { Settings } from '../../settings.js';
import { MINUTE } from '../../time.js';

/**
 * Returns the address that the outermost trusted proxy saw. The client can forge anything earlier
 * in the header.
 */
function addressOf(request: Request, hops: number): string {
  const forwarded =
    hops > 0 ? request.get('x-forwarded-for')?.split(',').slice(-hops)[0] : undefined;
  // Some proxies add the port.
  const address = forwarded?.trim().replace(/^\[(.*)](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  // `request.ip` follows the host application's own "trust proxy".
  return address && isIP(address) ? address : (request.ip ?? '');
}

/** Refuses an address that has used up its requests, with `Retry-After` and the given message. */
export function limitByAddress(
  { trustProxy }: Settings,
  log: Log,
  allowance: Pick<Partial<Options>, 'windowMs' | 'limit' | 'skipSuccessfulRequests'>,
  message: string,
): RequestHandler {
  let hasWarned = false;
  return rateLimit({
    ...allowance,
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
      next(new PayflowCheckoutError('rate_limited', message));
    },
  });
}

function limitEachMinute(
  settings: Settings,
  log: Log,
  limit: number,
  what: string,
): RequestHandler {
  if (settings.rateLimit === 0) return (_request, _response, next) => next();
  return limitByAddress(
    settings,
    log,
    { windowMs: MINUTE, limit },
    `Over ${limit} ${what} a minute from one address. Wait a minute`,
  );
}

/** For new checkouts alone. Nothing that a returning buyer needs is ever limited. */
export function limitNewCheckouts(settings: Settings, log: Log): RequestHandler {
  return limitEachMinute(settings, log, settings.rateLimit, 'new checkouts');
}

/** A form asks for a quote at every pause in the typing, and that must not use up its checkouts. */
export function limitQuotes(settings: Settings, log: Log): RequestHandler {
  const limit = Math.max(300, 10 * settings.rateLimit);
  // A limiter runs a timer, which a server that is never asked for a quote can do without.
  let limiter: RequestHandler | undefined;
  return (request, response, next) => {
    limiter ??= limitEachMinute(settings, log, limit, 'requests for quotes');
    return limiter(request, response, next);
  };
}
