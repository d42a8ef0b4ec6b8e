import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { SIMULATOR_CREDENTIALS, startSimulator } from './index.js';

const { partner, vendor, user, password } = SIMULATOR_CREDENTIALS;

export const LOGIN = `PARTNER=${partner}&VENDOR=${vendor}&USER=${user}&PWD=${password}`;
export const RETURN_URL = 'http://127.0.0.1/return';
export const CANCEL_URL = 'http://127.0.0.1/cancel';
export const SET = `TENDER=P&TRXTYPE=S&ACTION=S&AMT=12.50&RETURNURL=${RETURN_URL}&CANCELURL=${CANCEL_URL}`;

export const headersFor = (id = randomBytes(16).toString('hex')) => ({
  'Content-Type': 'text/namevalue',
  'X-VPS-REQUEST-ID': id,
  'X-VPS-CLIENT-TIMEOUT': '45',
});

const defined = (record) => Object.entries(record).filter(([, value]) => value !== undefined);

/** Builds requests by hand. Its reading of answers is naive: tests of tags look at the bytes. */
export function merchantOf(url) {
  const post = (body, { id, headers } = {}) =>
    fetch(url, { method: 'POST', body, headers: defined({ ...headersFor(id), ...headers }) });

  const send = async (body, options) => {
    const text = await (await post(body, options)).text();
    return Object.fromEntries(text.split('&').map((pair) => pair.split('=')));
  };

  const bodyOf = (fields) => {
    const pairs = defined({ TENDER: 'P', TRXTYPE: 'S', ...fields });
    const tagged = pairs.map(([name, value]) => `${name}[${Buffer.byteLength(value)}]=${value}`);
    return [LOGIN, ...tagged].join('&');
  };

  const order = { AMT: '12.50', CURRENCY: 'USD' };
  const urls = { RETURNURL: RETURN_URL, CANCELURL: CANCEL_URL };
  const doBody = (TOKEN, fields) =>
    bodyOf({ ACTION: 'D', TOKEN, PAYERID: 'TESTBUYER0001', ...order, ...fields });
  return {
    post,
    send,
    bodyOf,
    doBody,
    set: (fields, options) => send(bodyOf({ ACTION: 'S', ...order, ...urls, ...fields }), options),
    get: (TOKEN, fields) => send(bodyOf({ ACTION: 'G', TOKEN, ...fields })),
    pay: (token, fields, options) => send(doBody(token, fields), options),
  };
}

/** A simulator for one test, and a merchant that calls it. */
export async function start(options) {
  const simulator = await startSimulator(options);
  onTestFinished(() => simulator.close());
  const merchant = merchantOf(simulator.url);
  const approved = async (fields, approval) => {
    const { TOKEN } = await merchant.set(fields);
    simulator.approve(TOKEN, approval);
    return TOKEN;
  };
  return { simulator, approved, ...merchant };
}
