import { z } from 'zod';
import type { Agreement } from '../billing/agreements/agreement.js';
import { checkActive } from '../billing/agreements/requests.js';
import { PayflowCheckoutError } from '../errors.js';
import { newOperation, type Operation } from '../journal/operation.js';
import { amountSchema, currencySchema, readPositiveAmount } from '../orders/amounts.js';
import { orderOf, referenceSchema } from '../orders/order.js';
import type { Settings } from '../settings.js';
import { notifyUrlOf, purchaseOf } from './payment.js';
import type { Checkout } from './record/checkout.js';
import { newCheckout } from './start.js';

export const chargeRequest = z.strictObject({
  amount: amountSchema,
  currency: currencySchema,
  intent: z.enum(['sale', 'authorization']).default('sale'),
  reference: referenceSchema.optional(),
  description: z.string().trim().min(1).max(1000).optional(),
});

export type Charge = z.output<typeof chargeRequest>;

/** A charge on a billing agreement is a checkout of its own, with no buyer present. */
export function checkoutFor(
  agreement: Agreement,
  { currency, intent, reference, description = agreement.description, ...charge }: Charge,
  now: number,
): Checkout {
  checkActive(agreement);
  if (currency !== agreement.currency) {
    throw new PayflowCheckoutError(
      'currency_mismatch',
      `The buyer agreed to charges in ${agreement.currency}, not in ${currency}`,
    );
  }
  const line = {
    name: description,
    unitPrice: readPositiveAmount('amount', charge.amount, currency),
    quantity: 1,
  };
  const order = { ...orderOf(currency, [line]), reference, description };
  return {
    ...newCheckout({ order, intent, pricedBy: 'merchant' }, agreement.origin, now),
    agreementId: agreement.baid,
    buyer: agreement.buyer,
  };
}

export function planCharge(
  now: number,
  { baid, pnref }: Agreement,
  checkout: Checkout,
  settings: Settings,
): Operation {
  // Send no line items: no buyer sees them, and the account may not have them enabled.
  const purchase = purchaseOf(checkout, false);
  return newOperation(
    { type: checkout.intent, amount: purchase.amount },
    {
      kind: 'charge',
      agreementId: baid,
      pnref: settings.chargeBy === 'origid' ? pnref : undefined,
      purchase,
      notifyUrl: notifyUrlOf(settings),
    },
    now,
  );
}
