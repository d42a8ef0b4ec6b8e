import type { Request } from 'express';
import { z } from 'zod';
import type { Journey } from '../../checkouts/record/checkout.js';
import { PayflowCheckoutError, parseInput, type ErrorCode } from '../../errors.js';
import { amountSchema, currencySchema } from '../../orders/amounts.js';
import { keepNote, optionsSchema, readNote, readOptions } from '../../orders/buyer-words.js';
import { decimalAmount } from '../../orders/open-amounts.js';
import { readPeriod } from '../../orders/open-periods.js';
import { INTENTS, MAX_LINES, quantitySchema, referenceSchema } from '../../orders/order.js';
import type { PriceList, PurchaseRequest } from '../../orders/pricing.js';
import { PERIODS, type Period } from '../../orders/schedule.js';
import { isForm, jsonOf, parseJson, preferredLanguage } from '../body.js';
import { postedFields, type Fields } from './form-encoding.js';
import {
  goodsIn,
  optionsIn,
  quantityRefusal,
  refuseQuantityOfAmount,
  valueOf,
  withoutOwnQuantities,
} from './form-fields.js';
import { checkAddress } from './origins.js';

const address = z.string('must be the URL of a page of the shop').max(8192);

const lineSchema = z.strictObject({
  sku: z.string().min(1).max(255),
  quantity: quantitySchema.default(1),
  options: optionsSchema.optional(),
});

/** Strict, so that a price, a tax or a discount from a page is refused rather than ignored. */
const fields = z.strictObject({
  pageUrl: address,
  successUrl: address.optional(),
  cancelUrl: address.optional(),
  items: z
    .array(lineSchema)
    .min(1, 'the cart is empty')
    .max(MAX_LINES, `an order holds at most ${MAX_LINES} lines`)
    .optional(),
  order: z.string('must be a signed order').optional(),
  amount: amountSchema.optional(),
  currency: currencySchema.optional(),
  period: z.string().optional(),
  noShipping: z.union([z.boolean(), z.stringbool()], 'must be true or false').optional(),
  note: z.string().optional(),
  shownAmount: amountSchema.regex(/\p{Nd}/u, 'must be a decimal string, like "12.50"').optional(),
  funding: z.enum(['paypal', 'card']).optional(),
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

const widgetSchema = z.looseObject({
  form: z.string("must be the form's fields, URL-encoded").optional(),
});

/**
 * The attributes that a form builds on. The rest are checked later, since the form may replace
 * them.
 */
const presetSchema = z.looseObject({
  items: z.array(lineSchema).max(MAX_LINES).optional(),
  order: fields.shape.order,
  amount: fields.shape.amount,
});

function codeOf({ path }: z.core.$ZodIssue): ErrorCode {
  if (path[2] === 'options') return 'invalid_option';
  if (path.at(-1) === 'quantity') return 'invalid_quantity';
  return path[0] === 'amount' ? 'invalid_amount' : 'invalid_request';
}

function parse<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  try {
    return parseInput(schema, body, codeOf);
  } catch (error) {
    const isQuantity = error instanceof PayflowCheckoutError && error.code === 'invalid_quantity';
    throw isQuantity ? quantityRefusal(error.message, 'quantity') : error;
  }
}

function pick(form: Fields, names: string[]): Record<string, string> {
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = valueOf(form, name);
      return value === undefined ? [] : [[name, value]];
    }),
  );
}

/** The widget's request: its attributes, and over them the fields of its form, if it sent any. */
function fromWidget(json: unknown): [body: unknown, form: Fields] {
  const { form: encoded, ...body } = parse(widgetSchema, json);
  if (encoded === undefined) return [body, []];
  const form = [...new URLSearchParams(encoded)];
  const { items, order, amount, ...rest } = parse(presetSchema, body);
  const goods = goodsIn(form, { items, order, amount });
  refuseQuantityOfAmount(form, goods);
  const overridden = {
    ...rest,
    // An empty period is the buyer's choice to pay once.
    ...(form.some(([name]) => name === 'period') && { period: undefined }),
    ...pick(form, ['currency', 'period', 'note', 'email', 'reference']),
    ...goods,
  };
  return [overridden, form];
}

/** The settings needed to tell a plain form's own fields from ours. */
interface FormRules {
  allowedOrigins: string[];
  openPeriods: Period[];
  priceList?: PriceList;
}

/**
 * Returns the form's `period` if it is meant for us. With no amount it is the form's own field,
 * such as the term of a course. So is an unknown value when no open periods are set. A known period
 * beside an amount always counts, or a buyer who chose `monthly` would pay once.
 */
function periodIn(
  { amount, period }: Record<string, string>,
  rules: FormRules,
): string | undefined {
  const isOurs = rules.openPeriods.length > 0 || PERIODS.some((each) => each === period);
  return amount !== undefined && isOurs ? period : undefined;
}

/** A plain form has flat text fields, empty ones, and others of its own, such as its button's. */
function fromPlainForm(request: Request, rules: FormRules): [body: unknown, form: Fields] {
  const posted = postedFields(request);
  const { items, ...known } = pick(posted, Object.keys(fields.shape));
  const cart =
    items === undefined ? undefined : parse(presetSchema, { items: parseJson(items, 'items') });
  const named = { items: cart?.items, order: known.order, amount: known.amount };
  const form = withoutOwnQuantities(posted, named, rules.priceList);
  const period = periodIn(known, rules);
  const noShipping = fields.shape.noShipping.safeParse(known.noShipping).data;
  // Any other value is from a field of the form's own.
  const funding = fields.shape.funding.safeParse(known.funding).data;
  const body = { pageUrl: request.headers.referer, ...known, period, noShipping, funding };
  if (!cart) return [{ ...body, ...goodsIn(form, {}) }, form];
  if (goodsIn(form, {}).items)
    throw new PayflowCheckoutError('invalid_request', 'Send sku or items, not both');
  const optionFields = form.filter(([name]) => name.startsWith('option['));
  return [{ ...body, ...goodsIn(optionFields, cart) }, form];
}

/** Whether a plain form's field has a meaning here, or is one of the form's own. */
export function isOurField(name: string): boolean {
  return Object.hasOwn(fields.shape, name) || /^(sku$|quantity$|quantity\[|option\[)/.test(name);
}

/** PayPal refuses a whole order for an address that breaks these rules. */
const emailHint = z
  .email()
  .max(127)
  .regex(/^[^@]{1,64}@/)
  .refine((email) => !/@.*-\./.test(email));

export interface CheckoutRequest {
  purchase: PurchaseRequest;
  journey: Journey;
  shownAmount?: string;
  form: Fields;
}

/**
 * Reads `POST /checkouts`, from the widget or from a plain form. `json` takes the place of the
 * request's own body.
 */
export function readCheckoutRequest(
  request: Request,
  rules: FormRules,
  json?: object,
): CheckoutRequest {
  const { allowedOrigins } = rules;
  const [body, form] = isForm(request)
    ? fromPlainForm(request, rules)
    : fromWidget(json ?? jsonOf(request));
  const {
    pageUrl,
    successUrl,
    cancelUrl,
    mode,
    userAction,
    funding,
    button,
    shownAmount,
    ...asked
  } = parse(requestSchema, body);
  // A plain form has no widget to name the page's language.
  const locale = asked.locale ?? (isForm(request) ? preferredLanguage(request) : undefined);
  return {
    journey: {
      mode: isForm(request) ? 'form' : mode,
      userAction,
      funding,
      pageUrl: checkAddress('pageUrl', pageUrl, allowedOrigins),
      successUrl: successUrl && checkAddress('successUrl', successUrl, allowedOrigins),
      cancelUrl: cancelUrl && checkAddress('cancelUrl', cancelUrl, allowedOrigins),
      locale,
      button,
    },
    purchase: {
      ...asked,
      items: asked.items?.map(({ options: given, ...line }) => {
        const options = readOptions(given);
        return options ? { ...line, options } : line;
      }),
      amount: asked.amount && decimalAmount(asked.amount, asked.currency),
      options: asked.amount === undefined ? undefined : readOptions(optionsIn(form)),
      period: readPeriod(asked.period),
      // A plain form may have a `note` of its own, with no limit on it.
      note: isForm(request) ? keepNote(asked.note) : readNote(asked.note),
      // The address only prefills PayPal's login, so a mistyped one must not cost the sale.
      email: emailHint.safeParse(asked.email?.trim()).data,
      locale,
    },
    shownAmount,
    form,
  };
}
