import type { Account } from '../account.js';
import { doCheckout, getCheckout, setCheckout } from '../express-checkout.js';
import {
  checkFields,
  DO_FIELDS,
  GET_FIELDS,
  INQUIRY_FIELDS,
  SET_FIELDS,
  type FieldRules,
} from '../field-rules.js';
import { newCorrelationId, newPnref } from '../ids.js';
import { inquire } from '../inquiry.js';
import type { Fields } from '../nvp.js';
import { orRefusal, ProcessorRefusal, Refusal } from '../refusal.js';

interface Call {
  matches(request: Fields): boolean;
  fields: FieldRules;
  /** Whether it tries to move money, so that an inquiry can find it. */
  isTransaction?: boolean;
  /** Synchronous, so that no repeat of a request can slip in while it runs. */
  run(account: Account, request: Fields, requestId: string): Fields;
}

const CALLS = {
  set: { matches: ({ ACTION }) => ACTION === 'S', fields: SET_FIELDS, run: setCheckout },
  get: { matches: ({ ACTION }) => ACTION === 'G', fields: GET_FIELDS, run: getCheckout },
  do: {
    matches: ({ ACTION }) => ACTION === 'D',
    fields: DO_FIELDS,
    isTransaction: true,
    run: doCheckout,
  },
  inquiry: { matches: ({ TRXTYPE }) => TRXTYPE === 'I', fields: INQUIRY_FIELDS, run: inquire },
} satisfies Record<string, Call>;

export const CALL_NAMES = Object.keys(CALLS) as (keyof typeof CALLS)[];

export type CallName = keyof typeof CALLS | 'unknown';

export function identifyCall(request: Fields): CallName {
  return CALL_NAMES.find((name) => CALLS[name].matches(request)) ?? 'unknown';
}

export function isTransaction(request: Fields): boolean {
  const calls: Call[] = Object.values(CALLS);
  return calls.find((call) => call.matches(request))?.isTransaction ?? false;
}

export function runCall(account: Account, request: Fields, requestId: string): Fields {
  const result = orRefusal(() => {
    if (request.TENDER !== 'P') throw new Refusal('tender', 'TENDER must be P');
    const name = identifyCall(request);
    if (name === 'unknown') {
      throw new Refusal('transactionType', `the simulator takes only ${CALL_NAMES.join(', ')}`);
    }
    const call: Call = CALLS[name];
    checkFields(request, call.fields);
    return call.run(account, request, requestId);
  });
  const refused = result instanceof Refusal;
  const answer: Fields = refused
    ? { ...result.answer }
    : { RESULT: '0', RESPMSG: 'Approved', ...result };
  const reachedProcessor = !refused || result instanceof ProcessorRefusal;
  if (reachedProcessor && isTransaction(request)) {
    if (refused) answer.PNREF = newPnref();
    account.attempts.record(request, answer, account.ledger.find(answer.PPREF ?? ''));
  }
  return { ...answer, CORRELATIONID: newCorrelationId() };
}
