import type { Order } from '../api/records.js';
import { nameOf } from './formats.js';

const CODE_AFTER_STATE = ['US', 'CA', 'AU'];
const CODE_ON_ITS_OWN_LINE = ['GB', 'IE'];

const countries = new Intl.DisplayNames('en', { type: 'region' });

function countryOf(code = ''): string | undefined {
  // PayPal calls cross-border China C2.
  if (code === 'C2') return countries.of('CN');
  return /^[A-Z]{2}$/.test(code) ? countries.of(code) : code;
}

/** The lines of a parcel's label. A line break inside a field makes no line of its own. */
export function addressLines({ shippingAddress = {}, buyer }: Order): string[] {
  const { name, street, street2, city, state, postalCode, country = '' } = shippingAddress;
  let place = [[postalCode, city], [state]];
  if (CODE_AFTER_STATE.includes(country)) place = [[city, state, postalCode]];
  if (CODE_ON_ITS_OWN_LINE.includes(country)) place = [[city], [state], [postalCode]];
  return [[name || nameOf(buyer)], [street], [street2], ...place, [countryOf(country)]]
    .map((parts) => parts.join(' ').replace(/\s+/g, ' ').trim())
    .filter(Boolean);
}
