import type { Request, Router } from 'express';
import type { Simulator } from '#simulator';
import { Callbacks, type PaymentCallbacks } from './checkouts/callbacks.js';
import { Limits, type Limiter } from './checkouts/limits.js';
import { Shipping, type TariffSource } from './checkouts/shipping.js';
import { purgeAbandoned, sweepAll, warnOfOtherAccounts } from './checkouts/upkeep.js';
import { callbackReceiver } from './events/callback-receiver.js';
import { Outbox, type Receiver } from './events/outbox.js';
import type { Selling } from './http/buyer/checkout-routes.js';
import { createRouter, type RouterExtensions } from './http/router.js';
import { Sweep } from './journal/sweep.js';
import { merchantApi, type MerchantApi } from './merchant/api.js';
import type { PayflowEvent } from './merchant/events.js';
import { unsellable } from './open-gateways.js';
import type { Core } from './open.js';
import type { OrderInput } from './orders/order.js';
import { pricePurchase, type PurchaseRequest } from './orders/pricing.js';
import { SettingsError, type Settings } from './settings.js';
import { MINUTE, SECOND } from './time.js';

/** The application's own code. */
export interface Hooks extends PaymentCallbacks {
  /**
   * Turns what a page asks for into an order at the shop's own prices. Returning nothing leaves it
   * to `PAYFLOW_CATALOG`. Throw a `PayflowCheckoutError` to refuse.
   */
  priceOrder?: (
    purchase: PurchaseRequest,
    request: Request,
  ) => Promise<OrderInput | undefined> | OrderInput | undefined;
  /** Gets each event at least once. If it throws, the event comes again. */
  onEvent?: (event: PayflowEvent) => unknown;
}

/** What a layer above may add. The core takes a payment with none of it. */
export interface Extensions extends RouterExtensions {
  tariffOf?: TariffSource;
  limiter?: Limiter;
  receivers?: Receiver[];
}

export interface Service {
  router: Router;
  api: MerchantApi;
  /** Starts whatever is due now: recovery, expiry and deliveries. */
  sweep: () => Promise<void>;
  purge: () => Promise<void>;
  /** Sweeps and purges from now on, until `close()`. */
  keepSweeping: () => void;
  close: () => Promise<void>;
}

async function ownReceivers(
  { webhookUrl, webhookSecret }: Settings,
  onEvent: Hooks['onEvent'],
): Promise<Receiver[]> {
  const receivers: Receiver[] = [];
  if (webhookUrl && webhookSecret) {
    const { webhookReceiver } = await import('./events/webhook-receiver.js');
    receivers.push(webhookReceiver(webhookUrl, webhookSecret));
  }
  if (onEvent)
    receivers.push(callbackReceiver((body) => onEvent(JSON.parse(body) as PayflowEvent)));
  return receivers;
}

async function hostSimulator(settings: Settings): Promise<Simulator> {
  const { payflowLogin, restLogin, paypalWebhookId: webhookId, receiver, publicUrl } = settings;
  const { createSimulator } = await import('#simulator');
  return createSimulator({
    credentials: payflowLogin,
    restLogin: restLogin && webhookId ? { ...restLogin, webhookId } : undefined,
    notifyUrl: `${publicUrl}/ipn`,
    webhookUrl: `${publicUrl}/paypal-events`,
    receiver: receiver ? { email: receiver, id: receiver } : undefined,
  });
}

/** Adds the routes, recovery and the delivery of events to an open core. */
export async function serveCore(
  core: Core,
  hooks: Hooks = {},
  extensions: Extensions = {},
): Promise<Service> {
  const { settings, store, events, background, log, now } = core;
  const { priceList, tariffOf, limiter } = extensions;
  const problems = unsellable(core.gateways.current, settings, priceList?.offers());
  if (problems.length > 0) {
    await core.close();
    throw new SettingsError(problems);
  }
  warnOfOtherAccounts(store.scope, core.gateways, log);

  const receivers = [
    ...(await ownReceivers(settings, hooks.onEvent)),
    ...(extensions.receivers ?? []),
  ];
  const receiverNames = receivers.map(({ name }) => name);
  for (const name of receiverNames) await events.addReceiver(name);
  const outboxes = receivers.map((receiver) => new Outbox(receiver, events, background, log, now));
  const deliver = (): void => outboxes.forEach((outbox) => outbox.wake());
  const recovery = new Sweep(core.journal, store, background, log, now);
  const sweep = (): Promise<void> => {
    deliver();
    return sweepAll({ ...core, ...selling }, recovery);
  };
  const purge = (): Promise<void> => purgeAbandoned(core, receiverNames);

  const callbacks = new Callbacks(hooks, log);
  const selling: Selling = {
    callbacks,
    shipping: new Shipping(settings.shipping, callbacks, log, tariffOf),
    limits: new Limits(core.counts, limiter),
    price: (purchase, request) =>
      pricePurchase(purchase, {
        ...settings,
        priceList,
        now: now(),
        priceOrder: () => hooks.priceOrder?.(purchase, request),
      }),
  };
  const api = merchantApi(core);
  const router = createRouter(core, selling, api, receiverNames, extensions);
  const simulator = settings.hostsSimulator ? await hostSimulator(settings) : undefined;
  if (simulator) router.use('/simulator', simulator.handler);

  let closing: Promise<void> | undefined;
  return {
    router,
    api,
    sweep,
    purge,
    keepSweeping() {
      store.onEvents = deliver;
      background.repeat('the sweep', SECOND, sweep);
      background.repeat('the purge', 10 * MINUTE, purge);
    },
    close: () => (closing ??= core.close().then(() => simulator?.close())),
  };
}
