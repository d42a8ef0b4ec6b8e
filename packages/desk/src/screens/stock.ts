import { html, nothing, type TemplateResult } from 'lit';
import { badge } from '../parts/badges.js';
import { field, valuesOf } from '../parts/fields.js';
import { empty, heading } from '../parts/layout.js';
import { linkTo, type Screen } from '../parts/screen.js';
import type { StockReport } from '../api/records.js';
import { get, pathOf } from '../api/requests.js';
import { count } from '../words/formats.js';

function table({ data }: StockReport): TemplateResult {
  return html`<table class="stock">
    <thead>
      <tr>
        <th scope="col">Item</th>
        <th scope="col">Stock</th>
        <th scope="col">Sold</th>
        <th scope="col">Left</th>
      </tr>
    </thead>
    <tbody>
      ${data.map(
        ({ sku, name, stock, sold, left }) =>
          html`<tr>
            <th scope="row">
              <bdi>${name}</bdi> ${left > 0 ? nothing : badge('Sold out', 'bad')}
              <small>${sku}</small>
            </th>
            <td>${count(stock)}</td>
            <td>${count(sold)}</td>
            <td><b>${count(left)}</b></td>
          </tr>`,
      )}
    </tbody>
  </table>`;
}

function find(event: Event): void {
  event.preventDefault();
  location.hash = linkTo('stock', valuesOf(event));
}

export const stock: Screen = async ({ query: { search } }) => {
  const report = await get<StockReport>(pathOf('stock.json'), { search, limit: 200 });
  const { data, total } = report;
  const none = search
    ? empty('No item matches', 'Only items with a stock in the catalogue are listed.')
    : empty(
        'No stock is counted',
        'Fill in the stock column of your catalogue, and an item stops selling when it runs out.',
      );
  const cut =
    total > data.length ? `These are ${count(data.length)} of ${count(total)} items. ` : '';
  const advice = `${cut}Those with the fewest left come first. To restock, raise the stock in your catalogue.`;
  const filters = html`<form class="filters" role="search" @submit=${find}>
    ${field({ name: 'search', type: 'search', label: 'Find an item', placeholder: 'Name or SKU', value: search, maxLength: 200 })}
    <button>Find</button>
  </form>`;
  return {
    title: 'Stock',
    content: html`<div class="title">${heading('Stock')}</div>
      ${search || total > 0 ? filters : nothing}
      <div class="card">${total > 0 ? table(report) : none}</div>
      ${total > 0 ? html`<p class="footnote">${advice}</p>` : nothing}`,
  };
};
