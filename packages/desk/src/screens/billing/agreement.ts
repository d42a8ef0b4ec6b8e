import { html, nothing } from 'lit';
import { cancelAgreement, charge, latestOrders } from '../../actions/billing.js';
import { stillUnanswered } from '../../actions/sending.js';
import { badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { history } from '../../parts/history.js';
import { button, callout, card, facts, recordHeader } from '../../parts/layout.js';
import { orderRow, rows } from '../../parts/rows.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import {
  callsForAttention,
  isThisEnvironment,
  lostAnswer,
  otherEnvironment,
} from '../../parts/warnings.js';
import type { Agreement } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';

export const agreement: Screen = async (context) => {
  const record = await get<Agreement>(pathOf('agreements', context.id));
  const unanswered = await stillUnanswered(record.id);
  const orders = await latestOrders(record);
  const inDoubt =
    unanswered?.accepted?.orderId ?? orders.find(({ status }) => status === 'processing')?.id;
  const controls = html`${
    unanswered || inDoubt
      ? nothing
      : button('Charge', () => context.confirm(charge(record, orders)), 'primary')
  }
  ${button('Cancel agreement', () => context.confirm(cancelAgreement(record)))}`;
  const mayAct = isThisEnvironment(record, context) && record.status === 'active';
  const back = { href: linkTo('agreements', context.query), label: 'All agreements' };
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
      ${otherEnvironment(record, context)}
      ${isThisEnvironment(record, context) ? lostAnswer(unanswered, context) : nothing}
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
      ${callsForAttention(record, context)}
      <div class="columns">
        <div class="stack">
          ${orders.length > 0 ? card('Latest orders', rows(orders.map((order) => orderRow(order)))) : nothing}
          ${history(record)}
        </div>
        <div class="stack">${buyerCard(record.buyer)} ${card('Details', details)}</div>
      </div>`,
  };
};
