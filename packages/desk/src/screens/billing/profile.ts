import { html, nothing } from 'lit';
import { cancelProfile, reactivateProfile, retryPayment } from '../../actions/billing.js';
import { stillUnanswered } from '../../actions/sending.js';
import { badge, badgesOf } from '../../parts/badges.js';
import { buyerCard } from '../../parts/buyer.js';
import { history } from '../../parts/history.js';
import { button, card, empty, facts, recordHeader } from '../../parts/layout.js';
import { linkTo, type Screen, type ScreenContext } from '../../parts/screen.js';
import {
  alerts,
  callsForAttention,
  ifChangeable,
  lostAnswer,
  otherEnvironment,
} from '../../parts/warnings.js';
import { isInDoubt, type Order, type Profile } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { retriablePayment } from '../../rules/offers.js';
import { counted, money, numberOf } from '../../words/formats.js';
import { periodOf } from '../../words/schedule.js';
import { day, moment } from '../../words/times.js';

const OUTCOMES = {
  succeeded: badge('Paid', 'good'),
  failed: badge('Failed', 'bad'),
  unknown: badge('Outcome unknown', 'warn'),
};

function paymentsOf({ payments, currency }: Profile): unknown {
  if (payments.length === 0)
    return empty('No payments yet', 'Each shows here once PayPal has reported it.');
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
              No. ${number}
              <small
                >${[time && `${time} by PayPal’s clock`, ppref ?? pnref].filter(Boolean).join(' · ')}</small
              >
            </th>
            <td>${OUTCOMES[status]}</td>
            <td>${amount && money(amount, currency)}</td>
          </tr>`,
      )}
    </tbody>
  </table>`;
}

function controls(record: Profile, context: ScreenContext, isUnanswered: boolean): unknown {
  const { status, operations } = record;
  if (status !== 'active' && status !== 'suspended') return nothing;
  // Only a cancellation is accepted while another call is in doubt.
  const isBlocked = isUnanswered || operations.some(isInDoubt);
  const failed = isBlocked ? undefined : retriablePayment(record);
  return [
    failed && button('Retry payment', () => context.confirm(retryPayment(record, failed))),
    status === 'suspended' && !isBlocked
      ? button('Reactivate', () => context.confirm(reactivateProfile(record)))
      : nothing,
    button('Cancel profile', () => context.confirm(cancelProfile(record))),
  ];
}

export const profile: Screen = async (context) => {
  const unanswered = await stillUnanswered(context.id);
  const record = await get<Profile>(pathOf('profiles', context.id));
  const { name, status, amount, currency, term, nextPayment, checkedAt, checkoutId } = record;
  const order = checkoutId ? await get<Order>(pathOf('checkouts', checkoutId)) : undefined;
  const buttons = ifChangeable(
    record,
    context,
    controls(record, context, unanswered !== undefined),
  );
  const back = { href: linkTo('profiles', context.query), label: 'All recurring profiles' };
  const details = facts([
    ['Terms', `${money(amount, currency)} ${periodOf(record)}`],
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
    content: html`${recordHeader(back, name, badgesOf(record), buttons)}
      ${otherEnvironment(record, context)}
      ${ifChangeable(record, context, lostAnswer(unanswered, context))}
      ${callsForAttention(record, context)} ${alerts(record, context)}
      <div class="columns">
        <div class="stack">${card('Payments', paymentsOf(record))} ${history(record)}</div>
        <div class="stack">${buyerCard(order?.buyer)} ${card('Details', details)}</div>
      </div>`,
  };
};
