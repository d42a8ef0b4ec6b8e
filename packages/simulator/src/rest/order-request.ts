import { z } from 'zod';
import type { Terms } from '../paypal/checkouts.js';
import type { Address, Line, Order } from '../paypal/order.js';
import { moneySchema, readMoney, type Money } from './money.js';
import { problem, refusal } from './problem.js';

const MOST = 99_999_999_999_999_999n;

/** The specification counts characters, where `length` counts UTF-16 units. */
export const text = (least: number, most: number): z.ZodString =>
  z
    .string()
    .min(least)
    .check(({ value, issues }) => {
      if (Array.from(value).length > most)
        issues.push({ code: 'too_big', origin: 'string', maximum: most, input: value });
    });

const addressSchema = z.strictObject({
  address_line_1: text(0, 300).optional(),
  address_line_2: text(0, 300).optional(),
  admin_area_2: text(0, 120).optional(),
  admin_area_1: text(0, 300).optional(),
  postal_code: text(0, 60).optional(),
  country_code: z.string().regex(/^(?:[A-Z]{2}|C2)$/),
});

const itemSchema = z.strictObject({
  name: text(1, 127),
  unit_amount: moneySchema,
  tax: moneySchema.optional(),
  quantity: z.string().regex(/^[1-9]\d{0,9}$/),
  description: text(0, 2048).optional(),
  sku: text(0, 127).optional(),
  url: text(1, 2048).optional(),
  category: z.enum(['DIGITAL_GOODS', 'PHYSICAL_GOODS', 'DONATION']).optional(),
});

const partName = z.enum([
  'item_total',
  'tax_total',
  'shipping',
  'handling',
  'insurance',
  'shipping_discount',
  'discount',
]);

const PARTS: Record<z.infer<typeof partName>, [label: string, sign: bigint]> = {
  item_total: ['Items', 1n],
  tax_total: ['Tax', 1n],
  shipping: ['Shipping', 1n],
  handling: ['Handling', 1n],
  insurance: ['Insurance', 1n],
  shipping_discount: ['Shipping discount', -1n],
  discount: ['Discount', -1n],
};

/** No part of the domain may start or end with a hyphen. */
const email = text(3, 254).regex(/^\S+@(?!-|.*(?:-\.|\.-|-$))\S+\.\S+$/);

export const shippingOptionsSchema = z
  .array(
    z.strictObject({
      id: text(1, 127),
      label: text(1, 127),
      selected: z.boolean(),
      type: z.enum(['SHIPPING', 'PICKUP_IN_STORE', 'PICKUP_FROM_PERSON']).optional(),
      amount: moneySchema.optional(),
    }),
  )
  .min(1)
  .max(10);

export const amountSchema = moneySchema.extend({
  breakdown: z.partialRecord(partName, moneySchema).optional(),
});

const unitSchema = z.strictObject({
  reference_id: text(1, 256).default('default'),
  amount: amountSchema,
  description: text(1, 127).optional(),
  custom_id: text(1, 255).optional(),
  invoice_id: text(1, 127).optional(),
  soft_descriptor: text(1, 22).optional(),
  items: z.array(itemSchema).optional(),
  shipping: z
    .strictObject({
      type: z.literal('SHIPPING').optional(),
      name: z.strictObject({ full_name: text(0, 300).optional() }).optional(),
      email_address: email.optional(),
      phone_number: z
        .strictObject({
          country_code: z.string().regex(/^\d{1,3}$/),
          national_number: z.string().regex(/^\d{1,14}$/),
        })
        .optional(),
      address: addressSchema.optional(),
      options: shippingOptionsSchema.optional(),
    })
    .optional(),
});

/** Both addresses are required here: without them a redirect checkout leads nowhere. */
const contextSchema = z.strictObject({
  return_url: z.url({ protocol: /^https?$/ }),
  cancel_url: z.url({ protocol: /^https?$/ }),
  brand_name: text(1, 127).optional(),
  locale: text(2, 10)
    .regex(/^[a-z]{2}(?:-[A-Z][a-z]{3})?(?:-(?:[A-Z]{2}|\d{3}))?$/)
    .optional(),
  shipping_preference: z.enum(['GET_FROM_FILE', 'NO_SHIPPING', 'SET_PROVIDED_ADDRESS']).optional(),
  user_action: z.enum(['CONTINUE', 'PAY_NOW']).optional(),
});

const walletSchema = z.strictObject({
  email_address: email.optional(),
  name: z
    .strictObject({ given_name: text(0, 140), surname: text(0, 140) })
    .partial()
    .optional(),
  address: addressSchema.optional(),
  experience_context: contextSchema.extend({
    landing_page: z.enum(['LOGIN', 'GUEST_CHECKOUT', 'NO_PREFERENCE']).optional(),
    payment_method_preference: z.enum(['UNRESTRICTED', 'IMMEDIATE_PAYMENT_REQUIRED']).optional(),
    order_update_callback_config: z
      .strictObject({
        callback_url: z.url({ protocol: /^https?$/ }).max(2040),
        callback_events: z
          .array(z.enum(['SHIPPING_ADDRESS', 'SHIPPING_OPTIONS']))
          .min(1)
          .max(5),
      })
      .optional(),
  }),
});

export const orderRequestSchema = z.strictObject({
  intent: z.enum(['CAPTURE', 'AUTHORIZE']),
  purchase_units: z
    .array(unitSchema)
    .length(1)
    .pipe(z.tuple([z.custom<Unit>()])),
  payment_source: z.strictObject({ paypal: walletSchema }).optional(),
  application_context: contextSchema
    .extend({ landing_page: z.enum(['LOGIN', 'BILLING', 'NO_PREFERENCE']).optional() })
    .optional(),
});

export type Unit = z.infer<typeof unitSchema>;
export type OrderRequest = z.infer<typeof orderRequestSchema>;

/** Checks what a schema cannot, and gives the order in no gateway's field names. */
export function readTerms(request: OrderRequest): Terms {
  const [unit] = request.purchase_units;
  const wallet = request.payment_source?.paypal;
  const context = wallet?.experience_context ?? request.application_context;
  if (!context) {
    const field = '/payment_source/paypal/experience_context';
    throw problem(400, 'MISSING_REQUIRED_PARAMETER', 'The buyer needs a way back.', { field });
  }
  const order = readOrder(unit);
  const shipping = (
    { GET_FROM_FILE: 'buyer', NO_SHIPPING: 'none', SET_PROVIDED_ADDRESS: 'order' } as const
  )[context.shipping_preference ?? 'GET_FROM_FILE'];
  if (shipping === 'order' && !order.shipTo)
    throw refusal('SHIPPING_ADDRESS_INVALID', 'SET_PROVIDED_ADDRESS needs an address.');
  const callback = wallet?.experience_context.order_update_callback_config;
  if (callback && (shipping !== 'buyer' || unit.shipping?.type))
    throw refusal(
      'SHIPPING_CALLBACK_CONFIG_NOT_SUPPORTED',
      'A callback needs GET_FROM_FILE, and no shipping type.',
    );
  return {
    gateway: 'rest',
    type: request.intent === 'CAPTURE' ? 'sale' : 'authorization',
    order,
    returnUrl: context.return_url,
    cancelUrl: context.cancel_url,
    custom: unit.custom_id,
    invoiceNumber: unit.invoice_id,
    email: wallet?.email_address,
    shipping,
    instantOnly:
      wallet?.experience_context.payment_method_preference === 'IMMEDIATE_PAYMENT_REQUIRED',
    payNow: context.user_action === 'PAY_NOW',
    cardFirst: context.landing_page === 'GUEST_CHECKOUT' || context.landing_page === 'BILLING',
    asksForNote: false,
    asksForBillingAddress: false,
  };
}

function readOrder({ amount, items = [], description, shipping }: Unit): Order {
  const { currency_code: currency, breakdown = {} } = amount;
  const total = readMoney(amount, 'DECIMAL_PRECISION');
  if (total <= 0n) throw refusal('CANNOT_BE_ZERO_OR_NEGATIVE', 'The total must be above zero.');
  if (total > MOST) throw refusal('MAX_VALUE_EXCEEDED', 'The total has over 15 whole digits.');

  const read = (part: Money): bigint => {
    if (part.currency_code !== currency)
      throw refusal('MULTI_CURRENCY_ORDER', `Every amount must be in ${currency}.`);
    const value = readMoney(part, 'DECIMAL_PRECISION');
    if (value < 0n) throw refusal('CANNOT_BE_NEGATIVE', `${part.value} is below zero.`);
    return value;
  };
  const lines: Line[] = items.map((item) => ({
    name: item.name,
    description: item.description,
    quantity: BigInt(item.quantity),
    cost: read(item.unit_amount),
    tax: item.tax && read(item.tax),
  }));
  const checkLines = (name: 'item_total' | 'tax_total', key: 'cost' | 'tax'): void => {
    if (lines.every((line) => line[key] === undefined)) return;
    const stated = breakdown[name];
    if (!stated) throw refusal(`${name.toUpperCase()}_REQUIRED`, `The items need ${name}.`);
    if (read(stated) !== sum(lines.map((line) => (line[key] ?? 0n) * line.quantity)))
      throw refusal(`${name.toUpperCase()}_MISMATCH`, `The items do not add up to ${name}.`);
  };
  checkLines('item_total', 'cost');
  checkLines('tax_total', 'tax');

  const parts = partName.options.flatMap((name) => {
    const [label, sign] = PARTS[name];
    return breakdown[name] ? { label, amount: sign * read(breakdown[name]) } : [];
  });
  if (parts.length > 0 && sum(parts.map((part) => part.amount)) !== total)
    throw refusal('AMOUNT_MISMATCH', 'The breakdown does not add up to the total.');
  checkOptions(shipping?.options, breakdown.shipping, read);
  return { total, currency, description, lines, parts, shipTo: readAddress(shipping) };
}

function checkOptions(
  options: z.infer<typeof shippingOptionsSchema> | undefined,
  shipping: Money | undefined,
  read: (part: Money) => bigint,
): void {
  if (!options) return;
  if (new Set(options.map(({ id }) => id)).size < options.length)
    throw refusal('DUPLICATE_SHIPPING_OPTION_ID', 'Each option needs an id of its own.');
  const prices = options.map(({ amount }) => (amount ? read(amount) : 0n));
  const [price, other] = prices.filter((_, index) => options[index]?.selected);
  if (price === undefined) throw refusal('SHIPPING_OPTION_NOT_SELECTED', 'Select an option.');
  if (other !== undefined)
    throw refusal('MULTIPLE_SHIPPING_OPTION_SELECTED', 'Select only one option.');
  if (price !== (shipping ? read(shipping) : 0n))
    throw refusal(
      'PREFERRED_SHIPPING_OPTION_AMOUNT_MISMATCH',
      "The breakdown's shipping is not the selected option's amount.",
    );
}

function sum(amounts: bigint[]): bigint {
  return amounts.reduce((all, amount) => all + amount, 0n);
}

function readAddress({ name, address }: Unit['shipping'] = {}): Address | undefined {
  if (!address) return undefined;
  if (!address.admin_area_2) throw refusal('CITY_REQUIRED', 'The address needs admin_area_2.');
  if (address.country_code === 'US' && !address.postal_code)
    throw refusal('POSTAL_CODE_REQUIRED', 'An address in the US needs postal_code.');
  return {
    name: name?.full_name,
    street: address.address_line_1 ?? '',
    street2: address.address_line_2,
    city: address.admin_area_2,
    state: address.admin_area_1,
    zip: address.postal_code,
    country: address.country_code,
  };
}
