import type { RequestHandler } from 'express';
import type { Context } from '../../checkouts/context.js';
import { readBacklog } from '../../merchant/metrics/backlog.js';
import { startTally } from '../../merchant/metrics/tally.js';

/** Starts counting at once. The library that writes the text is loaded by the first scrape. */
export function metricsRoute(context: Context, receivers: string[]): RequestHandler {
  const tally = startTally(context);
  return async (_request, response) => {
    const { registryOf } = await import('../../merchant/metrics/registry.js');
    const registry = registryOf(tally, await readBacklog(context, receivers));
    response.type(registry.contentType).send(await registry.metrics());
  };
}
