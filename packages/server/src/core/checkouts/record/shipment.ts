import { z } from 'zod';
import { PayflowCheckoutError } from '../../errors.js';
import type { Checkout } from './checkout.js';
import type { CheckoutStatus } from './transitions.js';

export const shipRequest = z.strictObject({
  tracking: z
    .string()
    .trim()
    .max(200)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be one line of text')
    .optional()
    .describe('A tracking number or address, for the buyer'),
});

/** The statuses in which the money is captured or authorized. */
const SHIPPABLE: CheckoutStatus[] = ['paid', 'authorized', 'ordered'];

export function awaitsShipping({ status, shipped, order, shippingAddress }: Checkout): boolean {
  return SHIPPABLE.includes(status) && !shipped && !order.digital && shippingAddress !== undefined;
}

/** A repeat changes nothing, unless it brings another tracking number. */
export function markShipped(draft: Checkout, tracking: string | undefined, now: number): void {
  if (!draft.shipped && !SHIPPABLE.includes(draft.status)) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `This checkout is ${draft.status}. Only one that is paid, authorized or ordered can be shipped`,
    );
  }
  draft.shipped = { at: draft.shipped?.at ?? now, tracking: tracking || draft.shipped?.tracking };
}
