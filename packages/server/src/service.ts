import type { Request, Router } from 'express';
import type { DestinationStream } from 'pino';
import type { Simulator } from '#simulator';
import type { Context, PaymentCallbacks } from './core/checkouts/context.js';
import { purgeAbandoned, reportOtherOrigins, sweepAll } from './core/checkouts/upkeep.js';
import { openCore } from './core/open.js';
import { Outbox, type Receiver } from './core/events/outbox.js';
import { callbackReceiver, webhookReceiver } from './core/events/receivers.js';
import { unsellable } from './core/open-gateways.js';
import { createRouter } from './core/http/router.js';
import { Sweep } from './core/journal/sweep.js';
import { createLog } from './core/log.js';
import type { MerchantApi } from './core/merchant/api.js';
import type { PayflowEvent } from './core/merchant/events.js';
import { openShelf } from './shop/sheets/live-sheets.js';
import type { OrderInput } from './core/orders/order.js';
import { pricePurchase, type PurchaseRequest } from './core/orders/pricing.js';
import {
  SettingsError,
  parseSettings,
  type Settings,
  type SettingsInput,
} from './core/settings.js';
import { MINUTE, SECOND, type Clock } from './core/time.js';

export interface PayflowCheckoutOptions extends SettingsInput, PaymentCallbacks {
  /**
   * Turns what a page asks for into an order at the shop's own prices. Returning nothing leaves it
   * to the catalogue. Throw a `PayflowCheckoutError` to refuse.
   */
  priceOrder?: (
    purchase: PurchaseRequest,
    request: Request,
  ) => Promise<OrderInput | undefined> | OrderInput | undefined;
  /** Gets each event at least once. If it throws, the event comes again. */
  onEvent?: (event: PayflowEvent) => unknown;
}

export interface PayflowCheckout extends MerchantApi {
  /** Mount it at the path of `publicUrl`. */
  router: Router;
  /** Releases waiting requests, lets calls under way finish, and closes the database. */
  close: () => Promise<void>;
}

/** What tests set, and merchants do not. */
interface Surroundings {
  now?: Clock;
  logTo?: DestinationStream;
}

interface Service extends PayflowCheckout {
  context: Context;
  /** Starts whatever is due now: recovery, expiry and deliveries. */
  sweep: () => Promise<void>;
  purge: () => Promise<void>;
  /** Does both from now on, until `close()`. */
  keepSweeping: () => void;
}

function receiversOf(
  { webhookUrl, webhookSecret }: Settings,
  onEvent: PayflowCheckoutOptions['onEvent'],
): Receiver[] {
  return [
    ...(webhookUrl && webhookSecret ? [webhookReceiver(webhookUrl, webhookSecret)] : []),
    ...(onEvent ? [callbackReceiver((body) => onEvent(JSON.parse(body) as PayflowEvent))] : []),
  ];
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

/** Adds the routes, recovery and the delivery of events to the core. */
export async function openService(
  options: PayflowCheckoutOptions,
  { now = Date.now, logTo }: Surroundings = {},
): Promise<Service> {
  const { priceOrder, quoteShipping, beforePayment, onEvent, ...given } = options;
  const settings = parseSettings(given);
  const log = createLog(settings.logLevel, logTo);
  const shelf = await openShelf(settings, log);
  const { context, eventStore, close, ...api } = await openCore(
    settings,
    log,
    now,
    { quoteShipping, beforePayment },
    shelf,
  );
  const { store, background } = context;
  const problems = unsellable(context.logins.current, settings, shelf.catalog);
  if (problems.length > 0) {
    await close();
    throw new SettingsError(problems);
  }
  reportOtherOrigins(context);
  const receivers = receiversOf(settings, onEvent);
  if (settings.mail) {
    const { mailReceivers } = await import('./shop/mail/receivers.js');
    receivers.push(...mailReceivers(context, eventStore, settings.mail));
  }
  const receiverNames = receivers.map(({ name }) => name);
  for (const name of receiverNames) await eventStore.addReceiver(name);

  const recovery = new Sweep(context);
  const outboxes = receivers.map(
    (receiver) => new Outbox(receiver, eventStore, background, log, now),
  );
  const purge = (): Promise<void> => purgeAbandoned(context, receiverNames);
  const deliver = (): void => outboxes.forEach((outbox) => outbox.wake());
  const sweep = (): Promise<void> => {
    deliver();
    return sweepAll(context, recovery);
  };

  const router = createRouter(
    context,
    (purchase, request) =>
      pricePurchase(purchase, {
        ...settings,
        catalog: shelf.catalog,
        now: now(),
        priceOrder: () => priceOrder?.(purchase, request),
      }),
    api,
    receiverNames,
  );
  const simulator = settings.hostsSimulator ? await hostSimulator(settings) : undefined;
  if (simulator) router.use('/simulator', simulator.handler);

  let closing: Promise<void> | undefined;

  return {
    router,
    ...api,
    close: () => (closing ??= close().then(() => simulator?.close())),
    context,
    sweep,
    purge,
    keepSweeping() {
      store.onEvents = deliver;
      background.repeat('the sweep', SECOND, sweep);
      background.repeat('reading the catalogue and rates', SECOND / 2, () => shelf.refresh());
      background.repeat('the purge', 10 * MINUTE, purge);
    },
  };
}

/** Checks the settings, opens the database, and starts recovery and the delivery of events. */
export async function createPayflowCheckout(
  options: PayflowCheckoutOptions,
): Promise<PayflowCheckout> {
  const { context, sweep, purge, keepSweeping, ...payflow } = await openService(options);
  keepSweeping();
  return payflow;
}
