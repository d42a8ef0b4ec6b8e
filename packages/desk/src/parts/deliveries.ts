import { html, nothing, type TemplateResult } from 'lit';
import type { ShopEvent } from '../server/records.js';
import { pathOf, post } from '../server/requests.js';
import { capitalized, counted, moment, numberOf, spaced } from '../words/formats.js';
import { button } from './layout.js';
import { linkTo, type Visit } from './screen.js';
import { isOwn } from './warnings.js';

type Delivery = ShopEvent['deliveries'][number];

function stateOf({ receiver, status, attempts, lastError }: Delivery): string {
  const name = receiver === 'callback' ? 'Your code' : capitalized(spaced(receiver));
  const words = {
    delivered: 'delivered',
    pending: attempts > 0 && lastError ? 'still being tried' : 'on its way',
    failed: `given up after ${counted(attempts, 'attempt')}`,
  }[status];
  return `${name}: ${words}.${status !== 'delivered' && lastError ? ` ${lastError}` : ''}`;
}

function subjectOf({ data }: ShopEvent): TemplateResult {
  const screen = 'items' in data ? 'orders' : 'payments' in data ? 'profiles' : 'agreements';
  const name = 'items' in data ? numberOf(data) : data.id;
  return html`<a class="number" href=${linkTo(`${screen}/${data.id}`)}>${name}</a>`;
}

/** Events, with what became of them at each receiver. */
export function deliveries(events: ShopEvent[], visit: Visit): TemplateResult {
  const redeliver = ({ id }: ShopEvent): void =>
    visit.run(async () => {
      await post(pathOf('events', id, 'redeliver'));
      return { tone: 'good', text: 'It is on its way again, to every receiver.' };
    });
  return html`<ul class="deliveries">
    ${events.map((event) => {
      const hasFailed = event.deliveries.some(({ status }) => status === 'failed');
      return html`<li>
        <div>
          ${visit.id ? nothing : subjectOf(event)}
          <span class="what">${capitalized(spaced(event.type.replace('checkout', 'order')))}</span>
          <time datetime=${event.timestamp}>${moment(event.timestamp)}</time>
          ${event.deliveries.map(
            (delivery) => html`<small class=${delivery.status}>${stateOf(delivery)}</small>`,
          )}
        </div>
        ${
          hasFailed && isOwn(event.data, visit)
            ? button('Deliver again', () => redeliver(event), 'small')
            : nothing
        }
      </li>`;
    })}
  </ul>`;
}
