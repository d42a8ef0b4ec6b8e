import type { RequestHandler } from 'express';
import { quoteApproval } from '../../checkouts/approval.js';
import { purchaseOf } from '../../checkouts/payment.js';
import { statusForBuyer, type Checkout } from '../../checkouts/record/checkout.js';
import type { CheckoutRepository } from '../../checkouts/repository.js';
import type { Shipping } from '../../checkouts/shipping.js';
import { PayflowCheckoutError } from '../../errors.js';
import type {
  CallbackAnswer,
  ShippingCallback,
  ShippingQuestion,
} from '../../gateway/shipping-callback.js';
import { languageFor } from '../../languages.js';
import type { Settings } from '../../settings.js';
import { jsonOf } from '../body.js';
import { isSecret } from '../secrets.js';

interface ShippingRouteParts {
  settings: Settings;
  checkouts: CheckoutRepository;
  shipping: Shipping;
}

interface Responder {
  secret?: string;
  answer(question: ShippingQuestion): CallbackAnswer | Promise<CallbackAnswer>;
}

async function answer(
  { settings, checkouts, shipping }: ShippingRouteParts,
  callback: ShippingCallback,
  checkout: Checkout,
  { token, address, option }: ShippingQuestion,
): Promise<CallbackAnswer> {
  const { id, visit, unquotedOrder = checkout.order } = checkout;
  if (token !== undefined && token !== visit?.token)
    throw new PayflowCheckoutError('invalid_token', 'The order does not belong to this checkout');
  if (statusForBuyer(checkout) !== 'open') return callback.refuse();
  const asked = { order: checkout.order, shippingAddress: address, heldOption: option };
  const quoted = await quoteApproval(shipping, checkout, asked);
  if ('code' in quoted)
    return callback.refuse(shipping.unservedPart({ ...checkout, order: unquotedOrder }, address));
  // A quote can be slow, and the buyer may have come back meanwhile.
  if (statusForBuyer(await checkouts.get(id)) !== 'open') return callback.refuse();

  const { order } = quoted;
  // PayPal wants at least one option, even where there is no choice.
  const label = languageFor(visit?.locale ?? settings.locale, settings.pageTexts).text('shipping');
  const { options, chosen } = order.delivery ?? {
    options: [{ id: 'shipping', label, amount: order.shipping }],
    chosen: 'shipping',
  };
  return callback.offer(visit?.token, purchaseOf({ ...checkout, order }, true), options, chosen);
}

/** The secret is in the query, because a failed request's path is logged. */
function checkSecret(url: string, secret: string | undefined): void {
  const given = new URLSearchParams(url.split('?')[1]).get('secret') ?? '';
  if (secret === undefined || !isSecret(given, secret))
    throw new PayflowCheckoutError('not_found', 'There is no shipping callback at this address');
}

/** Tells PayPal's page what an address and an option cost. It changes no record. */
export function shippingRoute(
  parts: ShippingRouteParts,
  callback: ShippingCallback,
): RequestHandler<{ id: string }> {
  async function responderFor(id: string): Promise<Responder> {
    if (id === callback.trial?.id) return callback.trial;
    const checkout = await parts.checkouts.get(id);
    return {
      secret: checkout.visit?.callbackSecret,
      answer: (question) => answer(parts, callback, checkout, question),
    };
  }
  return async (request, response) => {
    const responder = await responderFor(request.params.id);
    checkSecret(request.url, responder.secret);
    const { status, body } = await responder.answer(callback.readQuestion(jsonOf(request)));
    response.status(status).json(body);
  };
}
