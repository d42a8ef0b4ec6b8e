import type { Gateway } from './gateway/gateway.js';
import { Gateways } from './gateway/gateways.js';
import { PayflowGateway, readIpn } from './gateway/payflow/gateway.js';
import type { ShippingCallback } from './gateway/shipping-callback.js';
import type { Log } from './log.js';
import type { NamedOffer } from './orders/pricing.js';
import type { Settings } from './settings.js';
import type { Clock } from './time.js';

/** Opens each gateway whose login is set. */
export async function openGateways(settings: Settings, log: Log, now: Clock): Promise<Gateways> {
  const { payflowLogin, restLogin } = settings;
  const all: Gateway[] = payflowLogin ? [new PayflowGateway(settings, payflowLogin, log)] : [];
  if (restLogin) {
    const rest = await import('./gateway/rest/gateway.js');
    all.push(new rest.RestGateway(settings, restLogin, log, now));
  }
  const current = all.find(({ origin }) => origin.gateway === settings.gateway);
  if (!current) throw new Error(`The settings hold no login for the gateway ${settings.gateway}`);
  return new Gateways(current, all, {
    readNotifications: (raw) => readIpn(raw, settings),
  });
}

export async function openShippingCallback({
  env,
  restLogin,
  shippingCallback,
}: Settings): Promise<ShippingCallback> {
  const { readQuestion, offer, refuse } = await import('./gateway/rest/shipping-callback.js');
  if (env === 'live' || !restLogin || !shippingCallback) return { readQuestion, offer, refuse };
  const { TRIAL_ID, answerTrial, trialSecretOf } = await import('./gateway/rest/trial-callback.js');
  const trial = { id: TRIAL_ID, secret: trialSecretOf(restLogin), answer: answerTrial };
  return { readQuestion, offer, refuse, trial };
}

/**
 * Returns a message for each kind of sale, in the settings or in `others`, that the gateway does
 * not support.
 */
export function unsellable(
  gateway: Gateway,
  { intents, openPeriods }: Settings,
  others: NamedOffer[] = [],
): string[] {
  const offers = intents.map((intent): NamedOffer => ['PAYFLOW_INTENTS', { intent }]);
  if (openPeriods.length > 0) offers.push(['PAYFLOW_OPEN_PERIODS', { agreement: openPeriods }]);
  return [...offers, ...others].flatMap(([where, offer]) => {
    const problem = gateway.whyUnsellable?.(offer);
    return problem ? `${where}: ${problem}` : [];
  });
}
