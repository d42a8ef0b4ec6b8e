import type { Fields } from '../fields.js';
import type { Capabilities } from '../paypal/configuration.js';
import { lineNumbers } from './field-rules.js';
import { paypalRefusal, Refusal } from './refusal.js';

/** Refuses what the account has not had switched on. Only RESULT 25 is documented for it. */
export function checkCapabilities(request: Fields, can: Capabilities): void {
  if (!can.expressCheckout) throw new Refusal('notSetUp', 'Express Checkout is not set up');
  if (!can.lineItems && lineNumbers(request).length > 0) {
    throw new Refusal('field', 'line items are not enabled');
  }
  if (!can.nonAscii && Object.values(request).some((value) => /\P{ASCII}/u.test(value))) {
    throw new Refusal('field', 'only ASCII is accepted');
  }
  if (!can.wholeCurrencies && /^\d+$/.test(request.AMT ?? '')) {
    throw new Refusal('amount', 'AMT needs two decimals');
  }
  if (!can.billingAgreements && (request.L_BILLINGTYPE0 ?? request.BILLINGTYPE ?? request.BAID))
    throw paypalRefusal(11452);
}
