import { Router, type Request, type RequestHandler } from 'express';
import { z } from 'zod';
import {
  MINUTE,
  PayflowCheckoutError,
  isSecret,
  jsonOf,
  limitByAddress,
  readBytes,
  type Core,
  type Settings,
} from '../../core/index.js';
import { deskCookie } from './cookie.js';
import { SignOuts } from './sign-outs.js';

export type DeskParts = Pick<Core, 'settings' | 'database' | 'log' | 'now'>;

/** What the desk is told of the shop, once it has signed in. */
type DeskSession = Pick<Settings, 'shopName' | 'env' | 'gateway' | 'timeZone'>;

const WRONG_PASSWORDS = 10;
const WAIT_MINUTES = 15;

const signInSchema = z.object({ password: z.string() });

function passwordIn(request: Request): string {
  try {
    return signInSchema.parse(jsonOf(request)).password;
  } catch {
    // The JSON parser's own message would quote the body.
    throw new PayflowCheckoutError('invalid_request', 'Send JSON like {"password":"…"}');
  }
}

/** SameSite lets a sibling subdomain or another port send the cookie, and the shop's pages may be there. */
function ownOriginOnly(publicUrl: string): RequestHandler {
  const { origin } = new URL(publicUrl);
  return ({ method, headers }, _response, next) => {
    if (method !== 'GET' && method !== 'HEAD' && headers.origin !== origin) {
      throw new PayflowCheckoutError(
        'origin_not_allowed',
        `The desk works only at ${publicUrl}/desk. Open it there, or correct PAYFLOW_PUBLIC_URL`,
      );
    }
    next();
  };
}

/** Signs in and out at `/session`, and lets only a signed-in browser go further. */
export function sessionRoutes(
  { settings, database, log, now }: DeskParts,
  password: string,
): Router {
  const { shopName, env, gateway, timeZone } = settings;
  const shop: DeskSession = { shopName, env, gateway, timeZone };
  const cookie = deskCookie(password, settings, now);
  const signOuts = new SignOuts({ database, now });

  const signedIn: RequestHandler = async (request, _response, next) => {
    const session = await cookie.read(request);
    if (!session || (await signOuts.has(session)))
      throw new PayflowCheckoutError('unauthorized', 'Sign in to the desk');
    next();
  };
  const throttle = limitByAddress(
    settings,
    log,
    { windowMs: WAIT_MINUTES * MINUTE, limit: WRONG_PASSWORDS, skipSuccessfulRequests: true },
    `Too many wrong passwords from this address. Wait up to ${WAIT_MINUTES} minutes`,
  );

  return (
    Router()
      // Before the throttle, so that another site cannot use up the merchant's attempts.
      .use(ownOriginOnly(settings.publicUrl))
      .get('/session', signedIn, (_request, response) => void response.json(shop))
      .post('/session', throttle, readBytes, async (request, response) => {
        if (!isSecret(passwordIn(request), password)) {
          log.warn('a wrong password was tried at the desk');
          throw new PayflowCheckoutError(
            'unauthorized',
            'That is not the password. It is the setting PAYFLOW_DESK_PASSWORD',
          );
        }
        await cookie.give(response);
        response.json(shop);
      })
      .delete('/session', async (request, response) => {
        const session = await cookie.read(request);
        // If this fails the browser keeps its cookie, and so can try again.
        if (session) await signOuts.add(session);
        cookie.clear(response);
        response.json({});
      })
      .use(signedIn)
  );
}
