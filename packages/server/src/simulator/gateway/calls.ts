import { doCheckout, getCheckout, setCheckout, type Account } from '../express-checkout.js';
import { checkFields, DO_FIELDS, GET_FIELDS, SET_FIELDS, type FieldRules } from '../field-rules.js';
import { newCorrelationId } from '../ids.js';
import type { Fields } from '../nvp.js';
import { orRefusal, Refusal } from '../refusal.js';

interface Call {
  matches(request: Fields): boolean;
  fields: FieldRules;
  /** Synchronous, so that no repeat of a request can slip in while it runs. */
  run(account: Account, request: Fields, requestId: string): Fields;
}

const CALLS = {
  set: { matches: ({ ACTION }) => ACTION === 'S', fields: SET_FIELDS, run: setCheckout },
  get: { matches: ({ ACTION }) => ACTION === 'G', fields: GET_FIELDS, run: getCheckout },
  do: { matches: ({ ACTION }) => ACTION === 'D', fields: DO_FIELDS, run: doCheckout },
} satisfies Record<string, Call>;

export const CALL_NAMES = Object.keys(CALLS) as (keyof typeof CALLS)[];

export type CallName = keyof typeof CALLS | 'unknown';

export function identifyCall(request: Fields): CallName {
  return CALL_NAMES.find((name) => CALLS[name].matches(request)) ?? 'unknown';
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
  if (result instanceof Refusal) return { ...result.answer, CORRELATIONID: newCorrelationId() };
  return { RESULT: '0', RESPMSG: 'Approved', ...result, CORRELATIONID: newCorrelationId() };
}
