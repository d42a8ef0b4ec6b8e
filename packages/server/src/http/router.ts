import { Router, type RequestHandler } from 'express';
import type { Context } from '../checkouts/context.js';
import { PayflowCheckoutError } from '../errors.js';
import type { MerchantApi } from '../merchant/api.js';
import { SECOND, within } from '../time.js';
import { buyerRoutes, type Pricing } from './buyer/checkout-routes.js';
import { returnRoutes } from './buyer/return-routes.js';
import { errorHandler } from './error-handler.js';
import { MERCHANT_PATHS, merchantRoutes } from './merchant/routes.js';
import { pageAssets } from './page.js';
import { ipnRoute } from './paypal/ipn-route.js';
import { widgetFiles } from './widget/routes.js';

/** The router touches no other path, so it can share a mount point with the host's routes. */
const API_PATHS = ['/checkouts', '/ipn', '/health', ...MERCHANT_PATHS];

/** Load balancers give a health check about five seconds. */
const HEALTH_TIMEOUT = 3 * SECOND;

function admit({ background }: Context): RequestHandler {
  return (request, response, next) => {
    response.set({
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      // Helmet's default would cut the popup off from the shop's page.
      'Cross-Origin-Opener-Policy': 'unsafe-none',
    });
    if (background.stopping.aborted)
      throw new PayflowCheckoutError('unavailable', 'The server is shutting down');
    if (request.method === 'POST') {
      // Nothing has been done for a request that is still arriving, and it may never finish.
      const dropIfStalled = (): void => {
        if (!request.complete) request.destroy();
      };
      background.stopping.addEventListener('abort', dropIfStalled);
      response.once('close', () => background.stopping.removeEventListener('abort', dropIfStalled));
    }
    // A client that has gone already will send no `close`.
    if (!response.closed)
      void background.track(new Promise((resolve) => response.once('close', resolve)));
    next();
  };
}

export function createRouter(context: Context, price: Pricing, api: MerchantApi): Router {
  return Router()
    .use(API_PATHS, admit(context))
    .use(returnRoutes(context), buyerRoutes(context, price), ipnRoute(context))
    .use(merchantRoutes(api, context.settings))
    .get('/health', async (_request, response) => {
      const isWell = await within(
        HEALTH_TIMEOUT,
        context.store.ping().then(
          () => true,
          () => false,
        ),
      );
      if (!isWell) throw new PayflowCheckoutError('unavailable', 'The database does not answer');
      response.json({ status: 'ok' });
    })
    .use(API_PATHS, (request) => {
      throw new PayflowCheckoutError('not_found', `There is no route for ${request.method} here`);
    })
    .use(pageAssets(), widgetFiles(context.log), errorHandler(context));
}
