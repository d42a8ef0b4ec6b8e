import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { MAX_AMOUNT, formatAmount, type Currency } from '../money.js';
import { payableAddressSchema } from './address.js';
import { agreementSchema, readAgreement, type AgreementTerms } from './agreement-terms.js';
import { amountSchema, currencySchema, readOrderAmount } from './amounts.js';
import { optionsSchema, readOptions } from './buyer-words.js';
import {
  readShippingOptions,
  shippingOptionsSchema,
  type ShippingOption,
  type ShippingOptionInput,
} from './shipping-options.js';
import { readWrittenOrder } from './written-order.js';

export const MAX_LINES = 500;
export const MAX_QUANTITY = 9999;
const MAX_METADATA_DEPTH = 64;

export const INTENTS = ['sale', 'authorization', 'order'] as const;
export type Intent = (typeof INTENTS)[number];

const quantityRule = `must be a whole number from 1 to ${MAX_QUANTITY}`;
export const quantitySchema = z
  .int(quantityRule)
  .min(1, quantityRule)
  .max(MAX_QUANTITY, quantityRule);

export const referenceSchema = z
  .string()
  .min(1)
  .max(127)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not hold control characters');

export { addressSchema, type Address } from './address.js';

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((each) => isDeeperThan(levels - 1, each));
}

/** The depth is checked first, because whatever reads JSON by recursion can run out of stack. */
const metadataSchema = z
  .custom<Record<string, z.core.util.JSONType>>(
    (value) => !isDeeperThan(MAX_METADATA_DEPTH, value),
    `must be nested at most ${MAX_METADATA_DEPTH} levels deep`,
  )
  .pipe(z.record(z.string(), z.json()));

const itemSchema = z.strictObject({
  sku: z.string().optional(),
  name: z.string().trim().min(1),
  description: z.string().optional(),
  unitPrice: amountSchema,
  quantity: quantitySchema.default(1),
  options: optionsSchema.optional(),
});

const orderSchema = z.strictObject({
  currency: currencySchema,
  items: z
    .array(itemSchema)
    .max(MAX_LINES, `an order holds at most ${MAX_LINES} lines`)
    .default([]),
  shipping: amountSchema.default('0'),
  tax: amountSchema.default('0'),
  handling: amountSchema.default('0'),
  insurance: amountSchema.default('0'),
  discount: amountSchema.default('0'),
  reference: referenceSchema.optional(),
  intent: z.enum(INTENTS).optional(),
  description: z.string().optional(),
  metadata: metadataSchema.optional(),
  invoiceNumber: referenceSchema.optional(),
  shippingAddress: payableAddressSchema.optional(),
  /** The first applies until the buyer picks another in the review step. */
  shippingOptions: shippingOptionsSchema.optional(),
  digital: z.boolean().optional(),
  /** A string is short for its description. */
  agreement: z
    .preprocess(
      (value: string | z.input<typeof agreementSchema>) =>
        typeof value === 'string' ? { description: value } : value,
      agreementSchema,
    )
    .optional(),
});

/** An order as a merchant writes it, with amounts as decimal strings. */
export type OrderInput = z.input<typeof orderSchema>;

type Parsed = z.output<typeof orderSchema>;
type Charge = 'shipping' | 'tax' | 'handling' | 'insurance' | 'discount';

type Line = Omit<z.output<typeof itemSchema>, 'unitPrice'> & { unitPrice: number };

/** An order with its amounts in minor units. */
export type Order = Omit<Parsed, Charge | 'items' | 'agreement' | 'shippingOptions'> &
  Record<Charge, number> & {
    items: Line[];
    /** The buyer's note to the merchant. */
    note?: string;
    agreement?: AgreementTerms;
    /** `baseTax` is the tax before any option, and `chosen` the id of the one in `shipping` and `tax`. */
    delivery?: { options: ShippingOption[]; chosen: string; baseTax: number };
  };

export function itemTotalOf(order: Pick<Order, 'items'>): number {
  return order.items.reduce((sum, line) => sum + line.unitPrice * line.quantity, 0);
}

export function totalOf(order: Order): number {
  const { shipping, tax, handling, insurance, discount } = order;
  return itemTotalOf(order) + shipping + tax + handling + insurance - discount;
}

export function parseOrder(input: unknown): Order {
  const { shippingOptions = [], ...parsed } = parseInput(
    orderSchema,
    readWrittenOrder(input),
    'invalid_order',
  );
  const minor = (field: string, text: string): number =>
    readOrderAmount(field, text, parsed.currency);
  const order = {
    ...parsed,
    items: parsed.items.map((item, index) => ({
      ...item,
      unitPrice: minor(`items[${index}].unitPrice`, item.unitPrice),
      ...(item.options && { options: readOptions(item.options) ?? {} }),
    })),
    agreement: parsed.agreement && readAgreement(parsed.agreement, parsed.currency),
    shipping: minor('shipping', parsed.shipping),
    tax: minor('tax', parsed.tax),
    handling: minor('handling', parsed.handling),
    insurance: minor('insurance', parsed.insurance),
    discount: minor('discount', parsed.discount),
  };
  return checkTotal(withShippingOptions(order, shippingOptions));
}

export function shippedBy(order: Order, { id, amount, tax }: ShippingOption): Order {
  return {
    ...order,
    shipping: amount,
    tax,
    delivery: order.delivery && { ...order.delivery, chosen: id },
  };
}

/** Replaces the order's shipping options, and applies the first. Throws if any gives a bad total. */
export function withShippingOptions(order: Order, inputs: ShippingOptionInput[]): Order {
  const baseTax = order.delivery?.baseTax ?? order.tax;
  const options = readShippingOptions(inputs, order.currency, baseTax);
  const [first] = options;
  if (!first) return order;
  const totals = options.map((option) => totalOf(checkTotal(shippedBy(order, option))));
  // PayPal is told at the start whether there is a purchase or only an agreement.
  if (totals.includes(0))
    throw new PayflowCheckoutError(
      'invalid_order',
      'An order with nothing to pay takes no shipping options',
    );
  return shippedBy({ ...order, delivery: { options, chosen: first.id, baseTax } }, first);
}

/** An order of the given lines, with no other charge. */
export function orderOf(currency: Currency, items: Line[]): Order {
  return { currency, items, shipping: 0, tax: 0, handling: 0, insurance: 0, discount: 0 };
}

export function checkTotal(order: Order): Order {
  const total = totalOf(order);
  if (total + order.discount > MAX_AMOUNT) {
    const limit = `${formatAmount(MAX_AMOUNT, order.currency)} ${order.currency}`;
    throw new PayflowCheckoutError(
      'invalid_amount',
      `The order is above the gateway's limit of ${limit}`,
    );
  }
  if (total < 0 || (total === 0 && !order.agreement)) {
    const shown = `${formatAmount(total, order.currency)} ${order.currency}`;
    throw new PayflowCheckoutError(
      'invalid_amount',
      `The order comes to ${shown}: there is nothing to pay`,
    );
  }
  return order;
}
