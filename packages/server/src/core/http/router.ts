import { Router, type RequestHandler, type Response } from 'express';
import type { Context } from '../checkouts/context.js';
import { PayflowCheckoutError } from '../errors.js';
import type { MerchantApi } from '../merchant/api.js';
import { SECOND, within } from '../time.js';
import { buyerRoutes, type Pricing } from './buyer/checkout-routes.js';
import { downloadRoute } from '../../shop/receipts/download-route.js';
import { onlyPayLinks, payRoute } from '../../shop/links/pay-link.js';
import { receiptRoute } from '../../shop/receipts/receipt.js';
import { returnRoutes } from './buyer/return-routes.js';
import { errorHandler } from './error-handler.js';
import { whenOver } from './hang-ups.js';
import { merchantPaths, merchantRoutes } from './merchant/routes.js';
import { pageAssets } from './page.js';
import { ipnRoute } from './paypal/ipn-route.js';
import { webhookRoute } from './paypal/webhook-route.js';
import { widgetFiles } from './widget/routes.js';

/** Pay links apart, the router touches no other path, so it can share a mount point with the host's routes. */
const API_PATHS = ['/checkouts', '/ipn', '/paypal-events', '/health'];

/** Load balancers give a health check about five seconds. */
const HEALTH_TIMEOUT = 3 * SECOND;

/** At shutdown, how long a client has to take an answer that is ready. */
const LAST_CALL = SECOND;

function admit({ background }: Context): RequestHandler {
  /** The requests that shutdown waits for, each with the way to end that wait. */
  const open = new Map<Response, () => void>();

  background.stopping.addEventListener('abort', () => {
    for (const { req } of open.keys()) {
      // Nothing has been done for a request that is still arriving, and it may never finish.
      if (req.method === 'POST' && !req.complete) req.destroy();
    }
    // An answer can be stuck for ever: behind one of the host's, or before a client that does not read.
    const timer = setInterval(() => {
      for (const [response, release] of open) {
        if (!response.headersSent) continue;
        // A download can take hours. Its browser asks the next server for the rest.
        if (!response.writableEnded) response.destroy();
        release();
      }
    }, LAST_CALL);
    void background.idle().then(() => clearInterval(timer));
  });

  return (_request, response, next) => {
    response.set({
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      // Helmet's default would cut the popup off from the shop's page.
      'Cross-Origin-Opener-Policy': 'unsafe-none',
    });
    if (background.stopping.aborted)
      throw new PayflowCheckoutError('unavailable', 'The server is shutting down');
    void background.track(
      new Promise<void>((resolve) => {
        const release = (): void => {
          open.delete(response);
          resolve();
        };
        open.set(response, release);
        whenOver(response, release);
      }),
    );
    next();
  };
}

/** The desk's code is loaded by the first request for it. While it is off, its path is the host's. */
function desk(api: MerchantApi, context: Context): Router {
  const password = context.settings.deskPassword;
  if (!password) return Router();
  let routes: Promise<Router> | undefined;
  return Router().use('/desk', async (request, response, next) => {
    routes ??= import('../../shop/desk/routes.js').then(({ deskRoutes }) =>
      deskRoutes(api, context, password),
    );
    (await routes)(request, response, next);
  });
}

export function createRouter(
  context: Context,
  price: Pricing,
  api: MerchantApi,
  receivers: string[],
): Router {
  const { settings } = context;
  const paths = [
    ...API_PATHS,
    ...merchantPaths(settings),
    ...(settings.deskPassword ? ['/desk'] : []),
  ];
  const admitted = admit(context);
  return Router()
    .use(paths, admitted)
    .get('/pay', onlyPayLinks, admitted, payRoute(context, price))
    .use(
      returnRoutes(context),
      receiptRoute(context),
      downloadRoute(context),
      buyerRoutes(context, price),
      ipnRoute(context),
      webhookRoute(context),
    )
    .use(merchantRoutes(api, context, receivers), desk(api, context))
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
    .use(paths, (request) => {
      throw new PayflowCheckoutError('not_found', `There is no route for ${request.method} here`);
    })
    .use(pageAssets(), widgetFiles(context.log), errorHandler(context));
}
