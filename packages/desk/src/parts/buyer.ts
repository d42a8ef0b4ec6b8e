import { html, nothing } from 'lit';
import type { Order } from '../api/records.js';
import { nameOf } from '../words/formats.js';
import { card, facts } from './layout.js';
import { linkTo } from './screen.js';

export function buyerCard(buyer: Order['buyer']): unknown {
  if (!buyer) return nothing;
  const { email, business, phone, verified } = buyer;
  // Encoded, so that an address cannot bring a subject or a second recipient of its own.
  const mailto = `mailto:${encodeURIComponent(email ?? '').replace('%40', '@')}`;
  return card(
    'Buyer',
    facts([
      ['Name', nameOf(buyer)],
      ['Business', business],
      ['E-mail', email && html`<a href=${mailto}>${email}</a>`],
      ['Phone', phone],
      ['PayPal', verified !== undefined && (verified ? 'Verified account' : 'Not verified')],
    ]),
    email ? html`<a href=${linkTo('orders', { search: email })}>Their orders</a>` : nothing,
  );
}
