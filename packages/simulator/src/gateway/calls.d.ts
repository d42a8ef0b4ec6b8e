import type { Account, CallContext } from '../account.js';
import { charge, updateAgreement } from '../agreements.js';
import { createAgreement, doCheckout, getCheckout, setCheckout } from '../express-checkout.js';
import * as rules from '../field-rules.js';
import { reauthorize } from '../follow-ups.js';
import { inquire } from '../inquiry.js';
import type { Fields } from '../nvp.js';
import { profileCall } from '../profile-calls.js';
interface Call {
    matches(request: Fields): boolean;
    fields: rules.FieldRules;
    /** Whether it tries to move money, so that an inquiry can find it. */
    isTransaction?: boolean;
    /** Synchronous, so that no repeat of a request can slip in while it runs. */
    run(account: Account, request: Fields, context: CallContext): Fields;
}
/** The first that matches is the call. */
declare const CALLS: {
    profile: {
        matches: ({ TRXTYPE }: Fields) => boolean;
        fields: rules.FieldRules;
        run: typeof profileCall;
    };
    set: {
        matches: ({ ACTION }: Fields) => boolean;
        fields: rules.FieldRules;
        run: typeof setCheckout;
    };
    get: {
        matches: ({ ACTION }: Fields) => boolean;
        fields: rules.FieldRules;
        run: typeof getCheckout;
    };
    charge: {
        matches: ({ ACTION, BAID, ORIGID }: Fields) => boolean;
        fields: rules.FieldRules;
        isTransaction: true;
        run: typeof charge;
    };
    do: {
        matches: ({ ACTION }: Fields) => boolean;
        fields: rules.FieldRules;
        isTransaction: true;
        run: typeof doCheckout;
    };
    agreement: {
        matches: ({ ACTION }: Fields) => boolean;
        fields: rules.FieldRules;
        isTransaction: true;
        run: typeof createAgreement;
    };
    'update-agreement': {
        matches: ({ ACTION }: Fields) => boolean;
        fields: rules.FieldRules;
        run: typeof updateAgreement;
    };
    inquiry: {
        matches: ({ TRXTYPE }: Fields) => boolean;
        fields: rules.FieldRules;
        run: typeof inquire;
    };
    reauthorize: {
        matches: ({ TRXTYPE, DOREAUTHORIZATION }: Fields) => boolean;
        fields: rules.FieldRules;
        isTransaction: true;
        run: typeof reauthorize;
    };
    authorize: Call;
    capture: Call;
    void: Call;
    refund: Call;
};
export declare const CALL_NAMES: (keyof typeof CALLS)[];
export type CallName = keyof typeof CALLS | 'unknown';
export declare function identifyCall(request: Fields): CallName;
export declare function isTransaction(request: Fields): boolean;
export declare function runCall(account: Account, request: Fields, context: CallContext): Fields;
export {};
