import { Router } from 'express';
import { approvalSchema } from './approval.js';
import { AtPayPal } from './at-paypal.js';
import { Attempts } from './attempts.js';
import { balanceOf } from './balances.js';
import { Checkouts } from './checkouts.js';
import { Behaviour, configurationSchema } from './configuration.js';
import { ControlError, parseControl } from './control-error.js';
import { controlRoutes } from './control-routes.js';
import { advanceSchema, ipnSchema, pageHeadersSchema, refundAmountSchema, } from './controls.js';
import { SIMULATOR_CREDENTIALS } from './credentials.js';
import { faultSchema } from './gateway/faults.js';
import { Gateway } from './gateway/gateway.js';
import { gatewayRoutes } from './gateway/routes.js';
import { describeCancellation } from './ipn/message.js';
import { Outbox } from './ipn/outbox.js';
import { verificationRoutes } from './ipn/routes.js';
import { Ledger } from './ledger.js';
import { pageRoutes } from './page/routes.js';
import { Profiles } from './profiles.js';
export function createSimulator(options = {}) {
    const { credentials = SIMULATOR_CREDENTIALS, now: clock = () => Date.now() } = options;
    let advancedMs = 0;
    let pageHeaders = {};
    const now = () => clock() + advancedMs;
    const checkouts = new Checkouts(now);
    const behaviour = new Behaviour();
    behaviour.change(parseControl(configurationSchema.strip(), options));
    const outbox = new Outbox(behaviour);
    const ledger = new Ledger(now, (transaction) => outbox.announce(transaction));
    const atPayPal = new AtPayPal(ledger);
    const agreements = new Map();
    const profiles = new Profiles(ledger);
    const attempts = new Attempts(now);
    const gateway = new Gateway({ checkouts, ledger, attempts, agreements, profiles, behaviour });
    const controls = {
        ledger: () => ledger.list(),
        balance: (custom) => balanceOf(ledger.withCustom(custom), now()),
        agreements: () => Array.from(agreements.values(), ({ entry }) => ({ ...entry })),
        profiles: () => profiles.list(),
        exchanges: () => gateway.exchanges.list(),
        approve: (target, approval = {}) => checkouts.approve(tokenOf(target), parseControl(approvalSchema, approval)),
        cancel: (target) => checkouts.cancel(tokenOf(target)),
        script: (fault) => gateway.faults.add(typeof fault === 'function' ? fault : parseControl(faultSchema, fault)),
        clearFaults: () => gateway.faults.clear(),
        setPageHeaders(headers) {
            pageHeaders = parseControl(pageHeadersSchema, headers);
        },
        now,
        advanceClock(ms) {
            advancedMs += parseControl(advanceSchema, ms);
            profiles.runDuePayments();
        },
        configure: (configuration) => behaviour.change(parseControl(configurationSchema, configuration)),
        ipns: () => outbox.list(),
        async sendIpn(ipn) {
            const { url, fields } = parseControl(ipnSchema, ipn);
            return outbox.send(url, fields);
        },
        flushIpns: () => outbox.flush(),
        clear: (ppref) => atPayPal.settle(ppref, 'completed'),
        bounce: (ppref) => atPayPal.settle(ppref, 'failed'),
        refund: (ppref, amount) => atPayPal.takeBack('refund', ppref, parseControl(refundAmountSchema, amount)),
        reverse: (ppref) => atPayPal.takeBack('reversal', ppref),
        cancelReversal: (ppref) => atPayPal.cancelReversal(ppref),
        expire: (ppref) => atPayPal.expire(ppref),
        cancelAgreement(baid) {
            const agreement = agreements.get(baid);
            if (!agreement)
                throw new ControlError('unknown_id', 'No agreement has that BAID.');
            agreement.entry.status = 'canceled';
            outbox.notify(describeCancellation(agreement), agreement.notifyUrl);
        },
        failNextPayment: (profileId) => profiles.failNextPayment(profileId),
    };
    const handler = Router()
        .use(gatewayRoutes(gateway, credentials))
        .use(verificationRoutes(outbox, gateway.faults))
        .use(pageRoutes(checkouts, () => pageHeaders))
        .use('/control', controlRoutes(controls));
    return { ...controls, handler, close: () => outbox.close() };
}
function tokenOf(tokenOrUrl) {
    if (!URL.canParse(tokenOrUrl))
        return tokenOrUrl;
    return new URL(tokenOrUrl).searchParams.get('token') ?? '';
}
