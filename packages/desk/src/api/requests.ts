type Query = Record<string, string | number | boolean | undefined>;

/** Longer than the server waits for PayPal through all its attempts. */
const TIMEOUT = 180_000;

/** `status` is set only when the server itself answered, and not a proxy or nobody. */
export class RequestError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    readonly retryAfter?: number,
    readonly code?: string,
  ) {
    super(message);
  }
}

export const statusOf = (error: unknown): number | undefined =>
  error instanceof RequestError ? error.status : undefined;

/** Whether the server refused an action because the record is no longer as the merchant saw it. */
export const isStale = (error: unknown): boolean =>
  error instanceof RequestError && error.code === 'record_changed';

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** The script lies in the desk's own folder, wherever the router is mounted. */
export function addressOf(path: string, query: Query = {}): string {
  const script = import.meta.url;
  const url = new URL(path, script);
  for (const [name, value] of Object.entries(query))
    if (value !== undefined && value !== '') url.searchParams.set(name, String(value));
  return url.href;
}

export const pathOf = (...parts: string[]): string =>
  ['admin', ...parts].map(encodeURIComponent).join('/');

async function request<T>(address: string, init: RequestInit = {}): Promise<T> {
  const signal = AbortSignal.timeout(TIMEOUT);
  const response = await fetch(address, { cache: 'no-store', signal, ...init }).catch(() => {
    throw new RequestError('The server cannot be reached. Check your connection.');
  });
  const { ok, status, headers } = response;
  if (ok && init.method === 'DELETE') return undefined as T;
  const body = (await response.json().catch(() => undefined)) as
    { id?: string; error?: { code?: string; message?: string } } | undefined;
  // A refusal by PayPal comes with the record, and is an outcome like any other.
  if (body && (ok || (status === 402 && body.id))) return body as T;
  const message = body?.error?.message;
  if (!message) throw new RequestError(`The server's answer cannot be read (HTTP ${status}).`);
  const sentence = message.replace(/[^.]$/, '$&.');
  const retryAfter = Number(headers.get('Retry-After')) || undefined;
  throw new RequestError(sentence, status, retryAfter, body.error?.code);
}

export const get = <T>(path: string, query?: Query): Promise<T> => request(addressOf(path, query));

export function post<T>(path: string, body: object = {}, key?: string): Promise<T> {
  return request(addressOf(path), {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...(key && { 'Idempotency-Key': key }) },
    body: JSON.stringify(body),
  });
}

export const remove = (path: string): Promise<undefined> =>
  request(addressOf(path), { method: 'DELETE' });
