import { html, nothing } from 'lit';
import { noticeOf, type Notice } from '../../actions/action.js';
import { closeDispute } from '../../actions/orders.js';
import { addGatewayId } from '../../actions/resolve.js';
import { neverArrived } from '../../actions/sending.js';
import type { Unanswered } from '../../actions/unanswered.js';
import { button, callout } from '../../parts/layout.js';
import type { ScreenContext } from '../../parts/screen.js';
import {
  alerts,
  callsForAttention,
  ifChangeable,
  lostAnswer,
  otherEnvironment,
} from '../../parts/warnings.js';
import {
  isInDoubt,
  isSettled,
  type Dispute,
  type Operation,
  type Order,
} from '../../api/records.js';
import { pathOf, post } from '../../api/requests.js';
import { lackingGatewayId } from '../../rules/gateway-ids.js';
import { uncapturedOf } from '../../rules/offers.js';
import { money, spaced } from '../../words/formats.js';
import { changesBetween } from '../../words/history.js';
import { describeOperation, nextStepOf, operationName } from '../../words/operations.js';
import { FAILURES } from '../../words/orders.js';
import { day, moment } from '../../words/times.js';
import { EXPIRY_WARNING } from './list.js';

function askButton(order: Order, context: ScreenContext, report: (read: Order) => Notice): unknown {
  const ask = (): void =>
    context.run(async () => report(await post<Order>(pathOf('checkouts', order.id, 'inquire'))));
  return button('Ask PayPal now', ask);
}

function waiting(order: Order, operation: Operation, context: ScreenContext): unknown {
  const advice = isInDoubt(operation)
    ? 'Until it is known, no more money can be moved from here.'
    : 'It may yet fail.';
  const report = (read: Order): Notice =>
    noticeOf({ ...read, operation: read.operations.find(({ id }) => id === operation.id) });
  return callout(
    'warn',
    'Waiting for PayPal',
    `${describeOperation(operation, order.currency)}. ${advice} ${nextStepOf(operation)}`,
    ifChangeable(order, context, askButton(order, context, report)),
  );
}

function openCase(order: Order, dispute: Dispute, context: ScreenContext): unknown {
  const { id, reason, createdAt } = dispute;
  const report = (read: Order): Notice => {
    const changes = changesBetween(order, read);
    return { tone: 'plain', text: `${changes.join('. ') || 'PayPal has reported nothing new'}.` };
  };
  // REST can be asked about a case. Payflow cannot, and may never say that one has ended.
  const control =
    order.gateway === 'rest'
      ? askButton(order, context, report)
      : button('Mark as closed', () => context.confirm(closeDispute(order, dispute)));
  return callout(
    'bad',
    `The buyer disputes this payment${reason ? `: ${spaced(reason)}` : ''}`,
    `PayPal reported case ${id} on ${day(createdAt)}. Answer it in PayPal’s Resolution Center.`,
    ifChangeable(order, context, control),
  );
}

function expiry(order: Order): unknown {
  const { authorizationEndsAt, currency } = order;
  if (!authorizationEndsAt || Date.parse(authorizationEndsAt) > Date.now() + EXPIRY_WARNING)
    return nothing;
  return callout(
    'warn',
    `${money(uncapturedOf(order), currency)} cannot be captured after ${moment(authorizationEndsAt)}`,
    'Capture it by then, or void it. Reauthorizing does not move that day.',
  );
}

function missingId(order: Order, operation: Operation, context: ScreenContext): unknown {
  return callout(
    'warn',
    `The ID of ${operationName(operation, order.currency)} is missing`,
    'Without it, this money cannot be moved from here.',
    ifChangeable(
      order,
      context,
      button('Add the ID', () => context.confirm(addGatewayId(order, operation))),
    ),
  );
}

const PRICED_BY_PAGE = callout(
  'plain',
  'The page chose the amount and the words',
  'Any page can send any amount with any reference. Check the amount before you count this as payment of a bill.',
);

/** What the merchant should know before acting on an order. */
export function warnings(order: Order, context: ScreenContext, unanswered?: Unanswered): unknown {
  const { operations, attention, disputes, error, pricedBy } = order;
  const unsettled = operations.filter(
    (operation) =>
      !isSettled(operation) && !attention.some(({ operationId }) => operationId === operation.id),
  );
  const isLost = unanswered && neverArrived(unanswered, order);
  return html`${otherEnvironment(order, context)}
  ${ifChangeable(order, context, lostAnswer(unanswered, context, isLost))}
  ${callsForAttention(order, context)} ${alerts(order, context)}
  ${unsettled.map((operation) => waiting(order, operation, context))}
  ${disputes.filter(({ status }) => status === 'open').map((each) => openCase(order, each, context))}
  ${expiry(order)} ${lackingGatewayId(order).map((each) => missingId(order, each, context))}
  ${error && !order.alerts ? callout('plain', 'No payment is recorded', FAILURES[error.code]) : nothing}
  ${pricedBy === 'page' ? PRICED_BY_PAGE : nothing}`;
}
