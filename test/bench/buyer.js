import { Pool } from 'undici';
import { API_KEY, atEnd, PUBLIC_URL } from './processes.js';

const ORDER = JSON.stringify({ pageUrl: `${PUBLIC_URL}/shop`, items: [{ sku: 'mug' }] });

export function buyerOf({ url }) {
  const pool = new Pool(url);
  atEnd(() => pool.destroy());

  async function send(status, options) {
    const { statusCode, body } = await pool.request({ method: 'GET', ...options });
    const text = await body.text();
    if (statusCode !== status) throw new Error(`${options.path} gave ${statusCode} ${text}`);
    return text;
  }

  async function start() {
    const headers = { 'content-type': 'application/json' };
    return JSON.parse(
      await send(201, { method: 'POST', path: '/checkouts', headers, body: ORDER }),
    );
  }

  return {
    start,
    async buy() {
      const { id, redirectUrl } = await start();
      const [token] = /EC-\w+/.exec(redirectUrl);
      await send(303, { path: `/checkouts/${id}/return?token=${token}&PayerID=BUYER` });
    },
    comeBack: (address) => send(303, { path: address.slice(PUBLIC_URL.length) }),
    get: (path) => send(200, { path, headers: { authorization: `Bearer ${API_KEY}` } }),
  };
}

/** Does `work` `total` times, `atOnce` at a time. */
export async function repeat(total, atOnce, work) {
  let left = total;
  const loop = async () => {
    while (left-- > 0) await work();
  };
  await Promise.all(Array.from({ length: atOnce }, loop));
}
