import { html, nothing } from 'lit';
import { button, card, facts } from '../../parts/layout.js';
import type { Order } from '../../api/records.js';
import { addressLines } from '../../words/address.js';
import { numberOf } from '../../words/formats.js';
import { moment } from '../../words/times.js';

const lines = (order: Order): unknown =>
  addressLines(order).map((line) => html`<div dir="auto">${line}</div>`);

/** The answer stands beside the button, because the top of the page may be out of sight. */
async function copy(order: Order): Promise<void> {
  const answer = document.getElementById('copied') as HTMLElement;
  try {
    await navigator.clipboard.writeText(addressLines(order).join('\n'));
    answer.textContent = 'Copied';
  } catch {
    answer.textContent = 'This browser will not copy it. Select the address and copy it by hand.';
  }
}

/** The browser's own Print still gives the whole order. */
function printLabel(): void {
  const { classList } = document.documentElement;
  classList.add('printing-label');
  addEventListener('afterprint', () => classList.remove('printing-label'), { once: true });
  print();
}

export function addressCard(order: Order): unknown {
  const { shippingAddress, shippingOption, shipped } = order;
  if (!shippingAddress) return nothing;
  return card(
    'Ship to',
    html`<div class="address">${lines(order)}</div>
      <div class="buttons padded">
        ${button('Copy address', () => void copy(order), 'small')}
        ${button('Print address', printLabel, 'small')}
        <small id="copied" role="status"></small>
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
  const warning = order.env === 'live' ? '' : ` · ${order.env} order, do not ship`;
  return html`<div class="label">
    ${lines(order)}<small>Order ${numberOf(order)}${warning}</small>
  </div>`;
}
