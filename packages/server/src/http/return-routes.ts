import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { viewForBuyer } from '../payments/buyer-view.js';
import type { Checkout, Visit } from '../payments/checkout.js';
import type { Context } from '../payments/context.js';
import { cancelCheckout, finishCheckout } from '../payments/finish.js';
import { sendResultPage } from './result-page.js';

const PARAMETER = 'payflow_checkout';

const returnQuery = z.object({
  token: z.string().optional(),
  PayerID: z
    .string()
    .regex(/^[\w-]{0,64}$/)
    .optional(),
});

/** Adds our parameter and leaves the rest of the address as it was, byte for byte. */
function withCheckoutId(address: string, id: string): string {
  const url = new URL(address);
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => !pair.startsWith(`${PARAMETER}=`))
    .join('&');
  url.search = `?${others}${others && '&'}${PARAMETER}=${id}`;
  return url.href;
}

/** Where PayPal sends the buyer. These work from the stored record alone: no cookie, no opener. */
export function returnRoutes(context: Context): Router {
  const { checkouts, settings } = context;

  async function load(id: string): Promise<[Checkout, Visit]> {
    const checkout = await checkouts.get(id);
    if (!checkout.visit)
      throw new PayflowCheckoutError('not_found', 'This checkout has no buyer to return');
    return [checkout, checkout.visit];
  }

  function checkToken(visit: Visit, token: string | undefined): void {
    if (token === visit.token) return;
    throw new PayflowCheckoutError(
      'invalid_token',
      token ? 'The token does not belong to this checkout' : 'The token is missing',
    );
  }

  function moveOn(response: Response, checkout: Checkout, visit: Visit): void {
    const view = viewForBuyer(checkout);
    const shopUrl = withCheckoutId(visit.pageUrl, checkout.id);
    // Not approved yet, or the funding failed: the same window goes back with the same token.
    const destination =
      view.redirectUrl ??
      {
        popup: undefined,
        redirect: shopUrl,
        form: view.nextUrl && withCheckoutId(view.nextUrl, view.id),
      }[visit.mode];
    // `redirect()` would encode the address again.
    if (destination) response.status(303).set('Location', destination).end();
    else {
      sendResultPage(response, settings.publicUrl, view, {
        // A page with no widget would offer its form again while the payment is in doubt.
        shopUrl:
          visit.mode === 'popup'
            ? shopUrl
            : view.status === 'processing'
              ? undefined
              : visit.pageUrl,
        closes: visit.mode === 'popup',
      });
    }
  }

  // Express answers HEAD with the GET handler, and a link checker must neither pay nor cancel.
  const isProbe = (request: Request): boolean => request.method === 'HEAD';

  return Router()
    .get('/checkouts/:id/return', async (request, response) => {
      const { token, PayerID } = parseInput(returnQuery, request.query);
      const [checkout, visit] = await load(request.params.id);
      checkToken(visit, token);
      moveOn(
        response,
        isProbe(request) ? checkout : await finishCheckout(context, checkout, PayerID),
        visit,
      );
    })
    .get('/checkouts/:id/cancel', async (request, response) => {
      const { token } = parseInput(returnQuery, request.query);
      const [checkout, visit] = await load(request.params.id);
      // No source confirms that PayPal adds the token here. The id alone is unguessable.
      if (token !== undefined) checkToken(visit, token);
      moveOn(
        response,
        isProbe(request) ? checkout : await cancelCheckout(context, checkout),
        visit,
      );
    })
    .get('/checkouts/:id/result', async (request, response) => {
      moveOn(response, ...(await load(request.params.id)));
    });
}
