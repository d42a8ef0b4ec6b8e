import { charge, updateAgreement } from '../agreements.js';
import { checkCapabilities } from '../capabilities.js';
import { createAgreement, doCheckout, getCheckout, setCheckout } from '../express-checkout.js';
import * as rules from '../field-rules.js';
import { authorize, capture, credit, reauthorize, voidHold } from '../follow-ups.js';
import { newCorrelationId, newPnref } from '../ids.js';
import { inquire } from '../inquiry.js';
import { profileCall } from '../profile-calls.js';
import { orRefusal, ProcessorRefusal, Refusal } from '../refusal.js';
function followUp(type, fields, run) {
    return {
        matches: ({ TRXTYPE, ACTION }) => TRXTYPE === type && !ACTION,
        fields,
        isTransaction: true,
        run,
    };
}
/** The first that matches is the call. */
const CALLS = {
    profile: {
        matches: ({ TRXTYPE }) => TRXTYPE === 'R',
        fields: rules.PROFILE_FIELDS,
        run: profileCall,
    },
    set: { matches: ({ ACTION }) => ACTION === 'S', fields: rules.SET_FIELDS, run: setCheckout },
    get: { matches: ({ ACTION }) => ACTION === 'G', fields: rules.GET_FIELDS, run: getCheckout },
    charge: {
        matches: ({ ACTION, BAID, ORIGID }) => ACTION === 'D' && Boolean(BAID ?? ORIGID),
        fields: rules.CHARGE_FIELDS,
        isTransaction: true,
        run: charge,
    },
    do: {
        matches: ({ ACTION }) => ACTION === 'D',
        fields: rules.DO_FIELDS,
        isTransaction: true,
        run: doCheckout,
    },
    agreement: {
        matches: ({ ACTION }) => ACTION === 'X',
        fields: rules.GET_FIELDS,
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
        fields: rules.INQUIRY_FIELDS,
        run: inquire,
    },
    reauthorize: {
        matches: ({ TRXTYPE, DOREAUTHORIZATION }) => TRXTYPE === 'A' && Boolean(DOREAUTHORIZATION),
        fields: rules.REAUTHORIZE_FIELDS,
        isTransaction: true,
        run: reauthorize,
    },
    authorize: followUp('A', rules.AUTHORIZE_FIELDS, authorize),
    capture: followUp('D', rules.CAPTURE_FIELDS, capture),
    void: followUp('V', rules.VOID_FIELDS, voidHold),
    refund: followUp('C', rules.CREDIT_FIELDS, credit),
};
export const CALL_NAMES = Object.keys(CALLS);
export function identifyCall(request) {
    return CALL_NAMES.find((name) => CALLS[name].matches(request)) ?? 'unknown';
}
export function isTransaction(request) {
    const calls = Object.values(CALLS);
    return calls.find((call) => call.matches(request))?.isTransaction ?? false;
}
export function runCall(account, request, context) {
    const result = orRefusal(() => {
        if (request.TENDER !== 'P')
            throw new Refusal('tender', 'TENDER must be P');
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
    const answer = refused
        ? { ...result.answer }
        : { RESULT: '0', RESPMSG: 'Approved', ...result };
    const reachedProcessor = !refused || result instanceof ProcessorRefusal;
    if (reachedProcessor && isTransaction(request)) {
        if (refused)
            answer.PNREF = newPnref();
        account.attempts.record(request, answer, account.ledger.find(answer.PPREF ?? ''));
    }
    return { ...answer, CORRELATIONID: newCorrelationId() };
}
