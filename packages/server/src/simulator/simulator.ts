import { Router } from 'express';
import { approvalSchema } from './approval.js';
import { Checkouts } from './checkouts.js';
import { parseControl } from './control-error.js';
import { controlRoutes } from './control-routes.js';
import { advanceSchema, pageHeadersSchema, type Controls } from './controls.js';
import { SIMULATOR_CREDENTIALS, type Credentials } from './credentials.js';
import { faultSchema } from './gateway/faults.js';
import { Gateway } from './gateway/gateway.js';
import { gatewayRoutes } from './gateway/routes.js';
import { Ledger } from './ledger.js';
import { pageRoutes } from './page/routes.js';

export interface SimulatorOptions {
  /** The one login that the gateway takes. Default: `SIMULATOR_CREDENTIALS`. */
  credentials?: Credentials;
  /** The clock that `advanceClock()` adds to. Default: `Date.now`. */
  now?: () => number;
}

export interface Simulator extends Controls {
  /** The gateway, the approval page and `/control`. Mounts under any path. */
  handler: Router;
}

export function createSimulator(options: SimulatorOptions = {}): Simulator {
  const { credentials = SIMULATOR_CREDENTIALS, now: clock = () => Date.now() } = options;
  let advancedMs = 0;
  let pageHeaders: Record<string, string> = {};

  const now = (): number => clock() + advancedMs;
  const checkouts = new Checkouts(now);
  const ledger = new Ledger();
  const gateway = new Gateway({ checkouts, ledger });

  const controls: Controls = {
    ledger: () => ledger.list(),
    exchanges: () => gateway.exchanges.list(),
    approve: (target, approval = {}) =>
      checkouts.approve(tokenOf(target), parseControl(approvalSchema, approval)),
    cancel: (target) => checkouts.cancel(tokenOf(target)),
    script: (fault) =>
      gateway.faults.add(typeof fault === 'function' ? fault : parseControl(faultSchema, fault)),
    clearFaults: () => gateway.faults.clear(),
    setPageHeaders(headers) {
      pageHeaders = parseControl(pageHeadersSchema, headers);
    },
    now,
    advanceClock(ms) {
      advancedMs += parseControl(advanceSchema, ms);
    },
  };

  const handler = Router()
    .use(gatewayRoutes(gateway, credentials))
    .use(pageRoutes(checkouts, () => pageHeaders))
    .use('/control', controlRoutes(controls));
  return { ...controls, handler };
}

function tokenOf(tokenOrUrl: string): string {
  if (!URL.canParse(tokenOrUrl)) return tokenOrUrl;
  return new URL(tokenOrUrl).searchParams.get('token') ?? '';
}
