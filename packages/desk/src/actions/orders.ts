import { html, nothing } from 'lit';
import { choice, field } from '../parts/fields.js';
import type { Order } from '../api/records.js';
import { pathOf } from '../api/requests.js';
import { isZero, moment, money, nameOf, numberOf } from '../words/formats.js';
import type { Action } from './action.js';

const on = (order: Order, name: string): Pick<Action, 'record' | 'path'> => ({
  record: order,
  path: pathOf('checkouts', order.id, name),
});

const buyerOf = (order: Order): string => nameOf(order.buyer) ?? 'the buyer';

const note = field({ name: 'note', label: 'Note to the buyer (optional)', maxLength: 255 });

export function ship(order: Order): Action {
  const { shipped, status } = order;
  const unpaid = status === 'paid' ? '' : ' It takes no money: capture the payment as well.';
  return {
    ...on(order, 'ship'),
    title: `${shipped ? 'Tracking for' : 'Ship'} order ${numberOf(order)}`,
    explanation: shipped
      ? 'The new tracking number takes the place of any earlier one.'
      : `This notes that the goods have left for ${buyerOf(order)}.${unpaid}`,
    fields: field({
      name: 'tracking',
      label: `Tracking number or link${shipped ? '' : ' (optional)'}`,
      value: shipped?.tracking,
      required: Boolean(shipped),
      maxLength: 200,
    }),
    verb: shipped ? 'Save tracking' : 'Mark as shipped',
    done: shipped ? 'The tracking number is saved.' : `Order ${numberOf(order)} is shipped.`,
  };
}

export function capture(order: Order): Action {
  const { capturableAmount, currency } = order;
  return {
    ...on(order, 'capture'),
    title: `Capture order ${numberOf(order)}`,
    explanation: `This takes the money that PayPal holds from ${buyerOf(order)}.`,
    amount: { value: capturableAmount, hint: `${money(capturableAmount, currency)} is held.` },
    fields: choice('checkbox', 'final', 'yes', 'Release whatever is left afterwards'),
    body: ({ amount, final }) => ({ amount, currency, final: final ? true : undefined }),
    verb: 'Capture',
  };
}

export function authorize(order: Order): Action {
  const { amount, capturedAmount, currency } = order;
  return {
    ...on(order, 'authorize'),
    title: `Hold the money for order ${numberOf(order)}`,
    explanation: `PayPal holds this much from ${buyerOf(order)}, and you can then capture it.`,
    amount: {
      value: isZero(capturedAmount) ? amount : '',
      hint: `Of ${money(amount, currency)}, you have captured ${money(capturedAmount, currency)}.`,
    },
    body: (values) => ({ ...values, currency }),
    verb: 'Hold',
  };
}

export function release(order: Order): Action {
  const { status, amount, capturableAmount, capturedAmount, currency, intent } = order;
  // A void names no amount. It ends all that was not captured, of an order as of a hold.
  const isKnown = isZero(capturedAmount) || (status === 'authorized' && intent !== 'order');
  const value = !isKnown ? '' : isZero(capturedAmount) ? amount : capturableAmount;
  const what = isKnown
    ? money(value, currency)
    : `all of the ${money(amount, currency)} but the ${money(capturedAmount, currency)} captured`;
  return {
    ...on(order, 'void'),
    title: `Void order ${numberOf(order)}`,
    explanation: `This releases ${what} to ${buyerOf(order)}. You cannot capture it afterwards.`,
    amount: { value },
    fields: note,
    verb: 'Void',
    cannotBeUndone: true,
  };
}

export function refund(order: Order): Action {
  const { refundableAmount, currency, operations } = order;
  const captures = operations.filter(
    ({ type, status }) => type === 'capture' && status === 'succeeded',
  );
  const isSplit = captures.length > 1;
  const whichCapture = html`<fieldset>
    <legend>From the capture of</legend>
    ${captures.map(({ id, amount, createdAt }) =>
      choice('radio', 'captureId', id, `${money(amount, currency)} on ${moment(createdAt)}`),
    )}
  </fieldset>`;
  return {
    ...on(order, 'refund'),
    title: `Refund order ${numberOf(order)}`,
    explanation: `This sends money back to ${buyerOf(order)}. A refund cannot be undone.`,
    amount: {
      value: isSplit ? '' : refundableAmount,
      hint: `${money(refundableAmount, currency)} is left to refund.`,
    },
    fields: html`${isSplit ? whichCapture : nothing}${note}`,
    body: (values) => ({ ...values, currency }),
    verb: 'Refund',
    cannotBeUndone: true,
  };
}
