import type { Alert } from '../../journal/alerts.js';
import type { Operation } from '../../journal/operation.js';
import { totalOf } from '../../orders/order.js';
import {
  authorizationPeriods,
  notFailed,
  paymentOf,
  refundableOf,
  succeeded,
  sumOf,
  voidsOf,
} from './balances.js';
import type { Checkout } from './checkout.js';
import { disputesOf } from './disputes.js';

/** A call that PayPal accepted has an id. Its later failure comes by a notification or an inquiry. */
function hasBounced({ status, ppref, settledBy }: Operation): boolean {
  return (
    status === 'failed' && ppref !== undefined && (settledBy === 'ipn' || settledBy === 'inquiry')
  );
}

const alertOn = (reason: Alert['reason'], { id, amount }: Operation): Alert => ({
  reason,
  cause: id,
  amount,
});

function failedCalls(
  { operations }: Checkout,
  type: Operation['type'],
): { call: Operation; later: Operation[] }[] {
  return operations.flatMap((call, index) =>
    call.type === type && call.status === 'failed'
      ? { call, later: operations.slice(index + 1) }
      : [],
  );
}

function captureAlerts(checkout: Checkout, payment: Operation): Alert[] {
  const uncaptured = totalOf(checkout.order) - sumOf(notFailed(checkout, 'capture'));
  if (checkout.intent === 'sale' || uncaptured <= 0) return [];
  // A capture made after one that bounced may be for another parcel, so it does not replace it.
  const alerts = failedCalls(checkout, 'capture')
    .filter(
      ({ call, later }) =>
        hasBounced(call) || !later.some(({ type }) => type === 'capture' || type === 'void'),
    )
    .map(({ call }) => alertOn('capture_failed', call));
  const ending = voidsOf(checkout).find(({ status }) => status === 'succeeded');
  if (checkout.shipped && authorizationPeriods(checkout).authorizationEndsAt !== undefined)
    alerts.push({ ...alertOn('shipped_uncaptured', payment), amount: uncaptured });
  // A void of the merchant's own was meant, unless it leaves shipped goods wholly unpaid.
  if (ending && (!ending.requestId || (checkout.shipped && checkout.status === 'voided')))
    alerts.push({ ...alertOn('authorization_ended', ending), amount: uncaptured });
  return alerts;
}

function refundAlerts(checkout: Checkout): Alert[] {
  const payments = succeeded(checkout, 'sale', 'capture');
  if (payments.every((payment) => refundableOf(checkout, payment) === 0)) return [];
  return failedCalls(checkout, 'refund')
    .filter(({ call, later }) => {
      const retries = later.filter(({ type }) => type === 'refund');
      // A retry that fails too has an alert of its own.
      const isRepeated = retries.some(({ amount }) => amount === call.amount);
      return (
        !isRepeated && sumOf(retries.filter(({ status }) => status !== 'failed')) < call.amount
      );
    })
    .map(({ call }) => alertOn('refund_failed', call));
}

function reversalAlerts(checkout: Checkout): Alert[] {
  if (checkout.status !== 'reversed') return [];
  const open = disputesOf(checkout).filter(({ status }) => status === 'open');
  return open.length > 0
    ? []
    : succeeded(checkout, 'reversal').map((reversal) => alertOn('reversed', reversal));
}

/** Open disputes and authorizations near their end have lists and events of their own. */
export function alertsOf(checkout: Checkout): Alert[] {
  const payment = paymentOf(checkout);
  if (payment && hasBounced(payment)) return [alertOn('payment_failed', payment)];
  if (payment?.status !== 'succeeded') return [];
  return [
    ...captureAlerts(checkout, payment),
    ...refundAlerts(checkout),
    ...reversalAlerts(checkout),
  ];
}
