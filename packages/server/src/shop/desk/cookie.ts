import { randomUUID, scrypt } from 'node:crypto';
import type { CookieOptions, Request, Response } from 'express';
import { SignJWT, jwtVerify } from 'jose';
import { HOUR, SECOND, type Clock, type Settings } from '../../core/index.js';
import type { Session } from './sign-outs.js';

/** A working day, so that a forgotten browser is signed out by the next one. */
const LIFETIME = 12 * HOUR;

/** 32 MB of memory for each guess. */
const COST = { N: 2 ** 15, r: 8, p: 1, maxmem: 64 * 1024 * 1024 };

type Shop = Pick<Settings, 'env' | 'publicUrl'>;

interface DeskCookie {
  give: (response: Response) => Promise<void>;
  clear: (response: Response) => void;
  /** The session that a request's cookie proves, if it is ours and has not expired. */
  read: (request: Request) => Promise<Session | undefined>;
}

/**
 * The key comes from the settings alone, so that servers share it and a new password ends every
 * cookie. It is slow to make, so that a stolen cookie is no quick way to try passwords.
 */
function keyOf(password: string, { env, publicUrl }: Shop): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password, `payflow-desk ${env} ${publicUrl}`, 32, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** The proof that a browser has signed in. */
export function deskCookie(password: string, settings: Shop, now: Clock): DeskCookie {
  const { protocol, pathname } = new URL(`${settings.publicUrl}/desk`);
  const secure = protocol === 'https:';
  const name = secure ? '__Secure-payflow-desk' : 'payflow-desk';
  const options: CookieOptions = { path: pathname, httpOnly: true, sameSite: 'strict', secure };
  let made: Promise<Buffer> | undefined;
  const key = (): Promise<Buffer> => (made ??= keyOf(password, settings));

  return {
    async give(response) {
      const token = await new SignJWT()
        .setProtectedHeader({ alg: 'HS256' })
        .setJti(randomUUID())
        .setExpirationTime(new Date(now() + LIFETIME))
        .sign(await key());
      response.cookie(name, token, { ...options, maxAge: LIFETIME });
    },
    clear: (response) => void response.clearCookie(name, options),
    async read({ headers: { cookie = '' } }) {
      // The first is the one with the longest path, so a desk above this one does not hide it.
      const token = new RegExp(`(?:^|; *)${name}=([^;]+)`).exec(cookie)?.[1];
      if (!token) return undefined;
      return jwtVerify(token, await key(), {
        algorithms: ['HS256'],
        requiredClaims: ['exp'],
        currentDate: new Date(now()),
      }).then(
        // An earlier release gave no id. The second in which the cookie expires stands for one.
        ({ payload: { exp = 0, jti = String(exp) } }) => ({ id: jti, expiresAt: exp * SECOND }),
        () => undefined,
      );
    },
  };
}
