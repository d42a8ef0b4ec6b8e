import {
  isInDoubt,
  type AnyRecord,
  type Operation,
  type Order,
  type Profile,
} from '../api/records.js';
import { isZero } from '../words/formats.js';
import { amountLike, hundredthsOf, sumNotFailed } from './amounts.js';
import { hasGatewayId } from './gateway-ids.js';
import { refundableOf } from './refunds.js';

export type Offer =
  'authorize' | 'capture' | 'reauthorize' | 'ship' | 'tracking' | 'unship' | 'void' | 'refund';

export const hasOpenDispute = ({ disputes }: Order): boolean =>
  disputes.some(({ status }) => status === 'open');

/** Returns the part of the total that no capture has taken, or may yet take. */
export function uncapturedOf({ amount, operations }: Order): string {
  const captured = sumNotFailed(operations.filter(({ type }) => type === 'capture'));
  return amountLike(amount, Math.max(0, hundredthsOf(amount) - captured));
}

function moneyOffers(order: Order, now: number): Offer[] {
  const { status, intent, operations, honorPeriodEndsAt, authorizationEndsAt } = order;
  const canName = (operation?: Operation): boolean =>
    operation !== undefined && hasGatewayId(order, operation);
  const payment = operations.findLast(({ parentId }) => !parentId);
  const current = operations.findLast(
    ({ type, status }) =>
      (type === 'authorization' || type === 'reauthorization') && status === 'succeeded',
  );
  const isOpen = authorizationEndsAt !== undefined && now < Date.parse(authorizationEndsAt);
  const canCapture = isOpen && status === 'authorized' && !isZero(order.capturableAmount);
  const isPending = operations.some(
    ({ type, status }) => type !== 'refund' && status === 'pending',
  );
  // PayPal refuses a reauthorization until the honor period has ended.
  const hasHonorEnded = honorPeriodEndsAt !== undefined && now >= Date.parse(honorPeriodEndsAt);
  const offers: [Offer, boolean][] = [
    ['authorize', isOpen && status === 'ordered' && !isPending && canName(payment)],
    ['capture', canCapture && canName(current)],
    ['reauthorize', canCapture && intent === 'authorization' && hasHonorEnded && canName(payment)],
    ['void', isOpen && canName(payment)],
    ['refund', !isZero(refundableOf(order))],
  ];
  return offers.flatMap(([offer, applies]) => (applies ? offer : []));
}

function shippingOffers({ status, shipped, digital }: Order): Offer[] {
  if (shipped) return ['tracking', 'unship'];
  return !digital && ['paid', 'authorized', 'ordered'].includes(status) ? ['ship'] : [];
}

/**
 * Returns the actions that the server and PayPal will accept. While a request has no outcome, no
 * other may move money, since it could move the same money twice.
 */
export function offersFor(order: Order, now: number, isUnanswered = false): Offer[] {
  const isBlocked = isUnanswered || order.operations.some(isInDoubt);
  const moving = isBlocked ? [] : moneyOffers(order, now);
  const isRepayment = (offer: Offer): boolean => offer === 'void' || offer === 'refund';
  return [
    ...moving.filter((offer) => !isRepayment(offer)),
    ...shippingOffers(order),
    ...moving.filter(isRepayment),
  ];
}

/** Returns the outcomes that the merchant can record for an unsettled operation. */
export function resolvableOutcomes(
  record: AnyRecord & Partial<Pick<Order, 'pricedBy'>>,
  operation: Operation,
): ('succeeded' | 'failed')[] {
  if (!operation.resending) return ['succeeded', 'failed'];
  // A buyer's approval pays only once, so sending it again does no harm. Any other call might run twice.
  const isBuyersPayment =
    !operation.parentId && record.pricedBy !== undefined && record.pricedBy !== 'merchant';
  const lacksLogin = record.attention.some(({ reason }) => reason === 'other_account');
  return !isInDoubt(operation) || (isBuyersPayment && !lacksLogin) ? ['succeeded'] : [];
}

/** Returns the profile's latest failed payment, unless it has been retried. */
export function retriablePayment({
  payments,
  operations,
}: Profile): Profile['payments'][number] | undefined {
  // The server notes the payment's number on each retry.
  const retried = operations.filter(({ type, status }) => type === 'retry' && status !== 'failed');
  return payments.findLast(
    ({ number, status, pnref }) =>
      status === 'failed' &&
      // One that only a notification has told of has no number at the gateway yet.
      pnref !== undefined &&
      !retried.some(({ note }) => note === `Payment ${number}`),
  );
}
