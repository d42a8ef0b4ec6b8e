import type { Checkout, Problem } from './checkout.js';

export const defaults = { endpoint: '/payflow' };

/** The backend holds a status request for 25 s, so a longer silence is a dead connection. */
const REQUEST_TIMEOUT_MS = 35_000;

/** A checkout, or why there is none. */
export type Answer = Checkout | { id?: undefined; error: Problem };

/** Old libraries such as Prototype give arrays a `toJSON` that turns them into strings. */
function keepArrays(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return Array.isArray(this[key]) ? this[key] : value;
}

/** Calls a route under `/checkouts`, by POST if there is a body. Never rejects, and never hangs. */
export async function ask(
  endpoint: string,
  path: string,
  body?: object,
  request = new AbortController(),
): Promise<Answer> {
  const url = `${endpoint}/checkouts${path}`;
  const timer = setTimeout(() => request.abort(), REQUEST_TIMEOUT_MS);
  try {
    // A string body goes as text/plain, which spares the click a CORS preflight.
    const init = body && { method: 'POST', body: JSON.stringify(body, keepArrays) };
    const response = await fetch(url, { ...init, signal: request.signal });
    const answer = (await response.json()) as Partial<Checkout>;
    if (response.ok ? answer.id : answer.error?.code) return answer as Answer;
  } catch {
    // A browser does not say whether the network or CORS failed, so one message covers both.
  } finally {
    clearTimeout(timer);
  }
  const message = `No answer from ${url}. Check endpoint and PAYFLOW_ALLOWED_ORIGINS.`;
  return { error: { code: 'network_error', message } };
}
