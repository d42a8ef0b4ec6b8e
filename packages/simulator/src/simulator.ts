import { Router } from 'express';
import { ControlError, parseControl } from './control-error.js';
import { AtPayPal } from './controls/at-paypal.js';
import {
  advanceSchema,
  captureSchema,
  disputeSchema,
  ipnSchema,
  lossSchema,
  pageHeadersSchema,
  refundAmountSchema,
  winSchema,
  type Controls,
} from './controls/controls.js';
import { controlRoutes } from './controls/routes.js';
import {
  SIMULATOR_CREDENTIALS,
  SIMULATOR_REST_LOGIN,
  type Credentials,
  type RestLogin,
} from './credentials.js';
import { describeCancellation, describeDispute } from './ipn/message.js';
import { Outbox } from './ipn/outbox.js';
import { describeProfile } from './ipn/profile-message.js';
import { verificationRoutes } from './ipn/routes.js';
import { pageRoutes } from './page/routes.js';
import { Attempts } from './payflow/attempts.js';
import { Gateway } from './payflow/gateway.js';
import { Profiles } from './payflow/recurring/profiles.js';
import { gatewayRoutes } from './payflow/routes.js';
import type { Agreement } from './paypal/agreements.js';
import {
  DEFAULT_BUYER,
  approvalSchema,
  calledBackSchema,
  type Approval,
  type CalledBackApproval,
} from './paypal/approval.js';
import { balanceOf } from './paypal/balances.js';
import { Checkouts } from './paypal/checkouts.js';
import { Behaviour, configurationSchema, type Configuration } from './paypal/configuration.js';
import { Ledger } from './paypal/ledger.js';
import { RestAccount } from './rest/account.js';
import { announceApproval, announceDispute, announceTransaction } from './rest/events.js';
import { RestGateway } from './rest/gateway.js';
import { restRoutes } from './rest/routes.js';
import { chooseShipping } from './rest/shipping-callback.js';
import { ExchangeLog } from './traffic/exchanges.js';
import { Faults, faultSchema } from './traffic/faults.js';

export interface SimulatorOptions extends Configuration {
  /** The one login that the gateway takes. Default: `SIMULATOR_CREDENTIALS`. */
  credentials?: Credentials;
  /** The one app that the REST API knows. Default: `SIMULATOR_REST_LOGIN`. */
  restLogin?: RestLogin;
  /** The clock that `advanceClock()` adds to. Default: `Date.now`. */
  now?: () => number;
}

export interface Simulator extends Controls {
  /** Both gateways, the approval page, IPN verification and `/control`. Mounts under any path. */
  handler: Router;
  /** Stops sending IPNs. */
  close: () => Promise<void>;
}

export function createSimulator(options: SimulatorOptions = {}): Simulator {
  const { credentials = SIMULATOR_CREDENTIALS, now: clock = () => Date.now() } = options;
  let advancedMs = 0;
  let pageHeaders: Record<string, string> = {};

  const now = (): number => clock() + advancedMs;
  const checkouts = new Checkouts(now, (checkout) => announceApproval(rest, checkout));
  const behaviour = new Behaviour();
  behaviour.change(parseControl(configurationSchema.strip(), options));
  const outbox = new Outbox(behaviour);
  const ledger = new Ledger(now, (transaction) => {
    if (transaction.gateway === 'rest') announceTransaction(rest, transaction);
    else outbox.announce(transaction);
  });
  const atPayPal = new AtPayPal(ledger, behaviour, (dispute) => {
    const { payment, caseId, ending } = dispute;
    if (payment.gateway === 'rest') announceDispute(rest, dispute);
    else if (!ending)
      outbox.notify(describeDispute(payment, caseId, behaviour.receiver), payment.notifyUrl);
  });
  const restLogin = options.restLogin ?? SIMULATOR_REST_LOGIN;
  const rest: RestAccount = new RestAccount(checkouts, ledger, behaviour, restLogin, outbox);
  const agreements = new Map<string, Agreement>();
  const profiles = new Profiles(ledger, (profile, event) =>
    outbox.notify(describeProfile(profile, event, behaviour.receiver)),
  );
  const attempts = new Attempts(now);
  const faults = new Faults();
  const exchanges = new ExchangeLog();
  const account = { checkouts, ledger, attempts, agreements, profiles, behaviour };

  async function approveCalledBack(token: string, given: CalledBackApproval): Promise<string> {
    const { shippingOption: option, outcome, buyer } = parseControl(calledBackSchema, given);
    await chooseShipping(rest, token, { address: buyer?.address ?? DEFAULT_BUYER.address, option });
    return checkouts.approve(token, { outcome, buyer });
  }

  function approve(target: string, approval: CalledBackApproval): Promise<string>;
  function approve(target: string, approval?: Approval): string;
  function approve(
    target: string,
    approval: Approval | CalledBackApproval = {},
  ): string | Promise<string> {
    return 'callBack' in approval
      ? approveCalledBack(tokenOf(target), approval)
      : checkouts.approve(tokenOf(target), parseControl(approvalSchema, approval));
  }

  const controls: Controls = {
    ledger: () => ledger.list(),
    balance: (custom) => balanceOf(ledger.withCustom(custom), now()),
    disputes: () => atPayPal.disputes(),
    agreements: () => Array.from(agreements.values(), ({ entry }) => ({ ...entry })),
    profiles: () => profiles.list(),
    exchanges: () => exchanges.list(),
    approve,
    cancel: (target) => checkouts.cancel(tokenOf(target)),
    script: (fault) =>
      faults.add(typeof fault === 'function' ? fault : parseControl(faultSchema, fault)),
    clearFaults: () => faults.clear(),
    revokeTokens: () => rest.tokens.revoke(),
    setPageHeaders(headers) {
      pageHeaders = parseControl(pageHeadersSchema, headers);
    },
    now,
    advanceClock(ms) {
      advancedMs += parseControl(advanceSchema, ms);
      profiles.runDuePayments();
    },
    configure: (configuration) =>
      behaviour.change(parseControl(configurationSchema, configuration)),
    ipns: () => outbox.list(),
    async sendIpn(ipn) {
      const { url, fields } = parseControl(ipnSchema, ipn);
      return outbox.send(url, fields);
    },
    flushIpns: () => outbox.flush(),
    clear: (ppref) => atPayPal.clear(ppref),
    bounce: (ppref) => atPayPal.bounce(ppref),
    rejectReview: (ppref) => atPayPal.rejectReview(ppref),
    captureAtPayPal(ppref, capture = {}) {
      const { amount, final } = parseControl(captureSchema, capture);
      return atPayPal.capture(ppref, amount, final);
    },
    openDispute(ppref, dispute = {}) {
      const { hold, amount } = parseControl(disputeSchema, dispute);
      return atPayPal.openDispute(ppref, hold, amount);
    },
    winDispute(ppref, win = {}) {
      const { payout, caseId } = parseControl(winSchema, win);
      return atPayPal.winDispute(ppref, payout, caseId);
    },
    loseDispute(ppref, loss = {}) {
      const { by, caseId } = parseControl(lossSchema, loss);
      return atPayPal.loseDispute(ppref, by, caseId);
    },
    refund: (ppref, amount) =>
      atPayPal.takeBack('refund', ppref, parseControl(refundAmountSchema, amount)),
    reverse: (ppref) => atPayPal.takeBack('reversal', ppref),
    cancelReversal: (ppref) => atPayPal.cancelReversal(ppref),
    expire: (ppref) => atPayPal.expire(ppref),
    cancelAgreement(baid) {
      const agreement = agreements.get(baid);
      if (!agreement) throw new ControlError('unknown_id', 'No agreement has that BAID.');
      agreement.entry.status = 'canceled';
      outbox.notify(describeCancellation(agreement), agreement.notifyUrl);
    },
    cancelProfile: (profileId) => profiles.terminate(profileId),
    failNextPayment: (profileId) => profiles.failNextPayment(profileId),
  };

  const handler = Router()
    .use(gatewayRoutes(new Gateway(account, faults, exchanges), credentials))
    .use(restRoutes(new RestGateway(rest, faults, exchanges)))
    .use(verificationRoutes(outbox, faults))
    .use(pageRoutes(rest, () => pageHeaders))
    .use('/control', controlRoutes(controls));
  return { ...controls, handler, close: () => outbox.close() };
}

function tokenOf(tokenOrUrl: string): string {
  if (!URL.canParse(tokenOrUrl)) return tokenOrUrl;
  return new URL(tokenOrUrl).searchParams.get('token') ?? '';
}
