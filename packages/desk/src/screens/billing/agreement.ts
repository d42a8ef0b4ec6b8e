import { html, nothing } from 'lit';
import { cancelAgreement, charge } from '../../actions/billing.js';
import { stillUnanswered } from '../../actions/sending.js';
import { badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { history } from '../../parts/history.js';
import { button, callout, card, facts, recordHeader } from '../../parts/layout.js';
import { orderRow, rows } from '../../parts/rows.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import { callsForAttention, isOwn, lostAnswer, otherEnvironment } from '../../parts/warnings.js';
import type { Agreement, Order, Page } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';

/** A charge carries the agreement's buyer, and so is among that buyer's orders. */
async function latestOrders({ id, buyer }: Agreement): Promise<Order[]> {
  if (!buyer?.email) return [];
  const { data } = await get<Page<Order>>(pathOf('checkouts'), { search: buyer.email });
  return data.filter(({ agreementId }) => agreementId === id);
}

export const agreement: Screen = async (visit) => {
  const record = await get<Agreement>(pathOf('agreements', visit.id));
  const unanswered = await stillUnanswered(record.id);
  const orders = await latestOrders(record);
  const inDoubt =
    unanswered?.accepted?.orderId ?? orders.find(({ status }) => status === 'processing')?.id;
  const controls = html`${
    unanswered || inDoubt
      ? nothing
      : button('Charge', () => visit.confirm(charge(record)), 'primary')
  }
  ${button('Cancel agreement', () => visit.confirm(cancelAgreement(record)))}`;
  const mayAct = isOwn(record, visit) && record.status === 'active';
  const back = { href: linkTo('agreements'), label: 'All agreements' };
  const details = facts([
    ['Agreed to', record.description],
    ['Currency', record.currency],
    ['Reference', record.reference],
    ['Custom', record.custom],
    ['Made with', html`<a href=${linkTo(`orders/${record.checkoutId}`)}>The first order</a>`],
    ['ID', html`<span class="number">${record.id}</span>`],
  ]);
  return {
    title: `Agreement ${record.id}`,
    content: html`${recordHeader(back, record.description, badgesOf(record), mayAct ? controls : nothing)}
      ${otherEnvironment(record, visit)}
      ${isOwn(record, visit) ? lostAnswer(unanswered, visit) : nothing}
      ${
        inDoubt
          ? callout(
              'warn',
              'Waiting for PayPal',
              'A charge has no outcome yet. Until it has, no other can be made from here.',
              html`<a class="button" href=${linkTo(`orders/${inDoubt}`)}>Open the charge</a>`,
            )
          : nothing
      }
      ${callsForAttention('agreements', record, visit)}
      <div class="columns">
        <div class="stack">
          ${orders.length > 0 ? card('Latest orders', rows(orders.map(orderRow))) : nothing}
          ${history(record, 'The buyer agreed to later charges')}
        </div>
        <div class="stack">${buyerCard(record.buyer)} ${card('Details', details)}</div>
      </div>`,
  };
};
