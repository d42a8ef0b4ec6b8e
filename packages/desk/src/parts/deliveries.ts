import { html, nothing, type TemplateResult } from 'lit';
import type { ShopEvent } from '../api/records.js';
import { pathOf, post } from '../api/requests.js';
import { capitalized, counted, numberOf, spaced } from '../words/formats.js';
import { moment } from '../words/times.js';
import { button } from './layout.js';
import { linkTo, type ScreenContext } from './screen.js';
import { isThisEnvironment } from './warnings.js';

type Delivery = ShopEvent['deliveries'][number];

const RECEIVERS: Partial<Record<string, string>> = {
  webhook: 'the webhook',
  callback: 'your code',
  merchant_mail: 'your mailbox',
  buyer_mail: 'the buyer’s mailbox',
};

/** Outside `live`, the buyer's mail goes to the merchant. */
function nameOf({ receiver }: Delivery, env: string): string {
  if (receiver === 'buyer_mail' && env !== 'live') return 'your mailbox in the buyer’s place';
  return RECEIVERS[receiver] ?? spaced(receiver);
}

function troubleOf(delivery: Delivery, env: string): TemplateResult {
  const { status, attempts, lastError = '' } = delivery;
  const words =
    status === 'failed'
      ? `Did not reach ${nameOf(delivery, env)} in ${counted(attempts, 'attempt')}`
      : `Has not yet reached ${nameOf(delivery, env)}`;
  return html`<small class=${status}>${words}. ${lastError}</small>`;
}

function statesOf({ deliveries, data: { env } }: ShopEvent): TemplateResult {
  const reached = deliveries
    .filter(({ status }) => status === 'delivered')
    .map((each) => nameOf(each, env));
  return html`${deliveries.filter(({ status }) => status !== 'delivered').map((each) => troubleOf(each, env))}
  ${reached.length > 0 ? html`<small>Reached ${new Intl.ListFormat('en').format(reached)}.</small>` : nothing}`;
}

function subjectOf({ data }: ShopEvent): TemplateResult {
  const screen = 'items' in data ? 'orders' : 'payments' in data ? 'profiles' : 'agreements';
  const name = 'items' in data ? numberOf(data) : data.id;
  return html`<a class="number" href=${linkTo(`${screen}/${data.id}`)}>${name}</a>`;
}

/** Events, with what became of them at each receiver. */
export function deliveries(events: ShopEvent[], context: ScreenContext): TemplateResult {
  const redeliver = ({ id }: ShopEvent): void =>
    context.run(async () => {
      await post(pathOf('events', id, 'redeliver'));
      return { tone: 'good', text: 'It will be sent again.' };
    });
  return html`<ul class="deliveries">
    ${events.map((event) => {
      const hasFailed = event.deliveries.some(({ status }) => status === 'failed');
      return html`<li>
        <div>
          ${context.id ? nothing : subjectOf(event)}
          <span class="what">${capitalized(spaced(event.type.replace('checkout', 'order')))}</span>
          <time datetime=${event.timestamp}>${moment(event.timestamp)}</time>
          ${statesOf(event)}
        </div>
        ${
          hasFailed && isThisEnvironment(event.data, context)
            ? button('Deliver again', () => redeliver(event), 'small')
            : nothing
        }
      </li>`;
    })}
  </ul>`;
}
