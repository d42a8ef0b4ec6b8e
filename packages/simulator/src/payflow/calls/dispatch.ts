import type { Fields } from '../../fields.js';
import { newCorrelationId, newPnref } from '../../paypal/ids.js';
import { CALL_NAMES, type PayflowCallName } from '../../traffic/call-names.js';
import type { Account, CallContext } from '../account.js';
import { checkCapabilities } from '../capabilities.js';
import * as rules from '../field-rules.js';
import { orRefusal, ProcessorRefusal, Refusal } from '../refusal.js';
import type { FieldRules } from '../value-rules.js';
import { authorize, capture, credit, reauthorize, voidHold } from './after-sale.js';
import { charge, updateAgreement } from './billing-agreements.js';
import { createAgreement, doCheckout, getCheckout, setCheckout } from './express-checkout.js';
import { inquire } from './inquiry.js';
import { profileCall } from './recurring-profiles.js';

interface Call {
  matches(request: Fields): boolean;
  fields: FieldRules;
  /** Whether it tries to move money, so that an inquiry can find it. */
  isTransaction?: boolean;
  /** Synchronous, so that no repeat of a request can slip in while it runs. */
  run(account: Account, request: Fields, context: CallContext): Fields;
}

function afterSale(type: string, fields: FieldRules, run: Call['run']): Call {
  return {
    matches: ({ TRXTYPE, ACTION }) => TRXTYPE === type && !ACTION,
    fields,
    isTransaction: true,
    run,
  };
}

function renews({ TRXTYPE, DOREAUTHORIZATION = '0' }: Fields): boolean {
  return TRXTYPE === 'A' && DOREAUTHORIZATION !== '0';
}

/** The first in `CALL_NAMES` that matches is the call. */
const CALLS: Record<Exclude<PayflowCallName, 'unknown'>, Call> = {
  profile: {
    matches: ({ TRXTYPE }) => TRXTYPE === 'R',
    fields: rules.PROFILE_FIELDS,
    run: profileCall,
  },
  set: { matches: ({ ACTION }) => ACTION === 'S', fields: rules.SET_FIELDS, run: setCheckout },
  get: { matches: ({ ACTION }) => ACTION === 'G', fields: rules.GET_FIELDS, run: getCheckout },
  charge: {
    matches: (request) =>
      request.ACTION === 'D' && Boolean(request.BAID ?? request.ORIGID) && !renews(request),
    fields: rules.CHARGE_FIELDS,
    isTransaction: true,
    run: charge,
  },
  do: {
    matches: (request) => request.ACTION === 'D' && !renews(request),
    fields: rules.DO_FIELDS,
    isTransaction: true,
    run: doCheckout,
  },
  agreement: {
    matches: ({ ACTION }) => ACTION === 'X',
    fields: rules.AGREEMENT_FIELDS,
    isTransaction: true,
    run: createAgreement,
  },
  'update-agreement': {
    matches: ({ ACTION }) => ACTION === 'U',
    fields: rules.UPDATE_FIELDS,
    run: updateAgreement,
  },
  inquiry: {
    matches: ({ TRXTYPE }) => TRXTYPE === 'I',
    fields: rules.FOLLOW_UP_FIELDS,
    run: inquire,
  },
  reauthorize: {
    matches: (request) => renews(request) && (request.ACTION ?? 'D') === 'D',
    fields: rules.REAUTHORIZE_FIELDS,
    isTransaction: true,
    run: reauthorize,
  },
  authorize: afterSale('A', rules.FOLLOW_UP_FIELDS, authorize),
  capture: afterSale('D', rules.CAPTURE_FIELDS, capture),
  void: afterSale('V', rules.VOID_FIELDS, voidHold),
  refund: afterSale('C', rules.CREDIT_FIELDS, credit),
};

export function identifyCall(request: Fields): PayflowCallName {
  return CALL_NAMES.find((name) => CALLS[name].matches(request)) ?? 'unknown';
}

export function isTransaction(request: Fields): boolean {
  const name = identifyCall(request);
  return name !== 'unknown' && (CALLS[name].isTransaction ?? false);
}

/** A call on an earlier transaction or a profile inherits its tender, so TENDER may be absent or C. */
function checkTender({ TENDER, TRXTYPE, ACTION, ORIGID }: Fields): void {
  const inherits = TRXTYPE === 'R' ? ACTION !== 'A' || ORIGID !== undefined : !ACTION;
  if (TENDER === 'P' || (inherits && (TENDER === undefined || TENDER === 'C'))) return;
  throw new Refusal('tender', 'TENDER must be P');
}

export function runCall(account: Account, request: Fields, context: CallContext): Fields {
  const result = orRefusal(() => {
    checkTender(request);
    const name = identifyCall(request);
    if (name === 'unknown') {
      throw new Refusal('transactionType', `the simulator takes only ${CALL_NAMES.join(', ')}`);
    }
    const call = CALLS[name];
    rules.checkFields(request, call.fields);
    checkCapabilities(request, account.behaviour.capabilities);
    return call.run(account, request, context);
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
