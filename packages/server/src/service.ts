import type { Router } from 'express';
import type { DestinationStream } from 'pino';
import { createLog } from './core/log.js';
import type { MerchantApi } from './core/merchant/api.js';
import { openCore, type Core } from './core/open.js';
import { serveCore, type Hooks, type Service } from './core/service.js';
import { parseSettings, type SettingsInput } from './core/settings.js';
import { SECOND, type Clock } from './core/time.js';
import { shopOnDemand } from './shop-on-demand.js';
import type { ReportsApi } from './shop/reports/api.js';
import type { LiveSheets } from './shop/sheets/live-sheets.js';

export interface PayflowCheckoutOptions extends SettingsInput, Hooks {}

export interface PayflowCheckout extends MerchantApi {
  reports: ReportsApi;
  /** Mount it at the path of `publicUrl`. */
  router: Router;
  /** Releases waiting requests, lets calls under way finish, and closes the database. */
  close: () => Promise<void>;
}

/** What tests set, and merchants do not. */
interface TestOptions {
  now?: Clock;
  logTo?: DestinationStream;
}

interface OpenService extends PayflowCheckout, Pick<Service, 'sweep' | 'purge' | 'keepSweeping'> {
  core: Core;
  sheets?: LiveSheets;
}

/** Joins the core to those parts of the shop that are set up. It starts no timer. */
export async function openService(
  options: PayflowCheckoutOptions,
  { now = Date.now, logTo }: TestOptions = {},
): Promise<OpenService> {
  const { priceOrder, quoteShipping, beforePayment, onEvent, ...given } = options;
  const settings = parseSettings(given);
  const log = createLog(settings.logLevel, logTo);
  const shop =
    settings.catalog || settings.rates
      ? await (await import('./shop/open.js')).openShop(settings, log)
      : undefined;
  const sheets = shop?.sheets;
  const core = await openCore(settings, log, now);
  const parts = shopOnDemand(core, sheets);
  const receivers =
    settings.mail &&
    (await import('./shop/mail/receivers.js')).mailReceivers(core, settings.mail, sheets);

  const { api, keepSweeping, ...service } = await serveCore(
    core,
    { priceOrder, quoteShipping, beforePayment, onEvent },
    { ...shop?.extensions, ...parts.extensions, receivers },
  );
  return {
    ...api,
    ...service,
    reports: parts.reports,
    core,
    sheets,
    keepSweeping() {
      keepSweeping();
      if (sheets) core.background.repeat('reading the sheets', SECOND / 2, () => sheets.refresh());
    },
  };
}
