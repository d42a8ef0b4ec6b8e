import { html, nothing } from 'lit';
import { stillUnanswered } from '../../actions/sending.js';
import { badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { deliveries } from '../../parts/deliveries.js';
import { history } from '../../parts/history.js';
import { card, facts, recordHeader } from '../../parts/layout.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import type { Order, Page, ShopEvent } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { numberOf } from '../../words/formats.js';
import { moment } from '../../words/times.js';
import { addressCard, parcelLabel } from './address.js';
import { bill } from './bill.js';
import { controls } from './controls.js';
import { warnings } from './warnings.js';

function details(order: Order): unknown {
  const { agreementId, profileId, honorPeriodEndsAt, authorizationEndsAt } = order;
  const { reference, pricedBy } = order;
  const isFromPage = pricedBy === 'page' || pricedBy === 'catalog';
  const link = (screen: string, id?: string): unknown =>
    id && html`<a href=${linkTo(`${screen}/${id}`)}>${id}</a>`;
  return facts([
    ['Began', moment(order.createdAt)],
    ['Reference', reference && `${reference}${isFromPage ? ' (as the page sent it)' : ''}`],
    ['Description', order.description],
    [
      Date.now() < Date.parse(honorPeriodEndsAt ?? '') ? 'Guaranteed to' : 'Guarantee ended',
      honorPeriodEndsAt && moment(honorPeriodEndsAt),
    ],
    ['Capture by', authorizationEndsAt && moment(authorizationEndsAt)],
    ['Agreement', link('agreements', agreementId)],
    ['Profile', link('profiles', profileId)],
    ['Gateway', order.gateway === 'rest' ? 'PayPal REST' : 'Payflow'],
    ['ID', html`<span class="number">${order.id}</span>`],
  ]);
}

export const order: Screen = async (context) => {
  // The address may name the order by its number, and the request is kept under its id.
  const known = await stillUnanswered(context.id);
  const record = await get<Order>(pathOf('checkouts', context.id));
  const unanswered = record.id === context.id ? known : await stillUnanswered(record.id);
  const events = await get<Page<ShopEvent>>(pathOf('events'), { checkoutId: record.id });
  const sent = events.data.filter((event) => event.deliveries.length > 0);
  const title = `Order ${numberOf(record)}`;
  const label = Object.keys(context.query).length > 0 ? 'Back to the list' : 'All orders';
  const back = { href: linkTo('orders', context.query), label };
  return {
    title,
    content: html`${recordHeader(back, title, badgesOf(record), controls(record, context, unanswered))}
      ${warnings(record, context, unanswered)}
      <div class="columns">
        <div class="stack">
          ${bill(record)}
          ${record.note ? card('Note from the buyer', html`<p class="note" dir="auto">${record.note}</p>`) : nothing}
        </div>
        <div class="stack side">
          ${addressCard(record)} ${buyerCard(record.buyer)} ${card('Details', details(record))}
        </div>
        <div class="stack">
          ${history(record)}
          ${sent.length > 0 ? card('Notifications', deliveries(sent, context)) : nothing}
        </div>
      </div>
      ${parcelLabel(record)}`,
  };
};
