import type { Checkout, Problem } from './checkout.js';

export const defaults = { endpoint: '/payflow' };

/** A checkout, or why there is none. */
export type Answer = Checkout | { id?: undefined; error: Problem };

/** Calls a route under `/checkouts`, by POST if there is a body. Never rejects. */
export async function ask(
  endpoint: string,
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Answer> {
  const url = `${endpoint}/checkouts${path}`;
  try {
    // A string body goes as text/plain, which spares the click a CORS preflight.
    const init = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(url, { ...init, signal });
    const answer = (await response.json()) as Partial<Checkout>;
    if (response.ok ? answer.id : answer.error?.code) return answer as Answer;
  } catch {
    // A browser does not say whether the network or CORS failed, so one message covers both.
  }
  const message = `No usable answer from ${url}. Check endpoint and PAYFLOW_ALLOWED_ORIGINS.`;
  return { error: { code: 'network_error', message } };
}
