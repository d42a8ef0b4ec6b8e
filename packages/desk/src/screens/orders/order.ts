import { html, nothing } from 'lit';
import { stillUnanswered } from '../../actions/sending.js';
import { badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { deliveries } from '../../parts/deliveries.js';
import { history, type Happening } from '../../parts/history.js';
import { card, facts, recordHeader } from '../../parts/layout.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import type { Order, Page, ShopEvent } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { moment, numberOf, spaced } from '../../words/formats.js';
import { addressCard, parcelLabel } from './address.js';
import { bill } from './bill.js';
import { controls } from './controls.js';
import { warnings } from './warnings.js';

function happeningsOf({ disputes, shipped }: Order): Happening[] {
  const cases = disputes.map(({ id, type = 'dispute', reason, status, createdAt }): Happening => ({
    at: createdAt,
    text: `The buyer opened a ${spaced(type)}${status === 'closed' ? ', now closed' : ''}`,
    tone: 'bad',
    remarks: [`Case ${id}`, ...(reason ? [spaced(reason)] : [])],
  }));
  if (!shipped) return cases;
  const remarks = shipped.tracking ? [`Tracking: ${shipped.tracking}`] : [];
  return [...cases, { at: shipped.at, text: 'Shipped', tone: 'good', remarks }];
}

function details(order: Order): unknown {
  const { agreementId, profileId, honorPeriodEndsAt, authorizationEndsAt } = order;
  const link = (screen: string, id?: string): unknown =>
    id && html`<a href=${linkTo(`${screen}/${id}`)}>${id}</a>`;
  return facts([
    ['Placed', moment(order.createdAt)],
    ['Reference', order.reference],
    ['Description', order.description],
    ['Guaranteed to', honorPeriodEndsAt && moment(honorPeriodEndsAt)],
    ['Hold ends', authorizationEndsAt && moment(authorizationEndsAt)],
    ['Agreement', link('agreements', agreementId)],
    ['Profile', link('profiles', profileId)],
    ['Gateway', order.gateway === 'rest' ? 'PayPal REST' : 'Payflow'],
    ['ID', html`<span class="number">${order.id}</span>`],
  ]);
}

export const order: Screen = async (visit) => {
  // The address may name the order by its number, and the request is kept under its id.
  const known = await stillUnanswered(visit.id);
  const record = await get<Order>(pathOf('checkouts', visit.id));
  const unanswered = record.id === visit.id ? known : await stillUnanswered(record.id);
  const events = await get<Page<ShopEvent>>(pathOf('events'), { checkoutId: record.id });
  const sent = events.data.filter((event) => event.deliveries.length > 0);
  const title = `Order ${numberOf(record)}`;
  const back = { href: linkTo('orders'), label: 'All orders' };
  return {
    title,
    content: html`${recordHeader(back, title, badgesOf(record), controls(record, visit, unanswered))}
      ${warnings(record, visit, unanswered)}
      <div class="columns">
        <div class="stack">
          ${bill(record)}
          ${record.note ? card('Note from the buyer', html`<p class="note" dir="auto">${record.note}</p>`) : nothing}
        </div>
        <div class="stack side">
          ${addressCard(record)} ${buyerCard(record.buyer)} ${card('Details', details(record))}
        </div>
        <div class="stack">
          ${history(record, 'The checkout began', happeningsOf(record))}
          ${sent.length > 0 ? card('Notifications', deliveries(sent, visit)) : nothing}
        </div>
      </div>
      ${parcelLabel(record)}`,
  };
};
