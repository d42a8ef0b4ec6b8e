import type { Exchange, ExchangeLog } from '../traffic/exchanges.js';
import { delay, hold, JUNK, type Fault, type Faults } from '../traffic/faults.js';
import type { RestAccount } from './account.js';
import type { Input, Result } from './calls/call.js';
import type { Operation } from './calls/operations.js';
import { orProblem, Problem, problem, refusal } from './problem.js';
import { summarizeAnswer, summarizeRequest } from './summaries.js';

export interface Arrival extends Input {
  operation: Operation;
  method: string;
  path: string;
  /** Whether `Prefer` asks for the whole resource. */
  wantsAll: boolean;
  /** Why the body cannot be read, if it cannot. */
  unreadable?: Problem;
}

type Reply = 'drop' | { status: number; body?: unknown; headers?: Record<string, string> };

interface Answer {
  status: number;
  body?: unknown;
  duplicate?: boolean;
}

/** Takes a request through its fault, its token, the check of its request id and its call. */
export class RestGateway {
  /** What came of each request id. A refusal is kept like a success. */
  readonly #kept = new Map<string, { result: Result | Problem; until: number }>();
  /** The requests that a fault has slowed, and that count as running. */
  readonly #running = new Set<Arrival>();

  constructor(
    private readonly account: RestAccount,
    private readonly faults: Faults,
    private readonly exchanges: ExchangeLog,
  ) {}

  async receive(arrival: Arrival): Promise<Reply> {
    const exchange = this.#log(arrival);
    const fault = exchange.fault ?? {};
    const { httpStatus, json, headers } = fault;
    const isReplaced = httpStatus !== undefined || json !== undefined;
    const replacement = { status: httpStatus ?? 200, body: json, headers };

    await hold(fault, 'before');
    const arrives = fault.drop !== 'before' && (!isReplaced || fault.run);
    const refused = arrives ? orProblem(() => this.#admit(arrival, fault)) : undefined;
    if (fault.delayMs || fault.hold?.at === 'during') {
      if (arrives && !refused) this.#running.add(arrival);
      await delay(fault);
      await hold(fault, 'during');
      this.#running.delete(arrival);
    }
    if (!arrives) return fault.drop === 'before' ? 'drop' : replacement;

    const {
      status,
      body,
      duplicate = false,
    }: Answer = refused instanceof Problem ? refused : this.#answerOnce(arrival, fault);
    // Through JSON, which leaves out what is undefined and shares nothing with the account.
    const answer: unknown = body && JSON.parse(JSON.stringify(body));
    const isToken = arrival.operation.call === 'token' && status === 200;
    const listed = isToken ? { ...(answer as object), access_token: '***' } : answer;
    Object.assign(exchange, {
      status,
      duplicate,
      answer: listed,
      response: summarizeAnswer(answer),
    });

    await hold(fault, 'after');
    if (fault.drop === 'after') return 'drop';
    if (isReplaced) return replacement;
    if (fault.garble) return { status: 200, body: JUNK, headers };
    if (!fault.edit) return { status, body: answer, headers };
    const copy = structuredClone(answer);
    const edited = fault.edit(copy);
    return { status, body: typeof edited === 'object' ? edited : copy, headers };
  }

  #log(arrival: Arrival): Exchange {
    const { operation, method, path, body, requestId = '' } = arrival;
    const request = summarizeRequest(this.account, arrival);
    const fault = this.faults.take(operation.call, request);
    const exchange: Exchange = {
      gateway: 'rest',
      call: operation.call,
      method,
      path,
      requestId,
      request,
      body,
      response: undefined,
      duplicate: false,
      ...(fault && { fault }),
    };
    this.exchanges.add(exchange);
    return exchange;
  }

  /** The refusals that come before the call, and take no request id. */
  #admit(arrival: Arrival, fault: Fault): void {
    const { operation, requestId, id } = arrival;
    if (operation.call !== 'token') this.account.tokens.check(arrival.authorization);
    if (arrival.unreadable) throw arrival.unreadable;
    if (!operation.requestIds) return;
    const { longest } = operation.requestIds;
    if (requestId === '' || (requestId?.length ?? 0) > longest)
      throw problem(
        400,
        'INVALID_STRING_LENGTH',
        `PayPal-Request-Id takes 1 to ${longest} characters.`,
      );
    const key = this.#keyOf(arrival);
    if (fault.skipDuplicateCheck || this.#first(key)) return;
    const running = [...this.#running];
    if (key && running.some((other) => this.#keyOf(other) === key))
      throw problem(
        409,
        'PREVIOUS_REQUEST_IN_PROGRESS',
        'The first request with this id is still running.',
      );
    if (
      operation.call === 'do' &&
      running.some((other) => other.operation === operation && other.id === id)
    ) {
      const step = operation.path.endsWith('capture') ? 'COMPLETION' : 'AUTHORIZATION';
      throw refusal(`ORDER_${step}_IN_PROGRESS`, 'Another request is completing this order.');
    }
  }

  #keyOf({ operation, requestId }: Arrival): string | undefined {
    const counts = requestId && operation.requestIds && this.account.behaviour.capabilities.replay;
    return counts ? `${operation.path} ${requestId}` : undefined;
  }

  #first(key: string | undefined): Result | Problem | undefined {
    const kept = key ? this.#kept.get(key) : undefined;
    return kept && this.account.ledger.now() < kept.until ? kept.result : undefined;
  }

  /** Nothing is awaited between the check and the store, so one request id never runs twice. */
  #answerOnce(arrival: Arrival, { outcome, skipDuplicateCheck }: Fault): Answer {
    const { run, requestIds } = arrival.operation;
    const key = this.#keyOf(arrival);
    const first = this.#first(key);
    if (first && !skipDuplicateCheck) return { ...render(first, arrival, true), duplicate: true };

    const result = orProblem(() => run(this.account, { ...arrival, outcome }));
    const ran = !(result instanceof Problem) || result.status === 422;
    if (key && requestIds && ran && !first)
      this.#kept.set(key, { result, until: this.account.ledger.now() + requestIds.keptMs });
    return render(result, arrival, false);
  }
}

function render(result: Result | Problem, arrival: Arrival, isReplay: boolean): Answer {
  if (result instanceof Problem) return { status: result.status, body: result.body };
  const status = (isReplay ? result.replayStatus : undefined) ?? result.status;
  const body = result.view?.(isReplay ? arrival.body : undefined);
  if (arrival.wantsAll || !arrival.operation.requestIds) return { status, body };
  if (arrival.operation.call === 'void') return { status: 204 };
  const minimal = Object.entries(body ?? {}).filter(([name]) =>
    ['id', 'status', 'links'].includes(name),
  );
  return { status, body: Object.fromEntries(minimal) };
}
