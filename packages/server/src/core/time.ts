/** Milliseconds since 1970. Passed in everywhere, so that tests can move it. */
export type Clock = () => number;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/**
 * A process leases its work in the database, and renews the lease while the work runs. The lease is
 * short, so that a dead process's work is resumed within 15 seconds.
 */
export const LEASE = 10 * SECOND;
export const LEASE_RENEWAL = 3 * SECOND;

/** Exponential backoff with no counter: wait half as long again as has passed since `start`. */
export function backOff(start: number, now: number, least: number, most: number): number {
  return now + Math.round(Math.min(Math.max((now - start) / 2, least), most));
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** Resolves as `work` does, or with `undefined` after `ms`. The work itself carries on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), ms);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Reads Retry-After, which holds seconds or a date, as milliseconds from now. */
export function readRetryAfter(header: string | string[] | undefined): number | undefined {
  const text = String(header).trim();
  // Of HTTP's three forms of a date, one does not say that it is in GMT.
  const wait = /^\d+$/.test(text)
    ? Number(text) * SECOND
    : Date.parse(text.endsWith('GMT') ? text : `${text} GMT`) - Date.now();
  return wait > 0 ? wait : undefined;
}
