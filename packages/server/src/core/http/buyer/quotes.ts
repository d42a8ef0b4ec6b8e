import type { Request, RequestHandler } from 'express';
import { z } from 'zod';
import { quotePurchase, type Quote, type QuoteParts } from '../../checkouts/quote.js';
import { viewQuote } from '../../checkouts/views/quote.js';
import { PayflowCheckoutError, parseInput } from '../../errors.js';
import type { Log } from '../../log.js';
import { FieldError, advice } from '../../orders/advice.js';
import { MAX_LINES } from '../../orders/order.js';
import type { PriceList, PricedOrder, PurchaseRequest } from '../../orders/pricing.js';
import type { Settings } from '../../settings.js';
import { MAX_BODY_BYTES, isForm, jsonOf } from '../body.js';
import { errorJson, explain, languageOfSender } from '../error-handler.js';
import { readCheckoutRequest, type CheckoutRequest } from './checkout-request.js';
import type { Fields } from './form-encoding.js';

interface PricingParts extends QuoteParts {
  settings: Settings;
  price: (purchase: PurchaseRequest, request: Request) => Promise<PricedOrder>;
  priceList?: PriceList;
  log: Log;
}

const MAX_QUOTES = 100;

/** Each line may cost a read of the database. */
const MAX_BATCH_LINES = 2 * MAX_LINES;

/** The fields beside `quotes` are read once for each quote, so they count that often. */
const MAX_SHARED_LENGTH = 4 * MAX_BODY_BYTES;

const batchSchema = z.looseObject({
  quotes: z
    .array(z.looseObject({}))
    .max(MAX_QUOTES, `a request holds at most ${MAX_QUOTES} quotes`)
    .optional(),
});

/** Points a refusal at the field that the buyer can change. */
function adviseOn(form: Fields, error: unknown): unknown {
  if (!(error instanceof PayflowCheckoutError)) return error;
  const { code, message } = error;
  // A buyer can pick another variant in a form, but can do nothing about an attribute.
  if (code === 'unknown_sku' && form.length > 0)
    return new FieldError(code, message, 'sku', advice('chooseAnother'));
  // Only an order sheet has a field for each item.
  if (code === 'sold_out' && error instanceof FieldError && !new Map(form).has(error.field))
    return new FieldError(code, message, 'quantity', error.advice);
  return error;
}

/** Prices a request, or refuses it, alike for a quote and for a checkout. */
export async function quoteRequest(
  parts: PricingParts,
  { purchase, form }: CheckoutRequest,
  request: Request,
  onPriced?: (priced: PricedOrder) => void,
): Promise<[PricedOrder, Quote]> {
  try {
    const priced = await parts.price(purchase, request);
    onPriced?.(priced);
    return [priced, await quotePurchase(parts, priced)];
  } catch (error) {
    throw adviseOn(form, error);
  }
}

/** JSON can be nested too deeply to be written out again. */
function lengthOf(json: object): number {
  try {
    return JSON.stringify(json).length;
  } catch {
    return Infinity;
  }
}

const tooMuch = (what: string): PayflowCheckoutError =>
  new PayflowCheckoutError('too_large', `${what}. Ask for fewer quotes at once`);

/** `POST /checkouts/quote`. It ignores `shownAmount`, since a page asks in order to correct that. */
export function quoteRoute(parts: PricingParts): RequestHandler {
  const { settings, priceList, log } = parts;
  const rules = { ...settings, priceList };

  return async (request, response) => {
    let lines = 0;
    async function answer(json?: object): Promise<object> {
      const asked = readCheckoutRequest(request, rules, json);
      const [, quote] = await quoteRequest(parts, asked, request, ({ order }) => {
        lines += order.items.length;
      });
      return viewQuote(quote);
    }

    const { quotes, ...shared } = parseInput(batchSchema, isForm(request) ? {} : jsonOf(request));
    if (!quotes) return void response.json(await answer());
    if (lengthOf(shared) * quotes.length > MAX_SHARED_LENGTH)
      throw tooMuch('The fields beside quotes are too long');

    const answers: object[] = [];
    for (const own of quotes) {
      if (response.closed) return;
      const body = { ...shared, ...own };
      answers.push(
        await answer(body).catch((error: unknown) => {
          const locale = typeof body.locale === 'string' ? body.locale : undefined;
          const language = languageOfSender(request, settings, locale);
          return errorJson(explain(error, request, log), language);
        }),
      );
      if (lines > MAX_BATCH_LINES) throw tooMuch(`The quotes hold over ${MAX_BATCH_LINES} lines`);
    }
    response.json({ quotes: answers });
  };
}
