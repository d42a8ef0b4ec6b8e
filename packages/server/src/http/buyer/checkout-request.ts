import type { Request } from 'express';
import { z } from 'zod';
import type { Journey } from '../../checkouts/record/checkout.js';
import { PayflowCheckoutError, parseInput, type ErrorCode } from '../../errors.js';
import { amountSchema, currencySchema } from '../../orders/amounts.js';
import { INTENTS, MAX_LINES, quantitySchema, referenceSchema } from '../../orders/order.js';
import type { PurchaseRequest } from '../../orders/pricing.js';
import { formOf, isForm, jsonOf, parseJson, preferredLanguage } from '../body.js';
import { checkAddress } from './origins.js';

const address = z.string('must be the URL of a page of the shop').max(8192);

/** Strict, so that a price, a tax or a discount from a page is refused rather than ignored. */
const fields = z.strictObject({
  pageUrl: address,
  successUrl: address.optional(),
  cancelUrl: address.optional(),
  items: z
    .array(z.strictObject({ sku: z.string().min(1).max(255), quantity: quantitySchema.default(1) }))
    .min(1, 'the cart is empty')
    .max(MAX_LINES, `an order holds at most ${MAX_LINES} lines`)
    .optional(),
  order: z.string('must be a signed order').optional(),
  amount: amountSchema.optional(),
  currency: currencySchema.optional(),
  mode: z.enum(['popup', 'redirect']).default('redirect'),
  userAction: z.enum(['commit', 'continue']).default('commit'),
  intent: z.enum(INTENTS).optional(),
  description: z.string().max(1000).optional(),
  reference: referenceSchema.optional(),
  email: z.string().max(1000).optional(),
  locale: z.string().max(64).optional(),
  button: z.string().max(100).optional(),
});

const requestSchema = fields.refine(
  ({ items, order, amount }) =>
    [items, order, amount].filter((source) => source !== undefined).length <= 1,
  'Send only one of items, order and amount',
);

function codeOf({ path }: z.core.$ZodIssue): ErrorCode {
  if (path.at(-1) === 'quantity') return 'invalid_quantity';
  return path[0] === 'amount' ? 'invalid_amount' : 'invalid_request';
}

/** A form has flat text fields, empty ones, and others of its own, such as its button's. */
function fromForm(request: Request): unknown {
  const form = formOf(request);
  const { sku, quantity, items } = form;
  const known = Object.entries(form).filter(
    ([name, value]) => Object.hasOwn(fields.shape, name) && value !== '',
  );
  const count =
    typeof quantity === 'string' && /^\d+$/.test(quantity) ? Number(quantity) : quantity;
  if (sku && items)
    throw new PayflowCheckoutError('invalid_request', 'Send sku or items, not both');
  return {
    pageUrl: request.headers.referer,
    ...Object.fromEntries(known),
    ...(typeof items === 'string' && items !== '' && { items: parseJson(items, 'items') }),
    ...(Boolean(sku) && { items: [{ sku, quantity: count }] }),
  };
}

/** Reads `POST /checkouts`, from the widget or from a plain form. */
export function readCheckoutRequest(
  request: Request,
  allowedOrigins: string[],
): { purchase: PurchaseRequest; journey: Journey } {
  const body = isForm(request) ? fromForm(request) : jsonOf(request);
  const { pageUrl, successUrl, cancelUrl, mode, userAction, button, email, ...purchase } =
    parseInput(requestSchema, body, codeOf);
  return {
    // The address only prefills PayPal's login, so a mistyped one must not cost the sale.
    purchase: { ...purchase, email: z.email().max(127).safeParse(email?.trim()).data },
    journey: {
      mode: isForm(request) ? 'form' : mode,
      userAction,
      pageUrl: checkAddress('pageUrl', pageUrl, allowedOrigins),
      successUrl: successUrl && checkAddress('successUrl', successUrl, allowedOrigins),
      cancelUrl: cancelUrl && checkAddress('cancelUrl', cancelUrl, allowedOrigins),
      // A plain form has no widget to name the page's language.
      locale: purchase.locale ?? (isForm(request) ? preferredLanguage(request) : undefined),
      button,
    },
  };
}
