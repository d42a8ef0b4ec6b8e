import { z } from 'zod';
import { PayflowCheckoutError } from '../errors.js';
import { SECOND, within } from '../time.js';
import { fail, type Checkout, type Visit } from './checkout.js';
import { viewCheckout } from './checkout-view.js';
import type { Context } from './context.js';
import { FAILURE_MESSAGES, FAILURE_OF_REFUSAL, type FailureCode } from './failures.js';
import { forLog, orFault } from './gateway-call.js';
import { paymentOperation } from './payment-operation.js';
import { awaitsBuyer } from './transitions.js';

/** Long enough for a stock check, and short enough that the buyer is still there. */
const CALLBACK_TIMEOUT = 20 * SECOND;

/** How long a returning buyer looks at a loading page before being shown "confirming". */
const BUYER_PATIENCE = 8 * SECOND;

/** The buyer's page reloads while Get fails. A few tries ride out a hiccup and not an outage. */
const MAX_READS = 5;

const verdictSchema = z.object({ refuse: z.string() }).nullish();

type Approval = Pick<Checkout, 'buyer' | 'shippingAddress' | 'agreementAccepted'> & {
  buyer: { id: string };
};
type Failure = { code: FailureCode; message?: string };

/** Who approved the payment, or why it cannot go on, or nothing if nobody has approved it yet. */
async function readApproval(
  context: Context,
  checkout: Checkout,
  visit: Visit,
  payerId?: string,
): Promise<Approval | Failure | undefined> {
  if (context.settings.skipGet) {
    if (!payerId)
      throw new PayflowCheckoutError(
        'invalid_request',
        'PayerID is missing: the buyer has not approved the payment',
      );
    return { buyer: { id: payerId } };
  }
  const answer = await orFault(() =>
    context.gateway.getExpressCheckoutDetails({ intent: checkout.intent, token: visit.token }),
  );
  context.log.info({ checkoutId: checkout.id, call: 'get', ...forLog(answer) }, 'gateway call');
  if (answer instanceof Error || answer.outcome !== 'approved') {
    const refused = !(answer instanceof Error) && answer.outcome === 'refused';
    return { code: refused ? FAILURE_OF_REFUSAL[answer.reason] : 'gateway_unavailable' };
  }
  const { payer, shippingAddress, agreementAccepted } = answer;
  if (!payer.id) return undefined;
  return {
    buyer: { ...payer, id: payer.id },
    agreementAccepted,
    shippingAddress: checkout.order.shippingAddress ?? shippingAddress,
  };
}

/** Anything but a clear "go on" stops the payment. */
async function askMerchant(
  { callbacks, log }: Context,
  checkout: Checkout,
): Promise<Failure | undefined> {
  const { beforePayment } = callbacks;
  if (!beforePayment) return undefined;
  try {
    const ask = async (): Promise<{ verdict: unknown }> => ({
      verdict: await beforePayment(viewCheckout(checkout)),
    });
    const answer = await within(CALLBACK_TIMEOUT, ask());
    if (!answer) throw new Error(`it took over ${CALLBACK_TIMEOUT / SECOND} seconds`);
    const verdict = verdictSchema.safeParse(answer.verdict);
    if (!verdict.success)
      throw new Error('it must return nothing, or { refuse: "a message for the buyer" }');
    return verdict.data
      ? { code: 'refused', message: verdict.data.refuse || undefined }
      : undefined;
  } catch (err) {
    log.error({ checkoutId: checkout.id, err }, 'beforePayment failed, so nothing was charged');
    return { code: 'unavailable' };
  }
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
  const failure = await askMerchant(context, { ...checkout, ...approval });
  const { record, changed } = await checkouts.attempt(
    checkout,
    unlessOvertaken(checkout, (draft) => {
      Object.assign(draft, approval);
      if (failure) {
        fail(draft, failure.code, failure.message);
        return;
      }
      draft.operations.push(paymentOperation(context, draft, visit, approval.buyer.id));
    }),
  );
  const payment = changed && !failure ? record.operations.at(-1) : undefined;
  if (payment) void context.journal.run(checkouts, record, payment.id);
  return record;
}

async function takeApproval(
  context: Context,
  checkout: Checkout,
  payerId?: string,
): Promise<Checkout> {
  const { visit } = checkout;
  if (checkout.status !== 'open' || !visit) return checkout;
  const approval =
    context.now() >= visit.expiresAt
      ? { code: 'expired' as const }
      : await readApproval(context, checkout, visit, payerId);
  if (!approval) return context.checkouts.get(checkout.id);
  if ('buyer' in approval) return pay(context, checkout, visit, approval);
  const failedReads = (visit.failedReads ?? 0) + 1;
  const mayRetry = approval.code === 'gateway_unavailable' && failedReads < MAX_READS;
  const record = await context.checkouts.update(
    checkout,
    unlessOvertaken(checkout, (draft) => {
      if (mayRetry) draft.visit = { ...visit, failedReads };
      else fail(draft, approval.code);
    }),
  );
  if (record.status !== 'open' || !mayRetry) return record;
  throw new PayflowCheckoutError('gateway_unavailable', FAILURE_MESSAGES.gateway_unavailable);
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

/** Cancels the checkout unless its payment has begun, and resolves with it either way. */
export function cancelCheckout(
  { checkouts }: Context,
  checkout: Checkout | string,
): Promise<Checkout> {
  return checkouts.update(checkout, (draft) => {
    if (awaitsBuyer(draft.status)) draft.status = 'canceled';
  });
}
