import { html } from 'lit';
import { choice, field } from '../parts/fields.js';
import type { Dispute, Order } from '../api/records.js';
import { hasOpenDispute, uncapturedOf } from '../rules/offers.js';
import { refundableOf, splitRefund } from '../rules/refunds.js';
import { isZero, money, nameOf, numberOf } from '../words/formats.js';
import { operationName } from '../words/operations.js';
import { day, moment } from '../words/times.js';
import { on, type Action } from './action.js';

const buyerOf = (order: Order): string => nameOf(order.buyer) ?? 'the buyer';

const note = field({ name: 'note', label: 'Note to the buyer (optional)', maxLength: 255 });

export function ship(order: Order): Action {
  const { shipped, status } = order;
  const unpaid = status === 'paid' ? '' : ' It takes no money: capture the payment as well.';
  const disputed = hasOpenDispute(order) ? ' The buyer disputes this payment.' : '';
  return {
    ...on(order, 'ship'),
    title: `${shipped ? 'Tracking for' : 'Ship'} order ${numberOf(order)}`,
    explanation: shipped
      ? 'The new tracking number takes the place of any earlier one.'
      : `This notes that the goods have left for ${buyerOf(order)}.${unpaid}${disputed}`,
    fields: field({
      name: 'tracking',
      label: `Tracking number or link${shipped ? '' : ' (optional)'}`,
      value: shipped?.tracking,
      required: Boolean(shipped),
      maxLength: 200,
    }),
    verb: shipped ? 'Save tracking' : 'Mark as shipped',
    done: shipped
      ? 'The tracking number is saved.'
      : `Order ${numberOf(order)} is marked as shipped.`,
  };
}

export function unship(order: Order): Action {
  const tracking = order.shipped?.tracking
    ? ' Its tracking number is removed, but a mail that was sent with it cannot be recalled.'
    : '';
  return {
    ...on(order, 'unship'),
    title: `Undo the shipping of order ${numberOf(order)}`,
    explanation: `Do this if it was marked as shipped by mistake. Nobody is told.${tracking}`,
    verb: 'Mark as not shipped',
    done: `Order ${numberOf(order)} is no longer marked as shipped.`,
  };
}

export function capture(order: Order): Action {
  const { capturableAmount, currency, honorPeriodEndsAt = '' } = order;
  const risk =
    Date.now() >= Date.parse(honorPeriodEndsAt)
      ? ' PayPal no longer guarantees it, so the capture may be declined.'
      : '';
  return {
    ...on(order, 'capture'),
    title: `Capture order ${numberOf(order)}`,
    explanation: `This takes the money that ${buyerOf(order)} has authorized.${risk}`,
    amount: {
      value: capturableAmount,
      hint: `${money(capturableAmount, currency)} is left to capture.`,
    },
    fields: choice('checkbox', 'final', 'yes', 'Release whatever is left afterwards'),
    body: ({ amount, final }) => ({ amount, currency, final: final ? true : undefined }),
    verb: 'Capture',
  };
}

export function authorize(order: Order): Action {
  const { currency } = order;
  const left = uncapturedOf(order);
  return {
    ...on(order, 'authorize'),
    title: `Authorize order ${numberOf(order)}`,
    explanation: `This asks PayPal to reserve the money from ${buyerOf(order)}, so that you can capture it.`,
    amount: { value: left, hint: `${money(left, currency)} of the order is left.` },
    body: (values) => ({ ...values, currency }),
    verb: 'Authorize',
  };
}

export function reauthorize(order: Order): Action {
  const { authorizationEndsAt = '', operations } = order;
  const isRepeat = operations.some(
    ({ type, status }) => type === 'reauthorization' && status === 'succeeded',
  );
  const risk = isRepeat ? ' It has been renewed before, and PayPal may allow that only once.' : '';
  return {
    ...on(order, 'reauthorize'),
    title: `Reauthorize order ${numberOf(order)}`,
    explanation: `This asks PayPal to guarantee the money for three more days, and takes nothing. The authorization still ends on ${day(authorizationEndsAt)}.${risk}`,
    amount: { value: '' },
    verb: 'Reauthorize',
  };
}

export function voidRest(order: Order): Action {
  const { currency, shipped, capturedAmount } = order;
  const left = uncapturedOf(order);
  const rest = isZero(capturedAmount) ? '' : 'remaining ';
  const warning = shipped ? ' The order is marked as shipped.' : '';
  return {
    ...on(order, 'void'),
    title: `Void order ${numberOf(order)}`,
    explanation: `This gives up the ${rest}${money(left, currency)} from ${buyerOf(order)}. You cannot capture it afterwards.${warning}`,
    amount: { value: left },
    fields: note,
    verb: 'Void',
    cannotBeUndone: true,
  };
}

export function refund(order: Order): Action {
  const { currency } = order;
  const refundable = refundableOf(order);
  return {
    ...on(order, 'refund'),
    title: `Refund order ${numberOf(order)}`,
    explanation: `This sends money back to ${buyerOf(order)}. A refund cannot be undone.`,
    amount: { value: refundable, hint: `${money(refundable, currency)} is left to refund.` },
    split: (total) =>
      splitRefund(order, total).map(({ payment, amount }) => ({
        amount,
        source: `${operationName(payment, currency)} on ${moment(payment.createdAt)}`,
        fields: { captureId: payment.id },
      })),
    fields: note,
    body: (values) => ({ ...values, currency }),
    verb: 'Refund',
    cannotBeUndone: true,
  };
}

export function closeDispute(order: Order, { id }: Dispute): Action {
  return {
    ...on(order, 'close-dispute'),
    title: `Close case ${id}`,
    explanation:
      'Do this once PayPal’s Resolution Center shows the case as closed. It moves no money, and tells PayPal nothing.',
    fields: html`<fieldset>
      <legend>How did it end?</legend>
      ${choice('radio', 'outcome', 'won', 'I won')} ${choice('radio', 'outcome', 'lost', 'I lost')}
      ${choice('radio', 'outcome', 'unknown', 'PayPal does not say')}
    </fieldset>`,
    body: ({ outcome }) => ({ disputeId: id, outcome }),
    verb: 'Mark as closed',
    done: 'The case is marked as closed.',
  };
}
