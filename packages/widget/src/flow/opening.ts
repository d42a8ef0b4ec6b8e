// The steps between a press and a checkout.

import { type Answer, ask } from '../backend/ask.js';
import type { Problem } from '../backend/checkout.js';
import { remember } from '../page/tab-memory.js';
import type { Press } from './press.js';
import { cameToNothing } from './transitions.js';

/** How long the shop may take over an order, while the buyer looks at an empty window. */
const PATIENCE_MS = 30_000;

const SIGNED_ORDER = /^[\w-]+\.[\w-]+\.[\w-]+$/;

/** The request for a new checkout, or why there is none. */
export type Prepared = { purchase: object; error?: undefined } | { id?: undefined; error: Problem };

export function readNow(press: Press, more?: object): Prepared {
  try {
    return { purchase: { ...press.read(), ...more } };
  } catch (error) {
    return { error: { code: 'misconfigured', message: (error as Error).message } };
  }
}

async function fetchOrder(url: string): Promise<{ order: string }> {
  const response = await fetch(url, { method: 'POST', credentials: 'include' });
  const text = (await response.text()).trim();
  const { order } = (text[0] === '{' ? JSON.parse(text) : { order: text }) as { order: string };
  if (response.ok && SIGNED_ORDER.test(order)) return { order };
  throw new Error(`${url} answered ${response.status} with no signed order.`);
}

/** Reads the purchase once the page's promises have resolved and `order-url` has answered. */
export function readWhenReady(press: Press, host: { orderUrl?: string }): Promise<Prepared> {
  return new Promise((resolve) => {
    const fail = (code: string, cause: unknown): void =>
      resolve({ error: { code, message: `waitUntil() or order-url: ${String(cause)}` } });
    const timer = setTimeout(fail, PATIENCE_MS, 'order_timeout', 'No answer in 30 s.');
    void Promise.all(press.promises)
      .then(() => (host.orderUrl ? fetchOrder(host.orderUrl) : undefined))
      .then(
        (order) => resolve(readNow(press, order)),
        (cause: unknown) => fail('order_failed', cause),
      )
      .then(() => clearTimeout(timer));
  });
}

/** Puts a checkout beyond paying. Resolves with nothing if that is done, else with what prevents it. */
export async function supersede(endpoint: string, id: string): Promise<Answer | undefined> {
  const answer = await ask(endpoint, `/${id}/cancel`, {});
  if (!cameToNothing(answer)) return answer;
  remember(id);
  return undefined;
}
