import { EventEmitter } from 'node:events';
import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import type { Callbacks } from '../../checkouts/callbacks.js';
import { cancelCheckout, confirmCheckout, type FinishParts } from '../../checkouts/finish.js';
import type { Limits } from '../../checkouts/limits.js';
import { statusForBuyer, type Checkout } from '../../checkouts/record/checkout.js';
import { CHECKOUT_STATUSES } from '../../checkouts/record/transitions.js';
import type { Shipping } from '../../checkouts/shipping.js';
import { startCheckout, type StartParts } from '../../checkouts/start.js';
import type { BuyerView } from '../../checkouts/views/buyer.js';
import { PayflowCheckoutError, parseInput } from '../../errors.js';
import type { Log } from '../../log.js';
import { amountSchema } from '../../orders/amounts.js';
import type { PriceList, PricedOrder, PurchaseRequest } from '../../orders/pricing.js';
import { SECOND } from '../../time.js';
import { jsonOf, readBytes } from '../body.js';
import { whenOver } from '../hang-ups.js';
import { readCheckoutRequest } from './checkout-request.js';
import { allowOrigins } from './origins.js';
import { quoteRequest, quoteRoute } from './quotes.js';
import { limitNewCheckouts, limitQuotes } from './rate-limit.js';
import { checkShownAmount } from './shown-amount.js';

/** Under the 30 seconds after which many proxies drop a silent request. */
const LONGEST_WAIT = 25 * SECOND;

const statusQuery = z.object({ seen: z.enum(CHECKOUT_STATUSES).optional() });

const confirmation = z.strictObject({
  shippingOption: z.string().optional(),
  amount: amountSchema.optional(),
  approvalId: z.string().optional(),
});

/** What decides the total of a purchase, and whether it may be paid. */
export interface Selling {
  price: (purchase: PurchaseRequest, request: Request) => Promise<PricedOrder>;
  shipping: Shipping;
  limits: Limits;
  callbacks: Callbacks;
}

export interface BuyerParts extends StartParts, FinishParts, Selling {
  priceList?: PriceList;
  log: Log;
  viewOf: (checkout: Checkout) => BuyerView;
}

/** What the widget, or a plain form, calls. */
export function buyerRoutes(parts: BuyerParts): Router {
  const { settings, checkouts, priceList, viewOf, log } = parts;
  const rules = { ...settings, priceList };
  let waiting = 0;

  async function awaitChange(id: string, seen: string, response: Response): Promise<Checkout> {
    if (waiting >= settings.maxWaiting) {
      const checkout = await checkouts.get(id);
      if (statusForBuyer(checkout) !== seen) return checkout;
      response.set('Retry-After', '2');
      throw new PayflowCheckoutError(
        'busy',
        `${waiting} status requests are waiting already. Ask again shortly`,
      );
    }
    waiting += 1;
    try {
      const asker = new EventEmitter();
      const changed = checkouts.waitForChange(id, seen, LONGEST_WAIT, asker);
      whenOver(response, () => asker.emit('close'));
      return await changed;
    } finally {
      waiting -= 1;
    }
  }

  const router = Router();
  router.use('/checkouts', allowOrigins(settings.allowedOrigins));

  router.post(
    '/checkouts',
    limitNewCheckouts(settings, log),
    readBytes,
    async (request, response) => {
      const asked = readCheckoutRequest(request, rules);
      const { purchase, journey } = asked;
      const [priced, quote] = await quoteRequest(parts, asked, request);
      checkShownAmount(asked.shownAmount, quote);
      const view = viewOf(await startCheckout(parts, priced, journey, purchase.email));
      if (journey.mode === 'form' && view.redirectUrl) response.redirect(303, view.redirectUrl);
      else response.status(201).json(view);
    },
  );

  router.post('/checkouts/quote', limitQuotes(settings, log), readBytes, quoteRoute(parts));

  router.get('/checkouts/:id', async (request, response) => {
    const { id } = request.params;
    const { seen } = parseInput(statusQuery, request.query);
    const checkout = await (seen ? awaitChange(id, seen, response) : checkouts.get(id));
    response.json(viewOf(checkout));
  });

  router.post('/checkouts/:id/confirm', readBytes, async (request, response) => {
    const choice = parseInput(confirmation, jsonOf(request));
    response.json(viewOf(await confirmCheckout(parts, request.params.id, choice)));
  });

  router.post('/checkouts/:id/cancel', async (request, response) => {
    const { seen } = parseInput(statusQuery, request.query);
    response.json(viewOf(await cancelCheckout(checkouts, request.params.id, seen)));
  });

  return router;
}
