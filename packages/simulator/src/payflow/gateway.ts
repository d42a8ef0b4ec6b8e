import type { Fields } from '../fields.js';
import { type ExchangeLog, maskCredentials, type Exchange } from '../traffic/exchanges.js';
import { delay, hold, JUNK, type Fault, type Faults } from '../traffic/faults.js';
import type { Account } from './account.js';
import type { Admission } from './admission.js';
import { identifyCall, isTransaction, runCall } from './calls/dispatch.js';
import { writeAnswer } from './nvp.js';

type Reply = { kind: 'drop' } | { kind: 'status'; status: number } | { kind: 'body'; body: Buffer };

/** Takes a request through its fault, the duplicate check and its call. */
export class Gateway {
  readonly #answersByRequestId = new Map<string, Fields>();

  constructor(
    private readonly account: Account,
    private readonly faults: Faults,
    private readonly exchanges: ExchangeLog,
  ) {}

  async receive(admission: Admission): Promise<Reply> {
    const call = identifyCall(admission.request);
    const request = maskCredentials(admission.request);
    const struck = this.faults.take(call, request);
    const exchange: Exchange = {
      call,
      requestId: admission.requestId,
      request,
      response: undefined,
      duplicate: false,
      ...(struck && { fault: struck }),
    };
    this.exchanges.add(exchange);
    const fault = struck ?? {};

    await delay(fault);
    await hold(fault, 'before');
    await hold(fault, 'during');
    if (fault.drop === 'before') return { kind: 'drop' };
    if (fault.httpStatus && !fault.run) return { kind: 'status', status: fault.httpStatus };

    const response = admission.refusal?.answer ?? this.#answerOnce(admission, fault);
    exchange.response = response;
    exchange.duplicate = response.DUPLICATE === '1';

    await hold(fault, 'after');
    if (fault.drop === 'after') return { kind: 'drop' };
    if (fault.httpStatus) return { kind: 'status', status: fault.httpStatus };
    if (fault.garble) return { kind: 'body', body: JUNK };
    return { kind: 'body', body: writeAnswer(response, fault.latin1 ? 'latin1' : 'utf8') };
  }

  /** Nothing is awaited between the check and the store, so one request id never runs twice. */
  #answerOnce({ request, requestId }: Admission, fault: Fault): Fields {
    const { replay } = this.account.behaviour.capabilities;
    const first = replay ? this.#answersByRequestId.get(requestId) : undefined;
    // The new body is ignored, and a failure is replayed like a success.
    if (first && !fault.skipDuplicateCheck) return { ...first, ...fault.fields, DUPLICATE: '1' };

    const runs = !fault.answer || fault.run;
    const real = runs
      ? runCall(this.account, request, { requestId, outcome: fault.outcome })
      : undefined;
    const answer = { ...(fault.answer ?? real), ...fault.fields };
    const { attempts } = this.account;
    if (!real && isTransaction(request)) attempts.record(request, answer);
    if (real?.PNREF && answer.PNREF) attempts.alias(answer.PNREF, real.PNREF);
    if (!first) this.#answersByRequestId.set(requestId, answer);
    return fault.skipDuplicateCheck ? { ...answer, DUPLICATE: '-1' } : answer;
  }
}
