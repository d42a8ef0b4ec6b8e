// The steps between a press and a checkout.

import { type Answer, ask } from '../backend/ask.js';
import { remember } from '../page/tab-memory.js';
import type { Press } from './press.js';
import type { Purchase, PurchaseSource } from './purchase-source.js';
import { endedUnpaid } from './transitions.js';

/** How long the shop may take over an order, while the buyer looks at an empty window. */
const ORDER_TIMEOUT_MS = 30_000;

const SIGNED_ORDER = /^[\w-]+\.[\w-]+\.[\w-]+$/;

/** The request for a new checkout, or what stands in its way: an error, or an earlier payment. */
export type Prepared =
  { purchase: Purchase; id?: undefined; error?: undefined } | (Answer & { purchase?: undefined });

export function readNow(press: Press): Prepared {
  try {
    return { purchase: press.read() };
  } catch (error) {
    return { error: { code: 'misconfigured', message: (error as Error).message } };
  }
}

/** The shop gets the same fields of the form as the backend does. */
async function fetchOrder(url: string, form?: string): Promise<unknown> {
  const body = new URLSearchParams(form);
  const response = await fetch(url, { method: 'POST', credentials: 'include', body });
  const text = (await response.text()).trim();
  const order = text[0] === '{' ? (JSON.parse(text) as { order: string }).order : text;
  if (response.ok && SIGNED_ORDER.test(order)) return order;
  throw new Error(`${url} answered ${response.status} with no signed order.`);
}

/** Reads the purchase once the page's promises have resolved, and then asks `order-url`. */
export function readWhenReady(press: Press, host: PurchaseSource): Promise<Prepared> {
  return new Promise((resolve) => {
    const fail = (cause: unknown, code = 'order_failed'): void =>
      resolve({ error: { code, message: `waitUntil() or order-url: ${String(cause)}` } });
    const timer = setTimeout(fail, ORDER_TIMEOUT_MS, 'No answer in 30 s.', 'order_timeout');
    void Promise.all(press.promises)
      .then(async () => {
        const prepared = readNow(press);
        if (prepared.purchase && host.orderUrl) {
          prepared.purchase.order = await fetchOrder(host.orderUrl, prepared.purchase.form);
        }
        resolve(prepared);
      })
      .catch(fail)
      .then(() => clearTimeout(timer));
  });
}

/**
 * Cancels an earlier checkout. Returns undefined once it cannot be paid, and else the answer that
 * prevents that: a payment or an error.
 */
export async function supersede(endpoint: string, id: string): Promise<Answer | undefined> {
  const answer = await ask(endpoint, `/${id}/cancel`, {});
  if (!endedUnpaid(answer)) return answer;
  remember(id);
  return undefined;
}
