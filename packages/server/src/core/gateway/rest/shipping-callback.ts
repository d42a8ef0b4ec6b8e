import { z } from 'zod';
import { parseInput } from '../../errors.js';
import type { NamedOption } from '../calls.js';
import { MAX_CALLBACK_OPTIONS } from '../gateway.js';
import type { CallbackAnswer, ShippingQuestion } from '../shipping-callback.js';
import { amountOf, optionOf, type Priced } from './orders.js';

const part = z.string().max(300).optional();

const questionSchema = z.object({
  id: z.string().optional(),
  shipping_address: z.object({
    country_code: z.string().length(2),
    admin_area_1: part,
    admin_area_2: part,
    postal_code: part,
  }),
  shipping_option: z.object({ id: z.string() }).nullish(),
});

export function readQuestion(body: unknown): ShippingQuestion {
  const { id, shipping_address: to, shipping_option: option } = parseInput(questionSchema, body);
  return {
    token: id,
    address: {
      city: to.admin_area_2,
      state: to.admin_area_1,
      postalCode: to.postal_code,
      country: to.country_code,
    },
    option: option?.id,
  };
}

/** PayPal fails on any further field, and wants a list of units where its schema has one unit. */
export function offer(
  token: string | undefined,
  purchase: Priced,
  options: NamedOption[],
  chosen: string,
): CallbackAnswer {
  const first = options.slice(0, MAX_CALLBACK_OPTIONS);
  // A buyer who is sent back from the review step may have picked a later one.
  const later = options.slice(MAX_CALLBACK_OPTIONS).filter(({ id }) => id === chosen);
  const shown = [...first.slice(0, MAX_CALLBACK_OPTIONS - later.length), ...later];
  const unit = {
    reference_id: 'default',
    amount: amountOf(purchase, true),
    shipping_options: shown.map((each) => optionOf(each, purchase.currency, each.id === chosen)),
  };
  return { status: 200, body: { id: token, purchase_units: [unit] } };
}

/** PayPal words the message, and lets the buyer try another address. */
export function refuse(wrongPart: 'address' | 'country' | 'state' = 'address'): CallbackAnswer {
  const details = [{ issue: `${wrongPart.toUpperCase()}_ERROR` }];
  return { status: 422, body: { name: 'UNPROCESSABLE_ENTITY', details } };
}
