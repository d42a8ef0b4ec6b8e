import { html, nothing } from 'lit';
import type { Notice } from '../../actions/action.js';
import { button, card, facts } from '../../parts/layout.js';
import type { Visit } from '../../parts/screen.js';
import type { Order } from '../../server/records.js';
import { addressLines } from '../../words/address.js';
import { moment, numberOf } from '../../words/formats.js';

const lines = (order: Order): unknown =>
  addressLines(order).map((line) => html`<div dir="auto">${line}</div>`);

async function copy(order: Order): Promise<Notice> {
  try {
    await navigator.clipboard.writeText(addressLines(order).join('\n'));
    return { tone: 'good', text: 'The address is copied.' };
  } catch {
    return {
      tone: 'warn',
      text: 'This browser will not copy it. Select the address and copy it by hand.',
    };
  }
}

/** The browser's own Print still gives the whole order. */
function printLabel(): void {
  const { classList } = document.documentElement;
  classList.add('printing-label');
  addEventListener('afterprint', () => classList.remove('printing-label'), { once: true });
  print();
}

export function addressCard(order: Order, { run }: Visit): unknown {
  const { shippingAddress, shippingOption, shipped } = order;
  if (!shippingAddress) return nothing;
  return card(
    'Ship to',
    html`<div class="address">${lines(order)}</div>
      <div class="buttons padded">
        ${button('Copy address', () => run(() => copy(order)), 'small')}
        ${button('Print address', printLabel, 'small')}
      </div>
      ${
        shipped || shippingOption
          ? facts([
              ['By', shippingOption?.label],
              ['Shipped', shipped && moment(shipped.at)],
              ['Tracking', shipped?.tracking],
            ])
          : nothing
      }`,
  );
}

/** Seen only on paper. */
export function parcelLabel(order: Order): unknown {
  if (!order.shippingAddress) return nothing;
  const trial = order.env === 'live' ? '' : ` · ${order.env} order, do not ship`;
  return html`<div class="label">
    ${lines(order)}<small>Order ${numberOf(order)}${trial}</small>
  </div>`;
}
