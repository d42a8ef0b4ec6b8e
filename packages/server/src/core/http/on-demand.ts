import type { RequestHandler } from 'express';

/** Runs `load` at the first call, and gives every call its result. */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => (loaded ??= load());
}

/** A handler whose code is loaded by its first request. */
export function onDemand<Params>(
  load: () => Promise<RequestHandler<Params>>,
): RequestHandler<Params> {
  const handler = once(load);
  return async (request, response, next) => (await handler())(request, response, next);
}
