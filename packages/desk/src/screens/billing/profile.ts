import { html, nothing } from 'lit';
import { cancelProfile } from '../../actions/billing.js';
import { badge, badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { history } from '../../parts/history.js';
import { button, card, empty, facts, recordHeader } from '../../parts/layout.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import { callsForAttention, isOwn, otherEnvironment } from '../../parts/warnings.js';
import type { Order, Profile } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { counted, day, moment, money, numberOf } from '../../words/formats.js';
import { periodOf } from '../../words/schedule.js';

const OUTCOMES = {
  succeeded: badge('Paid', 'good'),
  failed: badge('Failed', 'bad'),
  unknown: badge('Outcome unknown', 'warn'),
};

function paymentsOf({ payments, currency }: Profile): unknown {
  if (payments.length === 0)
    return empty('No payments yet', 'Each shows here once PayPal has tried it.');
  return html`<table>
    <thead>
      <tr>
        <th scope="col">Payment</th>
        <th scope="col">Outcome</th>
        <th scope="col">Amount</th>
      </tr>
    </thead>
    <tbody>
      ${[...payments].reverse().map(
        ({ number, status, amount, time, ppref, pnref }) =>
          html`<tr>
            <th scope="row">
              No. ${number} <small>${[time, ppref ?? pnref].filter(Boolean).join(' · ')}</small>
            </th>
            <td>${OUTCOMES[status]}</td>
            <td>${amount && money(amount, currency)}</td>
          </tr>`,
      )}
    </tbody>
  </table>`;
}

export const profile: Screen = async (visit) => {
  const record = await get<Profile>(pathOf('profiles', visit.id));
  const { name, status, amount, currency, term, nextPayment, checkedAt, checkoutId } = record;
  const order = checkoutId ? await get<Order>(pathOf('checkouts', checkoutId)) : undefined;
  const mayCancel = isOwn(record, visit) && (status === 'active' || status === 'suspended');
  const cancel = button('Cancel profile', () => visit.confirm(cancelProfile(record)));
  const back = { href: linkTo('profiles'), label: 'All recurring profiles' };
  const details = facts([
    ['Pays', `${money(amount, currency)} ${periodOf(record)}`],
    ['Runs', term ? `For ${counted(term, 'payment')}` : 'Until it is canceled'],
    ['Next payment', status === 'active' && nextPayment && day(nextPayment)],
    ['Reference', record.reference],
    [
      'Made with',
      order && html`<a href=${linkTo(`orders/${order.id}`)}>Order ${numberOf(order)}</a>`,
    ],
    ['Last checked', checkedAt && moment(checkedAt)],
    ['ID', html`<span class="number">${record.gatewayId ?? record.id}</span>`],
  ]);
  return {
    title: name,
    content: html`${recordHeader(back, name, badgesOf(record), mayCancel ? cancel : nothing)}
      ${otherEnvironment(record, visit)} ${callsForAttention('profiles', record, visit)}
      <div class="columns">
        <div class="stack">
          ${card('Payments', paymentsOf(record))} ${history(record, 'The profile was asked for')}
        </div>
        <div class="stack">${buyerCard(order?.buyer)} ${card('Details', details)}</div>
      </div>`,
  };
};
