import { quote } from './errors.js';
import type { Gateway, Offer } from './gateway/gateway.js';
import { Logins } from './gateway/gateways.js';
import { PayflowGateway, readIpn } from './gateway/payflow/gateway.js';
import type { Log } from './log.js';
import type { Catalog } from '../shop/catalog/catalog.js';
import type { Settings } from './settings.js';
import type { Clock } from './time.js';

/** Opens each gateway whose login is set. */
export async function openLogins(settings: Settings, log: Log, now: Clock): Promise<Logins> {
  const { payflowLogin, restLogin } = settings;
  const all: Gateway[] = payflowLogin ? [new PayflowGateway(settings, payflowLogin, log)] : [];
  if (restLogin) {
    const rest = await import('./gateway/rest/gateway.js');
    all.push(new rest.RestGateway(settings, restLogin, log, now));
  }
  const current = all.find(({ origin }) => origin.gateway === settings.gateway);
  if (!current) throw new Error(`The settings hold no login for the gateway ${settings.gateway}`);
  return new Logins(current, all, { readNotifications: (delivery) => readIpn(delivery, settings) });
}

/** What the settings and the catalogue offer that the chosen gateway cannot sell, each with its cause. */
export function unsellable(
  gateway: Gateway,
  { intents, openPeriods }: Settings,
  catalog?: Catalog,
): string[] {
  const offers: [where: string, Offer][] = intents.map((intent) => ['PAYFLOW_INTENTS', { intent }]);
  if (openPeriods.length > 0) offers.push(['PAYFLOW_OPEN_PERIODS', { agreement: openPeriods }]);
  const [sku, item] = [...(catalog ?? [])].find(([, { agreement }]) => agreement) ?? [];
  if (sku) offers.push([`The catalogue's ${quote(sku)}`, { agreement: item?.agreement }]);
  return offers.flatMap(([where, offer]) => {
    const objection = gateway.objectionToSelling?.(offer);
    return objection ? `${where}: ${objection}` : [];
  });
}
