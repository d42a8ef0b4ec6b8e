import { PayflowCheckoutError } from '../errors.js';
import { newCode } from '../ids.js';
import { formatAmount } from '../money.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { checkStart } from '../orders/schedule.js';
import type { PricedOrder } from '../orders/pricing.js';
import { PayflowRequestError, type Result, type SetParams } from '../payflow/index.js';
import { HOUR } from '../time.js';
import type { Checkout, Journey } from './checkout.js';
import { checkoutKind, orderClaimOf } from './checkout-kind.js';
import type { Context } from './context.js';
import { FAILURE_MESSAGES, FAILURE_OF_REFUSAL } from './failures.js';
import { forLog, orFault, type Fault } from './gateway-call.js';
import { orderFieldsOf } from './order-fields.js';
import { paypalLocale } from './paypal-locale.js';
import { newRecord } from './record-kind.js';

const TOKEN_LIFE = 3 * HOUR;

/** The shortest limit that any of PayPal's manuals gives for an invoice number. */
const INVOICE_NUMBER_LENGTH = 9;

export function newCheckout({ order, intent, pricedBy }: PricedOrder, now: number): Checkout {
  return {
    ...newRecord(checkoutKind, now),
    status: 'open',
    intent,
    order,
    pricedBy,
    invoiceNumber: order.invoiceNumber ?? newCode(INVOICE_NUMBER_LENGTH),
    shippingAddress: order.shippingAddress,
    notices: [],
  };
}

function highestTotal(order: Order): string | undefined {
  const totals = order.delivery?.options.map((option) => totalOf(shippedBy(order, option)));
  return totals && formatAmount(Math.max(...totals), order.currency);
}

function setParams(
  { settings, callbacks }: Context,
  checkout: Checkout,
  journey: Journey,
  email?: string,
): SetParams {
  const { shippingAddress, digital, agreement } = checkout.order;
  const base = `${settings.publicUrl}/checkouts/${checkout.id}`;
  const noShipping = !shippingAddress && (digital === true || settings.shipping === 'hidden');
  return {
    ...orderFieldsOf(checkout, settings.lineItems),
    returnUrl: `${base}/return`,
    cancelUrl: `${base}/cancel`,
    // A quote can pass any ceiling that is named before the address is known.
    maxAmount: callbacks.quoteShipping ? undefined : highestTotal(checkout.order),
    email,
    agreement: agreement && {
      type: agreement.type,
      description: agreement.description,
      custom: agreement.custom,
    },
    noShipping: noShipping || undefined,
    addressOverride: shippingAddress && true,
    requireConfirmedShipping: (!noShipping && settings.shipping === 'confirmed') || undefined,
    locale: paypalLocale(journey.locale) ?? paypalLocale(settings.locale),
    pageStyle: settings.pageStyle,
    headerImage: settings.headerImage,
    headerBorderColor: settings.headerBorderColor,
    headerBackgroundColor: settings.headerBackgroundColor,
    pageColor: settings.pageColor,
  };
}

function errorOf(answer: Result<object> | Fault): PayflowCheckoutError {
  if (answer instanceof PayflowRequestError)
    return new PayflowCheckoutError('invalid_order', answer.message);
  const refused = !(answer instanceof Error) && answer.outcome === 'refused';
  const failure = refused ? FAILURE_OF_REFUSAL[answer.reason] : 'gateway_unavailable';
  const hasOwnCode =
    failure === 'gateway_unavailable' ||
    failure === 'gateway_credentials' ||
    failure === 'invalid_address' ||
    failure === 'duplicate_invoice';
  const code = hasOwnCode ? failure : 'gateway_refused';
  return new PayflowCheckoutError(code, FAILURE_MESSAGES[code]);
}

/** Gets a token from PayPal and stores the open checkout. Set moves no money, so it needs no journal. */
export async function startCheckout(
  context: Context,
  priced: PricedOrder,
  journey: Journey,
  email?: string,
): Promise<Checkout> {
  const { gateway, log } = context;
  const checkout = newCheckout(priced, context.now());
  const claim = orderClaimOf(checkout);
  // This only spares the buyer a visit to PayPal. What keeps it to one payment is the claim at Do.
  if (claim && (await context.store.readKey(claim)))
    throw new PayflowCheckoutError('already_paid', FAILURE_MESSAGES.already_paid);
  const schedule = priced.order.agreement?.schedule;
  if (schedule) checkStart(schedule, checkout.createdAt);
  const answer = await orFault(() =>
    gateway.setExpressCheckout(setParams(context, checkout, journey, email)),
  );
  const logFields = { checkoutId: checkout.id, call: 'set', ...forLog(answer) };
  if (answer instanceof Error || answer.outcome !== 'approved') {
    // No record is stored, so the log is the one place where the merchant can read the gateway's words.
    log.error({ ...logFields, cause: answer.message }, 'could not start a checkout');
    throw errorOf(answer);
  }
  log.info(logFields, 'gateway call');
  checkout.visit = {
    ...journey,
    token: answer.token,
    redirectUrl: gateway.approvalUrl(answer.token, { userAction: journey.userAction }),
    expiresAt: checkout.createdAt + TOKEN_LIFE,
    shownTotal: totalOf(checkout.order),
  };
  return context.checkouts.insert(checkout);
}
