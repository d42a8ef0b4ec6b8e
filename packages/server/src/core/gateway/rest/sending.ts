import { setTimeout as pause } from 'node:timers/promises';
import type { Attempt, Call, Inquiry, StoredCall } from '../calls.js';
import { cleanText } from '../descriptive-text.js';
import type { Answer, Readings, ReportedResult } from '../evidence.js';
import type { LogFields } from '../gateway.js';
import type { ApiRequest, RestApi } from './api.js';
import type { HttpAnswer } from './connection.js';
import { holdsAmount, moneyOf, patchFor } from './orders.js';
import {
  isAuthError,
  isInconclusive,
  isTransient,
  isSuccess,
  mayBeDueToEarlierAttempt,
  problemOf,
  refusalOf,
} from './problems.js';
import {
  orderPath,
  orderSchema,
  resourceIn,
  transactionPath,
  transactionSchema,
} from './resources.js';
import { evidenceInOrder, invoiceIdOf, kindOf, search } from './search.js';
import { evidenceIn } from './transactions.js';

/** Few and quick, because a buyer is waiting. The sweep retries through a long outage. */
const ATTEMPTS = 3;
const PAUSE_MS = 200;

const NOTE_LIMIT = 255;

const UNKNOWN: ReportedResult = { outcome: 'unknown' };

type RestCall = Extract<Call, { kind: 'pay' | 'capture' | 'refund' | 'void' | 'reauthorize' }>;

type PayCall = Extract<Call, { kind: 'pay' }>;

export function isRestCall(call: StoredCall): call is RestCall {
  return 'kind' in call && ['pay', 'capture', 'refund', 'void', 'reauthorize'].includes(call.kind);
}

function requestOf(call: RestCall, inquiry: Inquiry): Pick<ApiRequest, 'path' | 'body'> {
  if (call.kind === 'pay') {
    const step = call.purchase.intent === 'sale' ? 'capture' : 'authorize';
    return { path: `${orderPath(call.token)}/${step}`, body: {} };
  }
  const on = call.kind === 'refund' ? 'capture' : 'authorization';
  const path = `${transactionPath(on, call.target.ppref ?? '')}/${call.kind}`;
  if (call.kind === 'void') return { path };
  // The amount is always named: without one, PayPal takes or gives back all that is left.
  const amount = moneyOf(call.amount, call.currency);
  if (call.kind === 'reauthorize') return { path, body: { amount } };
  const body = {
    amount,
    invoice_id: invoiceIdOf(inquiry),
    note_to_payer: cleanText(call.note ?? '', NOTE_LIMIT, false) || undefined,
    final_capture: call.kind === 'capture' ? call.final : undefined,
  };
  return { path, body };
}

function evidenceInAnswer(
  answer: HttpAnswer,
  call: RestCall,
  inquiry: Inquiry,
): Answer | undefined {
  if (call.kind === 'pay') return evidenceInOrder(resourceIn(answer, orderSchema), inquiry);
  const transaction = resourceIn(answer, transactionSchema);
  if (call.kind !== 'void') return transaction && evidenceIn(kindOf(inquiry), transaction, inquiry);
  const isVoided =
    answer.status === 204 ||
    transaction?.status === 'VOIDED' ||
    problemOf(answer).issues.includes('PREVIOUSLY_VOIDED');
  return isVoided ? { reported: { outcome: 'done' } } : undefined;
}

const either = (answer: Answer): Readings => ({ ifOnlyAttempt: answer, ifRepeated: answer });

function messageOf(answer: HttpAnswer): Pick<Answer, 'gatewayMessage' | 'correlationId'> {
  const { message, debugId: correlationId } = problemOf(answer);
  return { gatewayMessage: { message }, correlationId };
}

const silenceAfter = (answer: HttpAnswer): Answer => ({
  ...messageOf(answer),
  reported: UNKNOWN,
  isSilent: true,
});

/**
 * Makes the order hold what the buyer confirmed. Returns nothing if the capture may follow. A patch
 * moves no money, so any refusal of it fails the payment, unless a capture may have gone out before.
 */
async function patchOrder(
  api: RestApi,
  call: PayCall,
  { inquiry, wasSentBefore }: Attempt,
  logFields: LogFields,
): Promise<Readings | undefined> {
  const body = patchFor(call);
  if (!body) return undefined;
  const path = orderPath(call.token);
  const answer = await api.call({ name: 'patch', method: 'PATCH', path, body }, logFields);
  if (answer.status === 204) return undefined;
  const silence = silenceAfter(answer);
  if (isSuccess(answer) || isTransient(answer)) return either(silence);
  const failure = refusalOf(answer) ?? 'gateway_refused';
  const refusal: Answer = { ...messageOf(answer), reported: { outcome: 'refused', failure } };
  if (!wasSentBefore && !isInconclusive(answer))
    return { ifOnlyAttempt: refusal, ifRepeated: silence };

  const order = resourceIn(await api.read('order', path, logFields), orderSchema);
  const payment = evidenceInOrder(order, inquiry);
  if (payment || !order || isInconclusive(answer)) return either(payment ?? silence);
  // An order with another total was never patched, so no capture was sent. With the right total, one
  // may still be running, and only a repeat under its request id can tell.
  return holdsAmount(order, call.purchase) ? undefined : either(refusal);
}

/**
 * Sends a stored call. Wherever an earlier attempt may have run, it first reads what PayPal holds,
 * and sends again, under the same request id, unless it finds the call there.
 */
export async function sendRestCall(
  api: RestApi,
  call: RestCall,
  attempt: Attempt,
  logFields: LogFields,
): Promise<Readings> {
  const { inquiry, requestId } = attempt;
  // Only the order names the payer, so a payment is looked up there even once its id is known.
  const lookup = call.kind === 'pay' ? { ...inquiry, ppref: undefined } : inquiry;
  let silence: Answer = {
    reported: UNKNOWN,
    isSilent: true,
    gatewayMessage: { message: 'PayPal could not be asked what became of this' },
  };
  let mayHaveRun = attempt.wasSentBefore;
  let isPatched = false;
  for (let retry = 0; retry < ATTEMPTS; retry += 1) {
    if (retry > 0) await pause(PAUSE_MS * retry);
    const earlier = mayHaveRun ? await search(api, lookup, logFields) : 'absent';
    if (typeof earlier === 'object') return either(earlier);
    // An order that has vanished was probably never paid, but a wrong login looks the same.
    if (earlier === 'gone' && call.kind === 'pay')
      return either({
        reported: UNKNOWN,
        repeat: 'not_replayed',
        gatewayMessage: { message: 'PayPal no longer shows the order' },
      });

    if (call.kind === 'pay' && !isPatched) {
      const setback = await patchOrder(api, call, attempt, logFields);
      if (setback && !setback.ifOnlyAttempt.isSilent) return setback;
      if (setback) {
        silence = setback.ifOnlyAttempt;
        continue;
      }
      isPatched = true;
    }

    const answer = await api.call(
      { name: inquiry.type, method: 'POST', requestId, ...requestOf(call, inquiry) },
      logFields,
    );
    const evidence = evidenceInAnswer(answer, call, inquiry);
    if (evidence) return either(evidence);
    const message = messageOf(answer);
    silence = silenceAfter(answer);
    const failure = refusalOf(answer);
    if (failure) {
      const refusal: Answer = {
        ...message,
        reported: {
          outcome: 'refused',
          failure: failure === 'expired' && call.kind !== 'pay' ? 'gateway_refused' : failure,
        },
      };
      if (!mayHaveRun) {
        // The payment may have been refunded, disputed or voided at PayPal, with no webhook to say so.
        const hasChangedSince = call.kind !== 'pay' && answer.status === 422;
        return { ifOnlyAttempt: { ...refusal, hasChangedSince }, ifRepeated: silence };
      }
      if (isAuthError(answer)) break;
      // Whether PayPal replays a refusal is not known, so the first attempt's success may have caused this one.
      const found = await search(api, lookup, logFields);
      if (typeof found === 'object') return either(found);
      if (found === 'absent' && !mayBeDueToEarlierAttempt(answer)) return either(refusal);
      if (found !== 'unanswered')
        return either({ ...message, reported: UNKNOWN, repeat: 'not_replayed' });
    }
    // PayPal does not run a rate-limited request.
    mayHaveRun ||= answer.status !== 429;
  }
  return either(silence);
}
