import { Router, type RequestHandler } from 'express';
import type { NotificationParts } from '../checkouts/notifications.js';
import { viewForBuyer } from '../checkouts/views/buyer.js';
import { PayflowCheckoutError } from '../errors.js';
import type { MerchantApi } from '../merchant/api.js';
import type { BacklogParts } from '../merchant/metrics/backlog.js';
import { openShippingCallback } from '../open-gateways.js';
import type { PriceList } from '../orders/pricing.js';
import type { RecordStore } from '../store/record-store.js';
import { SECOND, within } from '../time.js';
import { admitRequests } from './admit.js';
import { readBytes } from './body.js';
import { buyerRoutes, type BuyerParts, type Selling } from './buyer/checkout-routes.js';
import { returnRoutes, type ResultLinks } from './buyer/return-routes.js';
import { errorHandler } from './error-handler.js';
import type { Report } from './merchant/endpoints.js';
import { metricsRoute } from './merchant/metrics-route.js';
import { merchantPaths, merchantRoutes, requireKey } from './merchant/routes.js';
import { onDemand } from './on-demand.js';
import { pageAssets } from './page.js';
import { ipnRoute } from './paypal/ipn-route.js';
import { webhookRoute } from './paypal/webhook-route.js';
import { widgetFiles } from './widget/routes.js';

/** The router leaves other paths alone, so that it can share a mount point with the host's routes. */
const API_PATHS = ['/checkouts', '/ipn', '/paypal-events', '/health'];

/** Load balancers give a health check about five seconds. */
const HEALTH_TIMEOUT = 3 * SECOND;

/** What further routes are built with, so that they behave as the core's own do. */
export interface RouteTools {
  selling: Selling;
  api: MerchantApi;
  /**
   * Mount this first on any path outside the core's own. It sets the common headers and handles
   * shutdown.
   */
  admit: RequestHandler;
  requireKey: RequestHandler;
  notFound: RequestHandler;
}

export interface RouterExtensions {
  priceList?: PriceList;
  /** Tried before the core's routes. */
  routes?: (tools: RouteTools) => Router;
  /** Returns the added routes that the OpenAPI document should list. */
  describeReports?: () => Promise<Record<string, Report>>;
  resultLinks?: ResultLinks;
  receiptUrlOf?: (checkoutId: string) => string;
}

type RouterParts = Omit<BuyerParts, keyof Selling | 'viewOf'> &
  NotificationParts &
  BacklogParts & { store: RecordStore };

const notFound: RequestHandler = (request) => {
  throw new PayflowCheckoutError('not_found', `There is no route for ${request.method} here`);
};

function healthRoute(store: RecordStore): RequestHandler {
  return async (_request, response) => {
    const ping = store.ping().then(
      () => true,
      () => false,
    );
    if (!(await within(HEALTH_TIMEOUT, ping)))
      throw new PayflowCheckoutError('unavailable', 'The database does not answer');
    response.json({ status: 'ok' });
  };
}

export function createRouter(
  parts: RouterParts,
  selling: Selling,
  api: MerchantApi,
  receivers: string[],
  { priceList, routes, describeReports, resultLinks, receiptUrlOf }: RouterExtensions,
): Router {
  const { settings, log } = parts;
  const paths = [...API_PATHS, ...merchantPaths(settings)];
  const admit = admitRequests(parts.background);
  const buyerParts: BuyerParts = {
    ...parts,
    ...selling,
    priceList,
    viewOf: (checkout) => viewForBuyer(checkout, receiptUrlOf),
  };
  const metrics = (): RequestHandler => metricsRoute(parts, parts.gateways, receivers);
  const router = Router().use(paths, admit);
  if (routes)
    router.use(routes({ selling, api, admit, requireKey: requireKey(settings.apiKey), notFound }));
  // Even with the setting off, since PayPal calls back for checkouts that began while it was on.
  if (settings.restLogin) {
    const load = async (): Promise<RequestHandler<{ id: string }>> =>
      (await import('./paypal/shipping-route.js')).shippingRoute(
        buyerParts,
        await openShippingCallback(settings),
      );
    router.post('/checkouts/:id/shipping', readBytes, onDemand(load));
  }
  return router
    .use(
      returnRoutes(buyerParts, resultLinks),
      buyerRoutes(buyerParts),
      ipnRoute(parts),
      webhookRoute(parts),
      merchantRoutes(settings, api, metrics, describeReports),
    )
    .get('/health', healthRoute(parts.store))
    .use(paths, notFound)
    .use(pageAssets(), widgetFiles(log), errorHandler(settings, log));
}
