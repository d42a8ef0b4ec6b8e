import type { Background } from '../background.js';
import { PayflowCheckoutError, quote } from '../errors.js';
import { FAILURE_MESSAGES } from '../gateway/failures.js';
import type { Journal } from '../journal/journal.js';
import { formatAmount } from '../money.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { LimitReachedError } from '../store/count-store.js';
import { KeyTakenError } from '../store/record-store.js';
import { SECOND, within, type Clock } from '../time.js';
import { readApproval, type Approval, type ApprovalParts } from './approval.js';
import type { Callbacks } from './callbacks.js';
import type { Limits } from './limits.js';
import { paymentOperation } from './payment.js';
import { fail, type ApprovalSession, type Checkout, type Failure } from './record/checkout.js';
import { awaitsBuyer, type CheckoutStatus } from './record/transitions.js';
import type { CheckoutRepository } from './repository.js';

/** A payment that takes no longer than this gives its outcome itself, which saves two reads. */
const USUAL_PAYMENT = 2 * SECOND;

/** How much longer a returning buyer looks at a loading page before being shown "confirming". */
const BUYER_PATIENCE = 6 * SECOND;

/** The buyer's page reloads while Get fails. A few tries ride out a hiccup and not an outage. */
const MAX_READS = 5;

export interface FinishParts extends ApprovalParts {
  checkouts: CheckoutRepository;
  journal: Journal;
  callbacks: Callbacks;
  limits: Limits;
  background: Background;
  now: Clock;
}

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
  parts: FinishParts,
  checkout: Checkout,
  visit: ApprovalSession,
  approval: Approval,
): Promise<Checkout> {
  const { checkouts } = parts;
  const refuse = ({ code, message }: Failure): Promise<Checkout> =>
    checkouts.update(
      checkout,
      unlessOvertaken(checkout, (draft) => fail(Object.assign(draft, approval), code, message)),
    );

  // The approval is of no use to any account but the one that asked for it.
  if (!parts.gateways.find(checkout.origin)) return refuse({ code: 'gateway_credentials' });
  const failure = await parts.callbacks.beforePayment({ ...checkout, ...approval });
  if (failure) return refuse(failure);
  const countedClaims = parts.limits.claimsOf(approval.order, checkout.countedClaims);
  try {
    const { record, changed } = await checkouts.attempt(
      checkout,
      unlessOvertaken(checkout, (draft) => {
        Object.assign(draft, approval);
        draft.countedClaims = countedClaims;
        draft.operations.push(paymentOperation(parts.now(), draft, visit, parts.settings));
      }),
    );
    const payment = changed ? record.operations.at(-1) : undefined;
    if (!payment) return record;
    const round = parts.journal.run(checkouts, record, payment.id);
    return (await within(USUAL_PAYMENT, round)) ?? record;
  } catch (error) {
    if (error instanceof KeyTakenError) return refuse({ code: 'already_paid' });
    if (error instanceof LimitReachedError) return refuse({ code: 'sold_out' });
    throw error;
  }
}

/** Ends the checkout, unless Get only went unanswered and may be tried again. */
async function giveUp(
  checkouts: CheckoutRepository,
  checkout: Checkout,
  visit: ApprovalSession,
  { code }: Failure,
): Promise<Checkout> {
  const failedReads = (visit.failedReads ?? 0) + 1;
  const mayRetry = code === 'gateway_unavailable' && failedReads < MAX_READS;
  const record = await checkouts.update(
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
  parts: FinishParts,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  const { status, visit } = checkout;
  // From the review step a buyer can go Back to PayPal, and return with another address or account.
  if (!awaitsBuyer(status) || !visit) return checkout;
  const approval =
    parts.now() >= visit.expiresAt
      ? { code: 'expired' as const }
      : await readApproval(parts, checkout, visit, payerId);
  if (!approval) return parts.checkouts.get(checkout.id);
  if ('code' in approval) {
    const reviewStands = status === 'review' && approval.code === 'gateway_unavailable';
    return reviewStands ? checkout : giveUp(parts.checkouts, checkout, visit, approval);
  }
  // "Pay Now" covers only the total shown at PayPal. A page must not skip a shipping quote by it.
  const isCommitted = visit.userAction === 'commit' && totalOf(approval.order) === visit.shownTotal;
  if (isCommitted && status === 'open') return pay(parts, checkout, visit, approval);
  return parts.checkouts.update(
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
  parts: FinishParts,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  const checkout = await parts.checkouts.get(id);
  const { status, order, visit, buyer, shippingAddress, agreementAccepted } = checkout;
  if (status !== 'review' || !visit) return checkout;
  if (parts.now() >= visit.expiresAt)
    return giveUp(parts.checkouts, checkout, visit, { code: 'expired' });
  // The whole approval, so that a return that lands meanwhile cannot pair this price with its address.
  return pay(parts, checkout, visit, {
    order: confirmedOrder(order, confirmation),
    buyer,
    shippingAddress,
    agreementAccepted,
  });
}

/** Gives a payment under way a moment to finish, which nearly all do. */
async function outcomeOf(checkouts: CheckoutRepository, checkout: Checkout): Promise<Checkout> {
  if (checkout.status !== 'processing') return checkout;
  // If the database has just failed, "processing" is still the truth.
  return checkouts.waitForChange(checkout.id, 'processing', BUYER_PATIENCE).catch(() => checkout);
}

/** The buyer is back from PayPal: Get, then Do, from the stored record alone. */
export async function finishCheckout(
  parts: FinishParts,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  return outcomeOf(
    parts.checkouts,
    await parts.background.track(takeApproval(parts, checkout, payerId)),
  );
}

/** Pays for a checkout under review. In any other status it changes nothing, so a repeat is safe. */
export async function confirmCheckout(
  parts: FinishParts,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  return outcomeOf(
    parts.checkouts,
    await parts.background.track(takeConfirmation(parts, id, confirmation)),
  );
}

/** Cancels the checkout unless its payment has begun or it is past `seen`. Resolves with it either way. */
export function cancelCheckout(
  checkouts: CheckoutRepository,
  checkout: Checkout | string,
  seen?: CheckoutStatus,
): Promise<Checkout> {
  return checkouts.update(checkout, (draft) => {
    if (awaitsBuyer(draft.status) && draft.status === (seen ?? draft.status))
      draft.status = 'canceled';
  });
}
