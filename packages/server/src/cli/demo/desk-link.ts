import type { RequestHandler } from 'express';
import { deskCookie } from '../../shop/desk/cookie.js';

/**
 * Signs a browser in to the demo's desk, and sends it there. Anyone who reaches this gets in, so
 * it is only for the demo's backend, which listens on loopback and moves no money.
 */
export function deskLink(publicUrl: string, password: string): RequestHandler {
  const cookie = deskCookie(password, { env: 'simulator', publicUrl }, Date.now);
  const { host } = new URL(publicUrl);
  return async ({ headers }, response) => {
    // Check the host, or DNS rebinding would give another site the cookie.
    if (headers.host === host) await cookie.give(response);
    response.set('Cache-Control', 'no-store').redirect(`${publicUrl}/desk`);
  };
}
