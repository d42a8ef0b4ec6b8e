import { setTimeout as pause } from 'node:timers/promises';
import type { Attempt, Call, Inquiry, StoredCall } from '../calls.js';
import { cleanText } from '../descriptive-text.js';
import type { Answer, Readings, ReportedResult } from '../evidence.js';
import type { LogFields } from '../gateway.js';
import type { ApiRequest, RestApi } from './api.js';
import type { HttpAnswer } from './connection.js';
import { moneyOf, patchFor } from './orders.js';
import { isAtTheDoor, isSuccess, mayBeSelfInflicted, problemOf, refusalOf } from './problems.js';
import {
  orderPath,
  orderSchema,
  resourceIn,
  transactionPath,
  transactionSchema,
} from './resources.js';
import { findingInOrder, invoiceIdOf, kindOf, search } from './search.js';
import { evidenceIn } from './transactions.js';

/** Few and quick, because a buyer is waiting. Riding out a long outage is the sweep's job. */
const ATTEMPTS = 3;
const PAUSE_MS = 200;

const NOTE_LIMIT = 255;

const UNKNOWN: ReportedResult = { outcome: 'unknown' };

type RestCall = Extract<Call, { kind: 'pay' | 'capture' | 'refund' | 'void' | 'reauthorize' }>;

export function isRestCall(call: StoredCall): call is RestCall {
  return 'kind' in call && ['pay', 'capture', 'refund', 'void', 'reauthorize'].includes(call.kind);
}

function requestOf(call: RestCall, question: Inquiry): Pick<ApiRequest, 'path' | 'body'> {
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
    invoice_id: invoiceIdOf(question),
    note_to_payer: cleanText(call.note ?? '', NOTE_LIMIT, false) || undefined,
    final_capture: call.kind === 'capture' ? call.final : undefined,
  };
  return { path, body };
}

/** A payment is captured only after PayPal has accepted the patch, where one is needed. */
async function post(
  api: RestApi,
  call: RestCall,
  { requestId, question }: Attempt,
  subject: LogFields,
): Promise<HttpAnswer> {
  const patch = call.kind === 'pay' && patchFor(call);
  if (patch) {
    const request = {
      name: 'patch',
      method: 'PATCH',
      path: orderPath(call.token),
      body: patch,
    } as const;
    const patched = await api.call(request, subject);
    if (patched.status !== 204)
      return isSuccess(patched) ? { status: 0, fault: 'the patch was not confirmed' } : patched;
  }
  return api.call(
    { name: question.type, method: 'POST', requestId, ...requestOf(call, question) },
    subject,
  );
}

function findingInAnswer(
  answer: HttpAnswer,
  call: RestCall,
  question: Inquiry,
): Answer | undefined {
  if (call.kind === 'pay') return findingInOrder(resourceIn(answer, orderSchema), question);
  const transaction = resourceIn(answer, transactionSchema);
  if (call.kind !== 'void')
    return transaction && evidenceIn(kindOf(question), transaction, question);
  const isVoided =
    answer.status === 204 ||
    transaction?.status === 'VOIDED' ||
    problemOf(answer).issues.includes('PREVIOUSLY_VOIDED');
  return isVoided ? { reported: { outcome: 'done' } } : undefined;
}

const either = (answer: Answer): Readings => ({ ifOnlySending: answer, ifRepeated: answer });

/**
 * Sends a stored call. Wherever an earlier sending may have run, it first reads what PayPal holds,
 * and sends again, under the same request id, unless it finds the call there.
 */
export async function sendRestCall(
  api: RestApi,
  call: RestCall,
  sending: Attempt,
  subject: LogFields,
): Promise<Readings> {
  const { question } = sending;
  let silence: Answer = {
    reported: UNKNOWN,
    isSilent: true,
    words: { message: 'PayPal could not be asked what became of this' },
  };
  let mayHaveRun = sending.wasSentBefore;
  for (let attempt = 0; attempt < ATTEMPTS; attempt += 1) {
    if (attempt > 0) await pause(PAUSE_MS * attempt);
    const earlier = mayHaveRun ? await search(api, question, subject) : 'absent';
    if (typeof earlier === 'object') return either(earlier);
    // An order that has vanished was probably never paid, but a wrong login looks the same.
    if (earlier === 'gone' && call.kind === 'pay')
      return either({
        reported: UNKNOWN,
        repeat: 'not_replayed',
        words: { message: 'PayPal no longer shows the order' },
      });

    const answer = await post(api, call, sending, subject);
    const finding = findingInAnswer(answer, call, question);
    if (finding) return either(finding);
    const { message, debugId: correlationId } = problemOf(answer);
    const heard = { words: { message }, correlationId };
    silence = { ...heard, reported: UNKNOWN, isSilent: true };
    const failure = refusalOf(answer);
    if (failure) {
      const refusal: Answer = {
        ...heard,
        reported: {
          outcome: 'refused',
          failure: failure === 'expired' && call.kind !== 'pay' ? 'gateway_refused' : failure,
        },
      };
      if (!mayHaveRun) {
        // The payment may have been refunded, disputed or voided at PayPal, with no webhook to say so.
        const hasChangedSince = call.kind !== 'pay' && answer.status === 422;
        return { ifOnlySending: { ...refusal, hasChangedSince }, ifRepeated: silence };
      }
      if (isAtTheDoor(answer)) break;
      // Whether PayPal replays a refusal is not known, so this one may be the first sending's doing.
      const found = await search(api, question, subject);
      if (typeof found === 'object') return either(found);
      if (found === 'absent' && !mayBeSelfInflicted(answer)) return either(refusal);
      if (found !== 'unanswered')
        return either({ ...heard, reported: UNKNOWN, repeat: 'not_replayed' });
    }
    // A request that met the rate limit was not looked at.
    mayHaveRun ||= answer.status !== 429;
  }
  return either(silence);
}
