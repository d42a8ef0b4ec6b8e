import type { Background } from '../background.js';
import { PayflowCheckoutError, quote } from '../errors.js';
import { FAILURE_MESSAGES } from '../gateway/failures.js';
import type { Journal } from '../journal/journal.js';
import { formatAmount } from '../money.js';
import { shippedBy, totalOf, type Order } from '../orders/order.js';
import { LimitReachedError } from '../store/count-store.js';
import { KeyTakenError } from '../store/record-store.js';
import { SECOND, within, type Clock } from '../time.js';
import {
  fetchApproval,
  isCommitted,
  paymentNamesPayer,
  quoteApproval,
  readApproval,
  type Approval,
  type ApprovalParts,
} from './approval.js';
import type { Limits } from './limits.js';
import { paymentOperation } from './payment.js';
import {
  fail,
  statusForBuyer,
  type ApprovalSession,
  type Checkout,
  type Confirmation,
  type Failure,
} from './record/checkout.js';
import { ifUnchanged } from './record/if-unchanged.js';
import { approvalIdOf } from './record/payer.js';
import { abandonReading } from './record/reading.js';
import { awaitsBuyer, type CheckoutStatus } from './record/transitions.js';
import type { CheckoutRepository } from './repository.js';
import { withoutCallbacks } from './without-callbacks.js';

/**
 * How long to wait for the payment call itself. Most return in this time, which saves two database
 * reads.
 */
const PAYMENT_WAIT = 2 * SECOND;

/** How much longer a returning buyer looks at a loading page before being shown "confirming". */
const BUYER_WAIT = 6 * SECOND;

/**
 * The buyer's page reloads while the approval cannot be read. A few tries cover a brief fault, but
 * not an outage.
 */
const MAX_READS = 5;

/** How often the sweep looks whether a rate limit has ended. Until it has, nothing is sent. */
const HELD_BACK_PAUSE = 3 * SECOND;

export interface FinishParts extends ApprovalParts {
  checkouts: CheckoutRepository;
  journal: Journal;
  limits: Limits;
  background: Background;
  now: Clock;
}

/**
 * Stores the payment call with its request id, then sends it. Of concurrent callers, only one does
 * so.
 */
async function pay(
  parts: FinishParts,
  checkout: Checkout,
  session: ApprovalSession,
  approval: Approval,
): Promise<Checkout> {
  const { checkouts } = parts;
  const refuse = ({ code, message }: Failure): Promise<Checkout> =>
    checkouts.update(
      checkout,
      ifUnchanged(checkout, (draft) => fail(Object.assign(draft, approval), code, message)),
    );

  // The approval is of no use to any account but the one that asked for it.
  if (!parts.gateways.find(checkout.origin)) return refuse({ code: 'gateway_credentials' });
  const failure = await parts.callbacks.beforePayment({ ...checkout, ...approval });
  if (failure) return refuse(failure);
  const countedClaims = parts.limits.claimsOf(approval.order, checkout.countedClaims);
  try {
    const { record, changed } = await checkouts.attempt(
      checkout,
      ifUnchanged(checkout, (draft) => {
        Object.assign(draft, approval);
        draft.countedClaims = countedClaims;
        draft.operations.push(paymentOperation(parts.now(), draft, session, parts.settings));
      }),
    );
    const payment = changed ? record.operations.at(-1) : undefined;
    if (!payment) return record;
    const running = parts.journal.run(checkouts, record, payment.id);
    return (await within(PAYMENT_WAIT, running)) ?? record;
  } catch (error) {
    if (error instanceof KeyTakenError) return refuse({ code: 'already_paid' });
    if (error instanceof LimitReachedError) return refuse({ code: 'sold_out' });
    throw error;
  }
}

/**
 * Fails the checkout, unless the gateway was only unreachable and the approval may be read again.
 * That is up to the buyer's page, or to the sweep if the buyer was held back.
 */
async function failOrRetry(
  { checkouts, now }: FinishParts,
  checkout: Checkout,
  session: ApprovalSession,
  { code }: Failure,
): Promise<Checkout> {
  const failedReads = (session.failedReads ?? 0) + 1;
  const mayRetry = code === 'gateway_unavailable' && failedReads < MAX_READS;
  const record = await checkouts.update(
    checkout,
    ifUnchanged(checkout, (draft) => {
      abandonReading(draft);
      if (mayRetry && draft.visit) {
        draft.visit.failedReads = failedReads;
        if (session.heldBack)
          draft.visit.heldBack = { ...session.heldBack, retryAt: now() + HELD_BACK_PAUSE };
      } else fail(draft, code);
    }),
  );
  if (statusForBuyer(record) !== 'open' || !mayRetry) return record;
  throw new PayflowCheckoutError('gateway_unavailable', FAILURE_MESSAGES.gateway_unavailable);
}

function holdBack(
  parts: FinishParts,
  checkout: Checkout,
  confirmation?: Confirmation,
): Promise<Checkout> {
  const retryAt = parts.now() + HELD_BACK_PAUSE;
  return parts.checkouts.update(
    checkout,
    ifUnchanged(checkout, (draft) => {
      abandonReading(draft);
      if (draft.visit) draft.visit.heldBack = { retryAt, confirmation };
    }),
  );
}

async function payOrReview(
  parts: FinishParts,
  checkout: Checkout,
  session: ApprovalSession,
  payerId?: string,
): Promise<Checkout> {
  const { status } = checkout;
  const approval =
    parts.now() >= session.expiresAt
      ? { code: 'expired' as const }
      : await readApproval(parts, checkout, session, payerId);
  if (!approval) return parts.checkouts.get(checkout.id);
  if ('code' in approval) {
    const reviewStands = status === 'review' && approval.code === 'gateway_unavailable';
    if (approval.isHeldBack && !reviewStands) return holdBack(parts, checkout);
    return reviewStands ? checkout : failOrRetry(parts, checkout, session, approval);
  }
  if (isCommitted(session, approval) && status !== 'review')
    return pay(parts, checkout, session, approval);
  return parts.checkouts.update(
    checkout,
    ifUnchanged(checkout, (draft) => Object.assign(draft, approval, { status: 'review' })),
  );
}

export async function handleApproval(
  parts: FinishParts,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  const { status, visit: session } = checkout;
  // From the review step a buyer can go Back to PayPal, and return with another address or account.
  if (!awaitsBuyer(status) || !session) return checkout;
  return withoutCallbacks(parts, checkout, (record) =>
    payOrReview(parts, record, session, payerId),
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

/** Pays if the approval under review is still PayPal's latest, and else puts that one under review. */
async function payIfStillApproved(
  parts: FinishParts,
  checkout: Checkout,
  session: ApprovalSession,
  order: Order,
): Promise<Checkout> {
  const { checkouts } = parts;
  // Somebody may have approved again at PayPal without coming back to us.
  const reply = await fetchApproval(parts.gateways, checkout, session);
  if (reply && 'code' in reply && !paymentNamesPayer(checkout)) {
    if (reply.isHeldBack) {
      return holdBack(parts, checkout, {
        shippingOption: order.delivery?.chosen,
        amount: formatAmount(totalOf(order), order.currency),
        approvalId: approvalIdOf(checkout),
      });
    }
    if (reply.code !== 'gateway_unavailable' || session.heldBack)
      return failOrRetry(parts, checkout, session, reply);
    throw new PayflowCheckoutError(reply.code, FAILURE_MESSAGES[reply.code]);
  }
  const latest = reply && 'code' in reply ? undefined : reply;
  if (latest && approvalIdOf(latest) !== approvalIdOf(checkout)) {
    const approval = await quoteApproval(parts.shipping, checkout, latest);
    if ('code' in approval) return failOrRetry(parts, checkout, session, approval);
    return checkouts.update(
      checkout,
      ifUnchanged(checkout, (draft) => {
        Object.assign(draft, approval);
        delete draft.visit?.heldBack;
      }),
    );
  }
  // Pass the whole approval, so that a concurrent return from PayPal cannot pair this price with
  // another address. If PayPal shows no approval, it refuses the payment and the checkout reopens.
  const { buyer, shippingAddress, agreementAccepted } = checkout;
  const { heldAmount, heldOption } = latest ?? { heldOption: checkout.heldOption };
  const approval = { buyer, shippingAddress, agreementAccepted, heldAmount, heldOption };
  return pay(parts, checkout, session, { ...approval, order });
}

const approvalChanged = (): PayflowCheckoutError =>
  new PayflowCheckoutError('review_changed', 'The buyer or the address has changed at PayPal');

export async function handleConfirmation(
  parts: FinishParts,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  const checkout = await parts.checkouts.get(id);
  const { status, visit: session } = checkout;
  if (status !== 'review' || !session) return checkout;
  if (parts.now() >= session.expiresAt)
    return failOrRetry(parts, checkout, session, { code: 'expired' });
  const order = confirmedOrder(checkout.order, confirmation);
  const { approvalId } = confirmation;
  if (approvalId !== undefined && approvalId !== approvalIdOf(checkout)) throw approvalChanged();
  const record = await payIfStillApproved(parts, checkout, session, order);
  if (statusForBuyer(record) === 'review') throw approvalChanged();
  return record;
}

/** Gives a payment under way a moment to finish, which nearly all do. */
async function awaitOutcome(checkouts: CheckoutRepository, checkout: Checkout): Promise<Checkout> {
  if (checkout.status !== 'processing') return checkout;
  // If the database has just failed, "processing" is still the truth.
  return checkouts.waitForChange(checkout.id, 'processing', BUYER_WAIT).catch(() => checkout);
}

/**
 * Handles the buyer's return from PayPal: reads the approval, then pays or opens the review. It
 * needs only the stored record.
 */
export async function finishCheckout(
  parts: FinishParts,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  return awaitOutcome(
    parts.checkouts,
    await parts.background.track(handleApproval(parts, checkout, payerId)),
  );
}

/** Pays for a checkout under review. In any other status it changes nothing, so a repeat is safe. */
export async function confirmCheckout(
  parts: FinishParts,
  id: string,
  confirmation: Confirmation,
): Promise<Checkout> {
  return awaitOutcome(
    parts.checkouts,
    await parts.background.track(handleConfirmation(parts, id, confirmation)),
  );
}

/**
 * Cancels the checkout, unless its payment has begun or its status is no longer `seen`. Returns it
 * either way.
 */
export function cancelCheckout(
  checkouts: CheckoutRepository,
  checkout: Checkout | string,
  seen?: CheckoutStatus,
): Promise<Checkout> {
  return checkouts.update(checkout, (draft) => {
    if (awaitsBuyer(statusForBuyer(draft)) && draft.status === (seen ?? draft.status))
      draft.status = 'canceled';
  });
}
