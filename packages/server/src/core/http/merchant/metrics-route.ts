import type { RequestHandler } from 'express';
import type { Gateways } from '../../gateway/gateways.js';
import { readBacklog, type BacklogParts } from '../../merchant/metrics/backlog.js';
import { startTally } from '../../merchant/metrics/tally.js';

/** Starts counting at once. The library that writes the text is loaded by the first scrape. */
export function metricsRoute(
  parts: BacklogParts,
  gateways: Gateways,
  receivers: string[],
): RequestHandler {
  const tally = startTally(parts.checkouts, gateways);
  return async (_request, response) => {
    const { registryOf } = await import('../../merchant/metrics/registry.js');
    const registry = registryOf(tally, await readBacklog(parts, receivers));
    response.type(registry.contentType).send(await registry.metrics());
  };
}
