import { html, nothing, type TemplateResult } from 'lit';
import { card } from '../../parts/layout.js';
import type { Order } from '../../api/records.js';
import { count, isZero, money } from '../../words/formats.js';
import { balanceLines } from '../../words/orders.js';

function line(item: Order['items'][number], currency: string): TemplateResult {
  const { name, sku, description, options = {}, quantity, unitPrice } = item;
  const remarks = [sku && `SKU ${sku}`, description].filter(Boolean).join(' · ');
  return html`<tr>
    <th scope="row">
      <bdi>${name}</bdi>
      ${Object.entries(options).map(([option, value]) => html`<span class="option">${option}: ${value}</span>`)}
      ${remarks ? html`<small>${remarks}</small>` : nothing}
    </th>
    <td>${count(quantity)}</td>
    <td>${money(unitPrice, currency)}</td>
  </tr>`;
}

/** The lines and the sums, each as the server gives it. */
export function bill(order: Order): TemplateResult {
  const { items, currency, shippingOption } = order;
  const sum = (name: string, amount: string, kind = ''): unknown =>
    isZero(amount) && kind !== 'total'
      ? nothing
      : html`<tr class=${kind}>
          <th scope="row" colspan="2">${name}</th>
          <td>${money(amount, currency)}</td>
        </tr>`;
  return card(
    'Items',
    html`<table class="bill">
      <thead>
        <tr>
          <th scope="col">Item</th>
          <th scope="col">Quantity</th>
          <th scope="col">Each</th>
        </tr>
      </thead>
      <tbody>
        ${items.map((item) => line(item, currency))}
      </tbody>
      <tfoot>
        ${sum(shippingOption ? `Shipping: ${shippingOption.label}` : 'Shipping', order.shipping)}
        ${sum('Handling', order.handling)} ${sum('Insurance', order.insurance)}
        ${sum('Tax', order.tax)} ${sum('Discount', `-${order.discount}`)}
        ${sum(`Total in ${currency}`, order.amount, 'total')}
        ${balanceLines(order).map(([name, amount]) => sum(name, amount))}
        ${sum('Kept, before PayPal’s fees', order.keptAmount, 'total')}
        ${sum('Left to capture', order.capturableAmount)}
      </tfoot>
    </table>`,
  );
}
