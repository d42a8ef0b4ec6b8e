import { totalOf } from '../orders/order.js';
import type { Checkout, Visit } from './checkout.js';
import { profileCallOf } from './checkout-agreement.js';
import type { Context } from './context.js';
import { newOperation, type Operation } from './operation.js';
import { orderFieldsOf } from './order-fields.js';

/** The call that turns a buyer's approval into a payment, or into an agreement where nothing is bought. */
export function paymentOperation(
  { settings, now }: Context,
  checkout: Checkout,
  { token }: Visit,
): Operation {
  const amount = totalOf(checkout.order);
  if (amount === 0) {
    // RecurringPayments makes no BAID: the profile is all that there is to create.
    const profileCall =
      checkout.order.agreement?.type === 'RecurringPayments'
        ? profileCallOf(checkout, now())
        : undefined;
    return newOperation(
      { type: 'agreement', amount },
      () => profileCall ?? { method: 'createAgreement', params: { token } },
      now(),
    );
  }
  const payerId = checkout.buyer?.id;
  if (!payerId) throw new Error(`${checkout.id} has not been approved`);
  const params = {
    ...orderFieldsOf(checkout, settings.lineItems),
    token,
    payerId,
    notifyUrl: `${settings.publicUrl}/ipn`,
  };
  return newOperation(
    { type: checkout.intent, amount },
    (customerReference) => ({
      method: 'doExpressCheckoutPayment',
      params: { ...params, customerReference },
    }),
    now(),
  );
}
