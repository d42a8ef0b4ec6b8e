import type { Address } from '../../orders/order.js';
import { cleanText } from '../descriptive-text.js';
import type { Address as FittedAddress } from './client/index.js';
import { EXACT_LIMITS } from './client/limits.js';

/** The gateway wants a postal code with every address, and does not say what to send for none. */
const NO_POSTAL_CODE = 'N/A';

/** The gateway does not say whether it counts characters or bytes, and cutting by bytes satisfies both. */
function cut(text = '', limit: number): string | undefined {
  return cleanText(text.replace(/[\p{Cc}\p{Cs}"]/gu, ' '), limit, false) || undefined;
}

/** What does not fit the first line moves to the second, between words where it can. */
function streetLines({ street = '', street2 = '' }: Partial<Address>): (string | undefined)[] {
  const whole = cut(street, Infinity) ?? '';
  const fitted = cut(whole, EXACT_LIMITS.SHIPTOSTREET) ?? '';
  const endsInWord = /\S/.test(whole.charAt(fitted.length));
  const first = (endsInWord && fitted.replace(/\S+$/, '').trimEnd()) || fitted;
  const rest = [whole.slice(first.length), street2].filter(Boolean).join(', ');
  return [first, cut(rest, EXACT_LIMITS.SHIPTOSTREET2)];
}

/**
 * PayPal and shops give longer addresses than the gateway takes, and that must not fail a payment.
 * The record keeps the address whole. One that lacks a street, a city or a country cannot be sent.
 */
export function fitAddress(address: Partial<Address>): FittedAddress | undefined {
  const [street, street2] = streetLines(address);
  const city = cut(address.city, EXACT_LIMITS.SHIPTOCITY);
  const country = /^[A-Z][A-Z\d]$/.exec(address.country ?? '')?.[0];
  if (!street || !city || !country) return undefined;
  return {
    name: cut(address.name, EXACT_LIMITS.SHIPTONAME),
    street,
    street2,
    city,
    state: cut(address.state, EXACT_LIMITS.SHIPTOSTATE),
    postalCode: cut(address.postalCode, EXACT_LIMITS.SHIPTOZIP) ?? NO_POSTAL_CODE,
    country,
  };
}
