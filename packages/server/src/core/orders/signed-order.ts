import type { JWTPayload, errors as joseErrors } from 'jose';
import { PayflowCheckoutError } from '../errors.js';
import { SECOND } from '../time.js';
import { parseOrder, type Order, type OrderInput } from './order.js';
import { checkStart } from './schedule.js';

export const MIN_SECRET_LENGTH = 32;

const DEFAULT_LIFE_SECONDS = 3600;

/** The shop's clock may be this far ahead of ours. */
const CLOCK_LEEWAY_SECONDS = 60;

/** A request's body holds 256 KB, and the page's addresses need some of that. */
const MAX_TOKEN_KB = 250;

/** An order to sign. `exp` is when it expires, in seconds since 1970: by default, in an hour. */
export type SignedOrderInput = OrderInput & { reference: string; exp?: number };

/** JWT libraries add claims of their own, which are no part of the order. */
function orderIn({ exp, iat, nbf, iss, sub, aud, jti, ...fields }: JWTPayload): Order {
  const order = parseOrder(fields);
  if (order.reference) return order;
  throw new PayflowCheckoutError(
    'invalid_order',
    'A signed order needs a reference, by which it is paid only once',
  );
}

function checkExpiryUnit(exp: number, now: number): void {
  // A time in milliseconds would never come.
  if (exp > now / 10)
    throw new PayflowCheckoutError(
      'invalid_order',
      'exp must be in seconds since 1970, not milliseconds',
    );
}

/** Checks an order, and signs it for the widget's `order` attribute. Never send the secret to a page. */
export async function signOrder(order: SignedOrderInput, secret: string): Promise<string> {
  if (typeof secret !== 'string' || secret.length < MIN_SECRET_LENGTH) {
    throw new Error(
      `The order secret (PAYFLOW_ORDER_SECRET) must be ${MIN_SECRET_LENGTH} characters or more`,
    );
  }
  const now = Date.now();
  const schedule = orderIn(order).agreement?.schedule;
  if (schedule) checkStart(schedule, now);
  const exp = order.exp ?? Math.floor(now / SECOND) + DEFAULT_LIFE_SECONDS;
  if (!Number.isFinite(exp))
    throw new PayflowCheckoutError('invalid_order', 'exp must be a number of seconds since 1970');
  checkExpiryUnit(exp, now);
  const { SignJWT } = await import('jose');
  const token = await new SignJWT({ ...order, exp })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .sign(Buffer.from(secret));
  if (token.length <= MAX_TOKEN_KB * 1024) return token;
  throw new PayflowCheckoutError(
    'invalid_order',
    `The signed order is over ${MAX_TOKEN_KB} KB, which a page cannot send. Shorten its metadata or its descriptions`,
  );
}

const expired = (): PayflowCheckoutError =>
  new PayflowCheckoutError('order_expired', 'The signed order has expired');

function refusalFor(error: unknown, errors: typeof joseErrors): PayflowCheckoutError {
  if (error instanceof errors.JWTExpired) return expired();
  if (error instanceof errors.JWTClaimValidationFailed)
    return new PayflowCheckoutError(
      'invalid_order',
      `The signed order is not valid: ${error.message}`,
    );
  return new PayflowCheckoutError(
    'invalid_signature',
    'The order is not an HS256 JWT signed with PAYFLOW_ORDER_SECRET, or it was altered',
  );
}

export async function readSignedOrder(
  token: string,
  secret: string | undefined,
  now: number,
): Promise<Order> {
  if (!secret)
    throw new PayflowCheckoutError(
      'order_not_allowed',
      'This server takes no signed orders. Set PAYFLOW_ORDER_SECRET',
    );
  const { errors, jwtVerify } = await import('jose');
  const { payload } = await jwtVerify(token.trim(), Buffer.from(secret), {
    algorithms: ['HS256'],
    requiredClaims: ['exp'],
    clockTolerance: CLOCK_LEEWAY_SECONDS,
    currentDate: new Date(now),
  }).catch((error: unknown) => {
    throw refusalFor(error, errors);
  });
  const { exp = 0 } = payload;
  // The leeway is for `nbf` alone: an offer must not outlast the time that the merchant named.
  if (exp <= Math.floor(now / SECOND)) throw expired();
  checkExpiryUnit(exp, now);
  return orderIn(payload);
}
