import { PayflowCheckoutError, quote } from '../errors.js';
import { FAILURE_MESSAGES } from '../gateway/failures.js';
import { formatAmount } from '../money.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { KeyTakenError } from '../store/record-store.js';
import { SoldOutError } from '../store/count-store.js';
import { SECOND, within } from '../time.js';
import { readApproval, type Approval } from './approval.js';
import { askBeforePayment } from './callbacks.js';
import type { Context } from './context.js';
import { paymentOperation } from './payment.js';
import { fail, type Checkout, type Failure, type Visit } from './record/checkout.js';
import { awaitsBuyer, type CheckoutStatus } from './record/transitions.js';
import { unitsFor } from '../../shop/stock/claims.js';

/** A payment that takes no longer than this gives its outcome itself, which saves two reads. */
const USUAL_PAYMENT = 2 * SECOND;

/** How much longer a returning buyer looks at a loading page before being shown "confirming". */
const BUYER_PATIENCE = 6 * SECOND;

/** The buyer's page reloads while Get fails. A few tries ride out a hiccup and not an outage. */
const MAX_READS = 5;

/** What the buyer picked in the review step, and the total that they were shown for it. */
interface Confirmation {
  shippingOption?: string;
  amount?: string;
}

/** Applies `change` only if nothing has happened to the checkout since it was read as `seen`. */
function unlessOvertaken(
  seen: Checkout,
  change: (draft: Checkout) => void,
): (draft: Checkout) => void {
  return (draft) => {
    // After a funding failure it is open again, but the approval that we hold has been used.
    if (draft.status === seen.status && draft.operations.length === seen.operations.length)
      change(draft);
  };
}

/** Stores Do with its request id, then sends it. Of any number of callers, one gets to do so. */
async function pay(
  context: Context,
  checkout: Checkout,
  visit: Visit,
  approval: Approval,
): Promise<Checkout> {
  const { checkouts } = context;
  const refuse = ({ code, message }: Failure): Promise<Checkout> =>
    checkouts.update(
      checkout,
      unlessOvertaken(checkout, (draft) => fail(Object.assign(draft, approval), code, message)),
    );

  // The approval is of no use to any account but the one that asked for it.
  if (!context.logins.find(checkout.origin)) return refuse({ code: 'gateway_credentials' });
  const failure = await askBeforePayment(context, { ...checkout, ...approval });
  if (failure) return refuse(failure);
  const units = unitsFor(context.shelf.catalog, approval.order, checkout.units);
  try {
    const { record, changed } = await checkouts.attempt(
      checkout,
      unlessOvertaken(checkout, (draft) => {
        Object.assign(draft, approval);
        draft.units = units.length > 0 ? units : undefined;
        draft.operations.push(paymentOperation(context, draft, visit));
      }),
    );
    const payment = changed ? record.operations.at(-1) : undefined;
    if (!payment) return record;
    const round = context.journal.run(checkouts, record, payment.id);
    return (await within(USUAL_PAYMENT, round)) ?? record;
  } catch (error) {
    if (error instanceof KeyTakenError) return refuse({ code: 'already_paid' });
    if (error instanceof SoldOutError) return refuse({ code: 'sold_out' });
    throw error;
  }
}

/** Ends the checkout, unless Get only went unanswered and may be tried again. */
async function giveUp(
  context: Context,
  checkout: Checkout,
  visit: Visit,
  { code }: Failure,
): Promise<Checkout> {
  const failedReads = (visit.failedReads ?? 0) + 1;
  const mayRetry = code === 'gateway_unavailable' && failedReads < MAX_READS;
  const record = await context.checkouts.update(
    checkout,
    unlessOvertaken(checkout, (draft) => {
      if (mayRetry) draft.visit = { ...visit, failedReads };
      else fail(draft, code);
    }),
  );
  if (record.status !== 'open' || !mayRetry) return record;
  throw new PayflowCheckoutError('gateway_unavailable', FAILURE_MESSAGES.gateway_unavailable);
}

async function takeApproval(
  context: Context,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  const { status, visit } = checkout;
  // From the review step a buyer can go Back to PayPal, and return with another address or account.
  if (!awaitsBuyer(status) || !visit) return checkout;
  const approval =
    context.now() >= visit.expiresAt
      ? { code: 'expired' as const }
      : await readApproval(context, checkout, visit, payerId);
  if (!approval) return context.checkouts.get(checkout.id);
  if ('code' in approval) {
    const reviewStands = status === 'review' && approval.code === 'gateway_unavailable';
    return reviewStands ? checkout : giveUp(context, checkout, visit, approval);
  }
  // "Pay Now" covers only the total shown at PayPal. A page must not skip a shipping quote by it.
  const isCommitted = visit.userAction === 'commit' && totalOf(approval.order) === visit.shownTotal;
  if (isCommitted && status === 'open') return pay(context, checkout, visit, approval);
  return context.checkouts.update(
    checkout,
    unlessOvertaken(checkout, (draft) => Object.assign(draft, approval, { status: 'review' })),
  );
}

function confirmedOrder(order: Order, { shippingOption, amount }: Confirmation): Order {
  const option = order.delivery?.options.find(({ id }) => id === shippingOption);
  if (shippingOption !== undefined && !option) {
    throw new PayflowCheckoutError(
      'review_changed',
      `The shipping option ${quote(shippingOption)} is not on offer`,
    );
  }
  const confirmed = option ? shippedBy(order, option) : order;
  const total = formatAmount(totalOf(confirmed), order.currency);
  if (amount === undefined || amount === total) return confirmed;
  throw new PayflowCheckoutError('review_changed', `The total is ${total}, not ${quote(amount)}`);
}

async function takeConfirmation(
  context: Context,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  const checkout = await context.checkouts.get(id);
  const { status, order, visit, buyer, shippingAddress, agreementAccepted } = checkout;
  if (status !== 'review' || !visit) return checkout;
  if (context.now() >= visit.expiresAt)
    return giveUp(context, checkout, visit, { code: 'expired' });
  // The whole approval, so that a return that lands meanwhile cannot pair this price with its address.
  return pay(context, checkout, visit, {
    order: confirmedOrder(order, confirmation),
    buyer,
    shippingAddress,
    agreementAccepted,
  });
}

/** Gives a payment under way a moment to finish, which nearly all do. */
async function outcomeOf({ checkouts }: Context, checkout: Checkout): Promise<Checkout> {
  if (checkout.status !== 'processing') return checkout;
  // If the database has just failed, "processing" is still the truth.
  return checkouts.waitForChange(checkout.id, 'processing', BUYER_PATIENCE).catch(() => checkout);
}

/** The buyer is back from PayPal: Get, then Do, from the stored record alone. */
export async function finishCheckout(
  context: Context,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  return outcomeOf(
    context,
    await context.background.track(takeApproval(context, checkout, payerId)),
  );
}

/** Pays for a checkout under review. In any other status it changes nothing, so a repeat is safe. */
export async function confirmCheckout(
  context: Context,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  return outcomeOf(
    context,
    await context.background.track(takeConfirmation(context, id, confirmation)),
  );
}

/** Cancels the checkout unless its payment has begun or it is past `seen`. Resolves with it either way. */
export function cancelCheckout(
  { checkouts }: Context,
  checkout: Checkout | string,
  seen?: CheckoutStatus,
): Promise<Checkout> {
  return checkouts.update(checkout, (draft) => {
    if (awaitsBuyer(draft.status) && draft.status === (seen ?? draft.status))
      draft.status = 'canceled';
  });
}
