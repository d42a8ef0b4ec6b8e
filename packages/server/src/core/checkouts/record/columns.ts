import type { CheckoutColumns } from '../../store/schema.js';
import { authorizationPeriods } from './balances.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';
import { awaitsShipping } from './shipment.js';

/** An address as it is searched for. PostgreSQL can store no NUL, nor index a very long text. */
export function emailKey(email: string): string {
  return email.replaceAll('\0', '').slice(0, 254).toLowerCase();
}

/** The parts of a checkout by which a merchant finds it. */
export function columnsOf(checkout: Checkout): CheckoutColumns {
  const email = checkout.buyer?.email;
  const isDisputed = disputesOf(checkout).some(({ status }) => status === 'open');
  return {
    invoice_number: checkout.invoiceNumber,
    email: email ? emailKey(email) : null,
    disputed: isDisputed ? 1 : null,
    to_ship: awaitsShipping(checkout) && !isDisputed ? 1 : null,
    hold_ends_at: authorizationPeriods(checkout).authorizationEndsAt ?? null,
  };
}
