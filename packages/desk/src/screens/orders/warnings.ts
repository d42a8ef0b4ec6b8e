import { html, nothing } from 'lit';
import { noticeOf } from '../../actions/action.js';
import { neverArrived } from '../../actions/sending.js';
import type { Unanswered } from '../../actions/unanswered.js';
import { button, callout } from '../../parts/layout.js';
import type { Visit } from '../../parts/screen.js';
import { callsForAttention, isOwn, lostAnswer, otherEnvironment } from '../../parts/warnings.js';
import { isInDoubt, type Operation, type Order } from '../../api/records.js';
import { pathOf, post } from '../../api/requests.js';
import { day, spaced } from '../../words/formats.js';
import { sentenceOf } from '../../words/operations.js';

function waiting(order: Order, operation: Operation, visit: Visit): unknown {
  const ask = (): void =>
    visit.run(async () => {
      const read = await post<Order>(pathOf('checkouts', order.id, 'inquire'));
      return noticeOf({
        ...read,
        operation: read.operations.find(({ id }) => id === operation.id),
      });
    });
  return callout(
    'warn',
    'Waiting for PayPal',
    `${sentenceOf(operation, order.currency)}. ${
      isInDoubt(operation)
        ? 'The server keeps asking. Until it knows, no more money can be moved from here.'
        : 'The money has not moved yet.'
    }`,
    isOwn(order, visit) ? button('Ask PayPal now', ask) : nothing,
  );
}

/** What the merchant should know before acting on an order. */
export function warnings(order: Order, visit: Visit, unanswered?: Unanswered): unknown {
  const { operations, attention, disputes, error } = order;
  const unsettled = operations
    .filter((operation) => isInDoubt(operation) || operation.status === 'pending')
    .filter(({ id }) => !attention.some(({ operationId }) => operationId === id));
  return html`${otherEnvironment(order, visit)}
  ${isOwn(order, visit) ? lostAnswer(unanswered, visit, unanswered && neverArrived(unanswered, order)) : nothing}
  ${callsForAttention('checkouts', order, visit)}
  ${unsettled.map((operation) => waiting(order, operation, visit))}
  ${disputes
    .filter(({ status }) => status === 'open')
    .map(({ id, reason, createdAt }) =>
      callout(
        'bad',
        `The buyer disputes this payment${reason ? `: ${spaced(reason)}` : ''}`,
        `Case ${id} has been open since ${day(createdAt)}. Answer it in PayPal’s Resolution Center.`,
      ),
    )}
  ${error ? callout('plain', 'Nothing was paid', `The buyer was told: “${error.message}”`) : nothing}`;
}
