import { scryptSync } from 'node:crypto';
import cors from 'cors';
import express from 'express';
import helmet from 'helmet';
import { SignJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import {
  MERCHANT_ROUTES,
  METRICS as metrics,
} from '../../packages/server/src/core/http/merchant/endpoints.js';
import { REPORTS } from '../../packages/server/src/shop/reports/routes.js';
import { HOUR, MINUTE } from '../../packages/server/src/core/time.js';
import { afterCheckout } from '../support/merchant.js';
import { stage } from '../support/stage.js';

const deskPassword = 'a kiln full of mugs';
const apiKey = 'k'.repeat(32);

const EVERY_ROUTE = [
  ...MERCHANT_ROUTES,
  ...Object.values(REPORTS).map(({ path }) => ({ method: 'get', path })),
];

/** A browser at the desk of a scene. It keeps no cookie unless it is handed one. */
function atDesk(scene, origin = new URL(scene.url).origin) {
  async function send(method, path, { body, ...headers } = {}) {
    const response = await fetch(`${scene.url}/desk${path}`, {
      method,
      headers: Object.entries({ origin, ...headers }).filter(([, value]) => value !== undefined),
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    const [setCookie] = response.headers.getSetCookie();
    const text = await response.text();
    const isJson = response.headers.get('content-type').includes('/json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
      setCookie,
      cookie: setCookie?.split(';')[0],
    };
  }
  return {
    ...scene,
    send,
    signIn: (password = deskPassword, headers = {}) =>
      send('POST', '/session', { body: { password }, ...headers }),
    statusWith: async (cookie) => (await send('GET', '/session', { cookie })).status,
  };
}

async function openDesk(options = {}) {
  const scene = await stage({ deskPassword, sweeping: false, ...options });
  return atDesk(scene, new URL(options.publicUrl ?? scene.url).origin);
}

const verdict = ({ status, body }) => `${status} ${body.error?.code}`;

describe('without a password', () => {
  it("leaves /desk to the host's own routes", async () => {
    const { payflow, send, signIn } = await openDesk({ deskPassword: undefined });
    expect((await send('GET', '')).status).toBe(404);
    expect(await signIn('')).toMatchObject({ status: 404, setCookie: undefined });
    expect((await send('GET', '/admin/checkouts')).status).toBe(404);

    payflow.router.get('/desk', (_request, response) => response.send('Oak desks'));
    const { body, headers } = await send('GET', '');
    expect([body, headers.get('cache-control')]).toEqual(['Oak desks', null]);
  });
});

describe('the page', () => {
  it('loads the built script and styles, and tells a stranger nothing of the shop', async () => {
    const { send, url } = await openDesk({ shopName: 'Kiln Street', path: '/a/b' });
    const { body } = await send('GET', '');
    expect(body).toContain('<payflow-desk>');
    expect(body).toContain('<script type="module" src="/a/b/desk/desk.js">');
    expect(body).toContain('<link rel="stylesheet" href="/a/b/desk/desk.css">');
    expect(body).not.toMatch(/Kiln|kiln/);
    expect((await send('GET', '/')).body).toBe(body);

    const [script, styles] = [await send('GET', '/desk.js'), await send('GET', '/desk.css')];
    expect(script.body).toContain('payflow-desk');
    expect(script.headers.get('content-type')).toContain('text/javascript');
    expect(styles.headers.get('content-type')).toContain('text/css');
    const again = await fetch(`${url}/desk/desk.js`, {
      headers: { 'if-none-match': script.headers.get('etag'), 'cache-control': 'max-age=0' },
    });
    expect(again.status).toBe(304);
  });

  it("keeps its own policy over the host's, and is neither framed, shared nor cached", async () => {
    const middleware = [helmet(), cors({ origin: true, credentials: true }), express.json()];
    const { send, signIn } = await openDesk({ middleware });
    const { cookie } = await signIn();
    for (const path of ['', '/session', '/admin/checkouts', '/admin/export.csv']) {
      const { status, headers } = await send('GET', path, { cookie });
      expect(status).toBe(200);
      expect(headers.get('content-security-policy')).toMatch(
        /^default-src 'none'; script-src 'self'; style-src 'self';.* frame-ancestors 'none'$/,
      );
      expect(headers.get('x-frame-options')).toBe('DENY');
      expect(headers.get('cache-control')).toBe('no-store');
      expect(headers.get('access-control-allow-origin')).toBeNull();
    }
  });
});

describe('signing in', () => {
  it('gives the shop and a cookie for the right password alone', async () => {
    const { send, signIn } = await openDesk({ shopName: 'Kiln Street' });
    expect(verdict(await send('GET', '/session'))).toBe('401 unauthorized');
    for (const wrong of ['', deskPassword.slice(0, -1), `${deskPassword} `])
      expect(await signIn(wrong)).toMatchObject({ status: 401, setCookie: undefined });

    const { body, cookie, setCookie } = await signIn();
    expect(body).toEqual({ shopName: 'Kiln Street', env: 'simulator', gateway: 'payflow' });
    expect(setCookie).toMatch(
      /^payflow-desk=[^;]+; Max-Age=43200; Path=\/payflow\/desk; Expires=[^;]+; HttpOnly; SameSite=Strict$/,
    );
    expect((await send('GET', '/session', { cookie: `a=1; ${cookie}; b=2` })).body).toEqual(body);
  });

  it('makes the cookie Secure when the public address is https, whatever the proxy speaks', async () => {
    const { signIn, statusWith } = await openDesk({ publicUrl: 'https://pay.shop.example' });
    const { setCookie, cookie } = await signIn();
    expect(setCookie).toMatch(/^__Secure-payflow-desk=.*; Path=\/desk;.*; Secure;/);
    expect(await statusWith(cookie)).toBe(200);
  });

  it('lasts twelve hours', async () => {
    const { signIn, statusWith, simulator } = await openDesk();
    const { cookie } = await signIn();
    simulator.advanceClock(12 * HOUR - 5 * MINUTE);
    expect(await statusWith(cookie)).toBe(200);
    simulator.advanceClock(5 * MINUTE);
    expect(await statusWith(cookie)).toBe(401);
  });

  it("holds on a second server, but not under a new password or at another shop's address", async () => {
    const first = await openDesk();
    const { cookie } = await first.signIn();
    const others = await Promise.all([
      openDesk({ publicUrl: first.url }),
      openDesk({ publicUrl: first.url, deskPassword: 'a shelf full of bowls' }),
      openDesk(),
    ]);
    expect(await Promise.all(others.map((other) => other.statusWith(cookie)))).toEqual([
      200, 401, 401,
    ]);
  });

  it('takes no cookie that was changed or cut short', async () => {
    const { signIn, statusWith } = await openDesk();
    const [head, claims, signature] = (await signIn()).cookie.split('.');
    const later = Buffer.from('{"exp":9999999999}').toString('base64url');
    for (const cookie of [`${head}.${later}.${signature}`, `${head}.${claims}.`, 'payflow-desk=%'])
      expect(await statusWith(cookie)).toBe(401);
  });

  it('repeats no password in an answer or the log, even from a body that cannot be read', async () => {
    const { send, signIn, logs } = await openDesk({ logLevel: 'debug' });
    const answers = [await signIn(), await signIn(`${deskPassword}!`)];
    for (const body of [deskPassword, `{"password":${deskPassword}}`, { [deskPassword]: 1 }]) {
      answers.push(await send('POST', '/session', { body }));
      expect(verdict(answers.at(-1))).toBe('400 invalid_request');
    }
    expect(JSON.stringify(logs)).toContain('wrong password');
    expect(JSON.stringify([answers, logs])).not.toContain('a kiln');
  });
});

describe('signing out', () => {
  const signOut = ({ send }, cookie) => send('DELETE', '/session', { cookie });

  it('clears the cookie, and a copy of it moves no money', async () => {
    const desk = atDesk(await afterCheckout({}, { deskPassword }));
    const { cookie } = await desk.signIn();
    const { status, setCookie } = await signOut(desk, cookie);
    expect(status).toBe(200);
    expect(setCookie).toMatch(/^payflow-desk=; Path=\/payflow\/desk; Expires=Thu, 01 Jan 1970/);
    const headers = { cookie, 'idempotency-key': 'one', body: {} };
    const refund = await desk.send('POST', `/admin/checkouts/${desk.id}/refund`, headers);
    expect([verdict(refund), desk.calls('refund')]).toEqual(['401 unauthorized', []]);
    expect((await signOut(desk, cookie)).status).toBe(200);
  });

  it('ends that one session, on running servers and on those started later', async () => {
    const first = await openDesk();
    const another = () => openDesk({ publicUrl: first.url, databaseUrl: first.databaseUrl });
    const second = await another();
    const [left, stayed] = await Promise.all([first.signIn(), first.signIn()]);
    expect(await second.statusWith(left.cookie)).toBe(200);
    await signOut(first, left.cookie);
    for (const { statusWith } of [first, second, await another()])
      expect([await statusWith(left.cookie), await statusWith(stayed.cookie)]).toEqual([401, 200]);
  });

  it('is remembered only while the cookie could be used, and never for a stranger', async () => {
    const desk = await openDesk();
    const { queries } = desk.payflow.core.database;
    const visit = async () => {
      const { cookie } = await desk.signIn();
      await signOut(desk, cookie);
      return cookie;
    };
    const cookie = await visit();
    desk.simulator.advanceClock(12 * HOUR - 5 * MINUTE);
    await visit();
    expect(await desk.statusWith(cookie)).toBe(401);
    desk.simulator.advanceClock(2 * HOUR);
    await visit();
    await signOut(desk, 'payflow-desk=a.b.c');
    await signOut(desk);
    expect(await queries.selectFrom('payflow_desk_sign_outs').selectAll().execute()).toHaveLength(
      2,
    );
  });

  it('works for a cookie with no id, as the release before gave them', async () => {
    const desk = await openDesk();
    const cost = { N: 2 ** 15, maxmem: 2 ** 26 };
    const key = scryptSync(deskPassword, `payflow-desk simulator ${desk.url}`, 32, cost);
    const lasting = async (time) =>
      `payflow-desk=${await new SignJWT().setProtectedHeader({ alg: 'HS256' }).setExpirationTime(time).sign(key)}`;
    const [left, stayed] = [await lasting('1h'), await lasting('2h')];
    expect(await desk.statusWith(left)).toBe(200);
    await signOut(desk, left);
    expect([await desk.statusWith(left), await desk.statusWith(stayed)]).toEqual([401, 200]);
  });
});

describe('wrong passwords', () => {
  const times = (count, attempt) =>
    Promise.all(Array.from({ length: count }, async (_, index) => (await attempt(index)).status));

  it('are limited to ten, even at once and with no rate limit, and sign nobody out', async () => {
    const { signIn, statusWith } = await openDesk({ rateLimit: 0 });
    const { cookie } = await signIn();
    const statuses = await times(12, (index) =>
      signIn('wrong', { 'x-forwarded-for': `192.0.2.${index}` }),
    );
    expect(statuses.sort()).toEqual([...Array(10).fill(401), 429, 429]);
    const refusal = await signIn();
    expect([verdict(refusal), refusal.setCookie]).toEqual(['429 rate_limited', undefined]);
    expect(Number(refusal.headers.get('retry-after'))).toBeGreaterThan(600);
    expect(await statusWith(cookie)).toBe(200);
  });

  it('are counted for each address behind a trusted proxy', async () => {
    const { signIn } = await openDesk({ trustProxy: 1 });
    const from = (address) => ({ 'x-forwarded-for': address });
    await times(10, (index) => signIn('wrong', from(`10.0.0.${index}, 192.0.2.1`)));
    expect((await signIn(deskPassword, from('192.0.2.1'))).status).toBe(429);
    expect((await signIn(deskPassword, from('192.0.2.2'))).status).toBe(200);
  });

  it("from another site do not use up the merchant's attempts", async () => {
    const { signIn } = await openDesk();
    await times(11, () => signIn('wrong', { origin: 'https://other.example' }));
    expect((await signIn()).status).toBe(200);
  });
});

describe('the merchant routes', () => {
  async function afterSale(options) {
    const desk = atDesk(await afterCheckout({}, { deskPassword, ...options }));
    const { cookie } = await desk.signIn();
    const refund = (headers) =>
      desk.send('POST', `/admin/checkouts/${desk.id}/refund`, {
        body: { amount: '5.00' },
        'idempotency-key': 'rma-7',
        cookie,
        ...headers,
      });
    return { ...desk, cookie, refund };
  }

  it('work with the cookie and no API key, and move money once for one key', async () => {
    const { refund, books } = await afterSale();
    for (const { body } of [await refund(), await refund()])
      expect(body).toMatchObject({ refundedAmount: '5.00' });
    expect(books()).toEqual(['sale 90.00 completed', 'refund 5.00 completed']);
  });

  it('are each behind the cookie, which neither stands in for the API key nor yields to it', async () => {
    const { send, url, id, cookie } = await afterSale({ apiKey });
    for (const route of EVERY_ROUTE) {
      const [method, path] = [route.method.toUpperCase(), route.path.replace(':id', id)];
      const withKey = await send(method, path, { authorization: `Bearer ${apiKey}` });
      expect(verdict(withKey), path).toBe('401 unauthorized');
      expect((await fetch(url + path, { method, headers: { cookie } })).status, path).toBe(401);
      const { status, body } = await send(method, path, { cookie });
      expect(status, path).not.toBe(401);
      expect(body.error?.message ?? '', path).not.toContain('no route');
    }
  });

  it('leave the metrics to the API key', async () => {
    const { send, url, cookie } = await afterSale({ apiKey });
    expect(verdict(await send('GET', metrics.path, { cookie }))).toBe('404 not_found');
    expect((await fetch(url + metrics.path, { headers: { cookie } })).status).toBe(401);
  });

  it("take no change from another origin, not even from the shop's own pages", async () => {
    const shop = 'https://shop.example';
    const { refund, send, signIn, books, url, cookie } = await afterSale({ allowedOrigins: shop });
    for (const origin of [shop, 'http://127.0.0.1:1', 'null', undefined]) {
      for (const answer of [
        await refund({ origin }),
        await signIn(deskPassword, { origin }),
        await send('DELETE', '/session', { origin, cookie }),
      ]) {
        expect([verdict(answer), answer.setCookie]).toEqual(['403 origin_not_allowed', undefined]);
        expect(answer.body.error.message).toContain(`${url}/desk. Open it there`);
      }
    }
    expect(books()).toHaveLength(1);
  });

  it('answer errors as JSON, even to a browser that follows a link', async () => {
    const { send, cookie } = await afterSale();
    const accept = 'text/html,*/*;q=0.8';
    expect(verdict(await send('GET', '/admin/export.csv', { accept }))).toBe('401 unauthorized');
    expect(verdict(await send('GET', '/admin/nothing', { accept, cookie }))).toBe('404 not_found');
  });
});
