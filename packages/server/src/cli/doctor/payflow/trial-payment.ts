import { FRAUD_REVIEW } from '../../../core/gateway/evidence.js';
import type { CallFormat } from '../../../core/gateway/payflow/client/call-format.js';
import { capture, refund } from '../../../core/gateway/payflow/client/calls/after-sale.js';
import { doPayment } from '../../../core/gateway/payflow/client/calls/do-payment.js';
import { getDetails } from '../../../core/gateway/payflow/client/calls/get-details.js';
import { inquiry } from '../../../core/gateway/payflow/client/calls/inquiry.js';
import { setCheckout } from '../../../core/gateway/payflow/client/calls/set-checkout.js';
import type { PayflowClient, Result } from '../../../core/gateway/payflow/client/index.js';
import { isApproved, orFault } from '../../../core/gateway/payflow/outcomes.js';
import { newCode } from '../../../core/ids.js';
import { isAuthorizationReason } from '../../../core/journal/evidence.js';
import { failAsPending } from '../pending.js';
import { report } from '../report.js';
import { StepFailed, awaitApproval, startLanding } from '../trial-buyer.js';
import { describeAnswer } from './answer.js';
import { Transcript } from './transcript.js';

const ORDER = { intent: 'authorization', amount: '1.00', currency: 'USD' } as const;

function pendingReasonOf(answer: Result<{ pendingReason?: string }>): string | undefined {
  if (answer.outcome === 'review') return FRAUD_REVIEW;
  const reason = answer.outcome === 'approved' ? answer.pendingReason : undefined;
  return isAuthorizationReason(reason) ? undefined : reason;
}

/** Authorizes, captures and refunds one test payment. It uses no database: the money is not real. */
export async function runTrialPayment(gateway: PayflowClient): Promise<void> {
  const transcript = new Transcript();
  async function step<Params, Details extends object>(
    name: string,
    format: CallFormat<Params, Details>,
    method: (params: Params) => Promise<Result<Details>>,
    params: Params,
  ): Promise<Details & { pnref: string }> {
    const answer = await orFault(() => method(params));
    transcript.add(name, format, params, answer);
    const pendingReason = answer instanceof Error ? undefined : pendingReasonOf(answer);
    if (pendingReason) failAsPending(name, pendingReason);
    if (answer instanceof Error || answer.outcome !== 'approved') {
      report(
        'FAIL',
        name,
        describeAnswer(answer),
        "Show the transcript to PayPal's support, or attach it to a bug report.",
      );
      throw new StepFailed();
    }
    report('ok', name);
    return { ...answer, pnref: answer.pnref ?? '' };
  }

  const landing = await startLanding();
  try {
    const urls = { returnUrl: `${landing.url}/return`, cancelUrl: `${landing.url}/cancel` };
    const { token } = await step(
      'Set',
      setCheckout,
      (params) => gateway.setExpressCheckout(params),
      { ...ORDER, ...urls },
    );
    await awaitApproval(gateway.approvalUrl(token, { userAction: 'commit' }), landing, async () => {
      const details = await orFault(() =>
        gateway.getExpressCheckoutDetails({ intent: ORDER.intent, token }),
      );
      return isApproved(details) && details.payer.id !== undefined;
    });
    const { payer } = await step(
      'Get',
      getDetails,
      (params) => gateway.getExpressCheckoutDetails(params),
      { intent: ORDER.intent, token },
    );
    const authorization = await step(
      'Authorization',
      doPayment,
      (params) => gateway.doExpressCheckoutPayment(params),
      { ...ORDER, token, payerId: payer.id ?? '' },
    );
    const customerReference = newCode(12);
    const captured = await step('Capture', capture, (params) => gateway.capture(params), {
      ...ORDER,
      pnref: authorization.pnref,
      final: true,
      customerReference,
    });
    await step('Refund', refund, (params) => gateway.refund(params), {
      ...ORDER,
      pnref: captured.pnref,
    });
    await step('Inquiry by PNREF', inquiry, (params) => gateway.inquire(params), {
      pnref: authorization.pnref,
    });
    // Recovery relies on this one after a lost answer.
    await step('Inquiry by customer reference', inquiry, (params) => gateway.inquire(params), {
      customerReference,
    });
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
  } finally {
    landing.close();
    console.log(`\nThe masked transcript is in ${transcript.save()}`);
  }
}
