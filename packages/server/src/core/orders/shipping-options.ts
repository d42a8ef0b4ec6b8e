import { z } from 'zod';
import type { Currency } from '../money.js';
import { amountSchema, readOrderAmount } from './amounts.js';

export const MAX_SHIPPING_OPTIONS = 20;

export const shippingOptionsSchema = z
  .array(
    z.strictObject({
      id: z.string().min(1).max(127),
      label: z.string().trim().min(1).max(255),
      amount: amountSchema,
      /** The order's whole tax with this option, where the option or the address changes it. */
      tax: amountSchema.optional(),
    }),
  )
  .max(MAX_SHIPPING_OPTIONS)
  .refine(
    (options) => new Set(options.map(({ id }) => id)).size === options.length,
    'each option needs an id of its own',
  );

/** A way to ship an order, as a merchant writes it. */
export type ShippingOptionInput = z.input<typeof shippingOptionsSchema>[number];

/** With its amounts in minor units. */
export interface ShippingOption {
  id: string;
  label: string;
  amount: number;
  tax: number;
}

export function readShippingOptions(
  options: ShippingOptionInput[],
  currency: Currency,
  orderTax: number,
): ShippingOption[] {
  const minor = (field: string, text: string): number =>
    readOrderAmount(`shippingOptions${field}`, text, currency);
  return options.map(({ id, label, amount, tax }, index) => ({
    id,
    label,
    amount: minor(`[${index}].amount`, amount),
    tax: tax === undefined ? orderTax : minor(`[${index}].tax`, tax),
  }));
}
