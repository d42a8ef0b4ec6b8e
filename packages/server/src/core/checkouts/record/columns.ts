import { isId } from '../../ids.js';
import type { CheckoutColumns } from '../../store/schema.js';
import { authorizationPeriods } from './balances.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';
import { nameWordsOf } from './name-words.js';
import { awaitsShipping } from './shipment.js';

/** An address as it is searched for. PostgreSQL can store no NUL, nor index a very long text. */
export function emailKey(email: string): string {
  return email.replaceAll('\0', '').slice(0, 254).toLowerCase();
}

/** A PNREF as it is searched for. No name's word starts with the sign. */
export const pnrefKey = (pnref: string): string => `#${pnref.toLowerCase()}`;

/** The parts of a checkout by which a merchant finds it. */
export function columnsOf(checkout: Checkout): CheckoutColumns {
  const email = checkout.buyer?.email;
  const isDisputed = disputesOf(checkout).some(({ status }) => status === 'open');
  const pnrefs = checkout.operations.flatMap(({ pnref }) =>
    pnref && isId(pnref) ? pnrefKey(pnref) : [],
  );
  return {
    invoice_number: checkout.invoiceNumber,
    email: email ? emailKey(email) : null,
    disputed: isDisputed ? 1 : null,
    to_ship: awaitsShipping(checkout) && !isDisputed ? 1 : null,
    hold_ends_at: authorizationPeriods(checkout).authorizationEndsAt ?? null,
    name_words: JSON.stringify(nameWordsOf(checkout)),
    pnrefs: JSON.stringify(pnrefs),
  };
}
