import { Router } from 'express';
import { approvalSchema } from './approval.js';
import { AtPayPal } from './at-paypal.js';
import { Attempts } from './attempts.js';
import { Checkouts } from './checkouts.js';
import { Behaviour, configurationSchema, type Configuration } from './configuration.js';
import { parseControl } from './control-error.js';
import { controlRoutes } from './control-routes.js';
import {
  advanceSchema,
  ipnSchema,
  pageHeadersSchema,
  refundAmountSchema,
  type Controls,
} from './controls.js';
import { SIMULATOR_CREDENTIALS, type Credentials } from './credentials.js';
import { faultSchema } from './gateway/faults.js';
import { Gateway } from './gateway/gateway.js';
import { gatewayRoutes } from './gateway/routes.js';
import { Outbox } from './ipn/outbox.js';
import { verificationRoutes } from './ipn/routes.js';
import { Ledger } from './ledger.js';
import { pageRoutes } from './page/routes.js';

export interface SimulatorOptions extends Configuration {
  /** The one login that the gateway takes. Default: `SIMULATOR_CREDENTIALS`. */
  credentials?: Credentials;
  /** The clock that `advanceClock()` adds to. Default: `Date.now`. */
  now?: () => number;
}

export interface Simulator extends Controls {
  /** The gateway, the approval page, IPN verification and `/control`. Mounts under any path. */
  handler: Router;
  /** Stops sending IPNs. */
  close: () => Promise<void>;
}

export function createSimulator(options: SimulatorOptions = {}): Simulator {
  const { credentials = SIMULATOR_CREDENTIALS, now: clock = () => Date.now() } = options;
  let advancedMs = 0;
  let pageHeaders: Record<string, string> = {};

  const now = (): number => clock() + advancedMs;
  const checkouts = new Checkouts(now);
  const behaviour = new Behaviour();
  behaviour.change(parseControl(configurationSchema.strip(), options));
  const outbox = new Outbox(behaviour);
  const ledger = new Ledger((transaction) => outbox.announce(transaction));
  const atPayPal = new AtPayPal(ledger);
  const gateway = new Gateway({ checkouts, ledger, attempts: new Attempts(now), behaviour });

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
    configure: (configuration) =>
      behaviour.change(parseControl(configurationSchema, configuration)),
    ipns: () => outbox.list(),
    async sendIpn(ipn) {
      const { url, fields } = parseControl(ipnSchema, ipn);
      return outbox.send(url, fields);
    },
    flushIpns: () => outbox.flush(),
    clear: (ppref) => atPayPal.settle(ppref, 'completed'),
    bounce: (ppref) => atPayPal.settle(ppref, 'failed'),
    refund: (ppref, amount) =>
      atPayPal.takeBack('refund', ppref, parseControl(refundAmountSchema, amount)),
    reverse: (ppref) => atPayPal.takeBack('reversal', ppref),
    cancelReversal: (ppref) => atPayPal.cancelReversal(ppref),
  };

  const handler = Router()
    .use(gatewayRoutes(gateway, credentials))
    .use(verificationRoutes(outbox, gateway.faults))
    .use(pageRoutes(checkouts, () => pageHeaders))
    .use('/control', controlRoutes(controls));
  return { ...controls, handler, close: () => outbox.close() };
}

function tokenOf(tokenOrUrl: string): string {
  if (!URL.canParse(tokenOrUrl)) return tokenOrUrl;
  return new URL(tokenOrUrl).searchParams.get('token') ?? '';
}
