import type { Call, Target } from '../../../core/gateway/calls.js';
import type { ApprovalDetails, Gateway } from '../../../core/gateway/gateway.js';
import type { RestApi } from '../../../core/gateway/rest/api.js';
import {
  resourceIn,
  transactionPath,
  transactionSchema,
} from '../../../core/gateway/rest/resources.js';
import { trialBill } from '../../../core/gateway/rest/trial-callback.js';
import { newCode, newRequestId } from '../../../core/ids.js';
import { failAsPending } from '../pending.js';
import { report } from '../report.js';
import { StepFailed, awaitApproval, startLanding } from '../trial-buyer.js';
import { trialSession } from './account.js';
import { checkTrialCallback } from './trial-callback.js';

/** The gateway reports a disputed capture as done, though PayPal shows it as pending. */
async function checkUndisputed(api: RestApi, ppref = ''): Promise<void> {
  const answer = await api.read('inquiry', transactionPath('capture', ppref), {});
  const capture = resourceIn(answer, transactionSchema);
  if (capture?.status === 'PENDING')
    failAsPending('Capture', capture.status_details?.reason?.toLowerCase() ?? 'other');
}

/** Authorizes, captures and refunds one test payment. It uses no database: the money is not real. */
export async function runRestTrial(
  gateway: Gateway,
  api: RestApi,
  callbackUrl?: string,
): Promise<void> {
  const landing = await startLanding();
  const session = trialSession(`${landing.url}/return`, `${landing.url}/cancel`, 'USD');
  if (callbackUrl) {
    Object.assign(session, { callbackUrl, shipping: 'ask' });
    Object.assign(session.purchase, trialBill(0));
  }
  const { purchase } = session;
  const { amount, currency, intent, invoiceNumber } = purchase;

  function check(name: string, fault?: string): void {
    if (fault === undefined) report('ok', name);
    else {
      report('FAIL', name, fault, "Show this to PayPal's support, or attach it to a bug report.");
      throw new StepFailed();
    }
  }

  /** Makes the call, and then finds it again as recovery would after a lost answer. */
  async function step(name: string, type: string, token: string, call: Call): Promise<Target> {
    const isFollowUp = call.kind !== 'pay';
    const inquiry = {
      type,
      amount,
      currency,
      isFollowUp,
      token,
      invoiceNumber,
      customerReference: newCode(12),
    };
    const attempt = { call, inquiry, requestId: newRequestId(), wasSentBefore: false };
    const { reported, details, gatewayMessage, hasChangedSince } = (await gateway.send(attempt, {}))
      .ifOnlyAttempt;
    if (reported.outcome === 'pending') failAsPending(name, reported.reason);
    if (type === 'capture' && hasChangedSince) await checkUndisputed(api, details?.ppref);
    check(
      name,
      reported.outcome === 'done' ? undefined : (gatewayMessage?.message ?? reported.outcome),
    );
    const found = await gateway.inquire(inquiry, {});
    check(
      `${name}, found in its order`,
      found?.details?.ppref === details?.ppref ? undefined : 'it is not there',
    );
    return { name, ppref: details?.ppref };
  }

  try {
    const started = await gateway.createSession(session, {});
    check('Order', started.outcome === 'done' ? undefined : started.message);
    if (started.outcome !== 'done') return;
    const { token, redirectUrl } = started;
    let approval: ApprovalDetails = {};
    if (callbackUrl) console.log("\nPayPal's page should add shipping, and offer Slow and Fast.");
    await awaitApproval(redirectUrl, landing, async () => {
      const reply = await gateway.readApproval({ token, intent, amount, currency }, {});
      if (reply.outcome === 'done') approval = reply;
      return approval.buyer !== undefined;
    });
    if (callbackUrl) checkTrialCallback(approval, amount);
    const { heldOption } = approval;
    // This call does not give the order's total at PayPal, so the gateway patches the order first,
    // as it does after a review step.
    const authorization = await step('Authorization', 'authorization', token, {
      kind: 'pay',
      token,
      purchase,
      shipping: heldOption
        ? { heldOption, option: { id: 'free', label: 'Free', amount: 0 } }
        : undefined,
      notifyUrl: '',
    });
    const captured = await step('Capture', 'capture', token, {
      kind: 'capture',
      target: authorization,
      amount,
      currency,
      final: true,
    });
    await step('Refund', 'refund', token, { kind: 'refund', target: captured, amount, currency });
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
  } finally {
    landing.close();
  }
}
