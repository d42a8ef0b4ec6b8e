import { z } from 'zod';
import type { FailureCode } from '../failures.js';
import type { FailedReply } from '../gateway.js';
import type { HttpAnswer } from './connection.js';

const errorSchema = z.object({
  name: z.string(),
  message: z.string().optional(),
  debug_id: z.string().optional(),
  details: z
    .array(
      z.object({
        issue: z.string(),
        description: z.string().optional(),
        field: z.string().optional(),
      }),
    )
    .catch([]),
});

/** The documented issues that leave a call's outcome unknown, each with the reason. */
export const INCONCLUSIVE_ISSUES = new Map([
  ['ORDER_ALREADY_CAPTURED', 'the order has a payment, which may be ours and may have failed'],
  ['ORDER_ALREADY_AUTHORIZED', 'the order has a payment, which may be ours and may have failed'],
  ['ORDER_ALREADY_COMPLETED', 'the order has a payment, which may be ours and may have failed'],
  ['ORDER_COMPLETED_OR_VOIDED', 'the order may have a payment'],
  ['MAX_AUTHORIZATION_COUNT_EXCEEDED', 'the order has an authorization, which may be ours'],
  ['ORDER_COMPLETION_IN_PROGRESS', 'PayPal is capturing the order by itself'],
  ['AUTO_CAPTURE_ENABLED', 'PayPal is capturing the order by itself'],
  ['ORDER_AUTHORIZATION_IN_PROGRESS', 'PayPal is authorizing the order by itself'],
  ['PREVIOUS_REQUEST_IN_PROGRESS', 'an earlier attempt may still succeed'],
  ['PREVIOUSLY_VOIDED', 'a void that meets this has its result already'],
]);

/** The issues that prove that a call did nothing. The first match counts. Any other is unknown. */
const REFUSALS: [issues: RegExp, failure: FailureCode][] = [
  [/^(INSTRUMENT_DECLINED|REDIRECT_PAYER_FOR_ALTERNATE_FUNDING)$/, 'funding_failed'],
  [/^(PAYER_ACTION_REQUIRED|ORDER_NOT_APPROVED)$/, 'not_approved'],
  [/^DUPLICATE_(INVOICE_ID|TRANSACTION)$/, 'duplicate_invoice'],
  [/^ORDER_EXPIRED$/, 'expired'],
  [/SHIPPING_ADDRESS|^(POSTAL_CODE|CITY)_REQUIRED$|^INVALID_COUNTRY_CODE$/, 'invalid_address'],
  [
    /^(TRANSACTION_REFUSED|PAYMENT_DENIED|PAYER_CANNOT_PAY|COMPLIANCE_VIOLATION)$|^PAYER_ACCOUNT_|_EXCEEDED$/,
    'declined',
  ],
  [
    /^(TRANSACTION_BLOCKED_BY_PAYEE|DECLINED_DUE_TO_RELATED_TXN|CONTINGENCY_NOT_SUCCESSFUL)$/,
    'declined',
  ],
  [/_NOT_(ALLOWED|ENABLED)$|^NOT_PATCHABLE$/, 'gateway_refused'],
  // After the sale.
  [
    /^AUTHORIZATION_(EXPIRED|VOIDED|DENIED|ALREADY_CAPTURED)$|^REAUTHORIZATION_|^TOO_MANY_REAUTH|^CANNOT_BE_/,
    'declined',
  ],
  [
    /^(PREVIOUSLY_CAPTURED|CAPTURE_FULLY_REFUNDED|PENDING_CAPTURE|TRANSACTION_DISPUTED)$|^REFUND_/,
    'declined',
  ],
  [/^PAYEE_|^NOT_ENABLED_|_MISMATCH$|_REQUIRED$|^DECIMAL|_NOT_SUPPORTED$/, 'gateway_refused'],
  // The request is wrong, or names something that PayPal cannot use.
  [
    /^(INVALID|MISSING|MISMATCHED|INCOMPATIBLE|INELIGIBLE|UNSUPPORTED|REQUIRED|NOT_ELIGIBLE)_|_NOT_FOUND$|_NOT_SUPPORTED_(FOR|BY)_/,
    'gateway_refused',
  ],
  [
    /^(VALIDATION_ERROR|ACTION_DOES_NOT_MATCH_INTENT|AMOUNT_CANNOT_BE_SPECIFIED|ORDER_CANNOT_BE_SAVED)$/,
    'gateway_refused',
  ],
  // Cards, bank debits, saved payment sources and platform fees, none of which we send.
  [
    /^(MERCHANT_INITIATED_WITH|PREVIOUS_TRANSACTION_REFERENCE|PLATFORM_FEE)_|^(PAYPAL_TRANSACTION_ID|PNREF|REFERENCED_CARD|TOKEN)_EXPIRED$/,
    'gateway_refused',
  ],
  [
    /^(AGREEMENT_ALREADY_CANCELLED|SETUP_ERROR_FOR_BANK|ONLY_ONE_BANK_SOURCE_ALLOWED)$/,
    'gateway_refused',
  ],
];

/** A bad request, method, `Accept` or `Content-Type`. PayPal runs no such request, whatever the issue. */
const MALFORMED = [400, 405, 406, 415];

/** Refusals that a repeat can get because its own first attempt succeeded. */
const DUE_TO_EARLIER_ATTEMPT =
  /^(DUPLICATE_(INVOICE_ID|TRANSACTION)|CAPTURE_FULLY_REFUNDED|AUTHORIZATION_ALREADY_CAPTURED)$|^(AUTHORIZATION|REFUND|MAX_CAPTURE|MAX_NUMBER_OF_REFUNDS)_\w*EXCEEDED$|REAUTHORIZATION/;

export const mayBeDueToEarlierAttempt = (answer: HttpAnswer): boolean =>
  problemOf(answer).issues.some((issue) => DUE_TO_EARLIER_ATTEMPT.test(issue));

interface Problem {
  /** PayPal's name for the kind of error. Missing unless the body has the shape of one. */
  name?: string;
  issues: string[];
  debugId?: string;
  /** For the merchant. */
  message: string;
}

export function problemOf({ status, body, fault }: HttpAnswer): Problem {
  const error = status >= 400 ? errorSchema.safeParse(body).data : undefined;
  if (!error)
    return { issues: [], message: fault ?? `PayPal's answer (HTTP ${status}) settles nothing` };
  const [first] = error.details;
  const parts = [first?.issue ?? error.name, first?.field, first?.description ?? error.message];
  return {
    name: error.name,
    issues: error.details.map(({ issue }) => issue),
    debugId: error.debug_id,
    message: parts.filter(Boolean).join(': ').slice(0, 500),
  };
}

export const isSuccess = ({ status }: HttpAnswer): boolean => status >= 200 && status < 300;

/** Whether a retry may succeed. The request may also have run, or still be running. */
export function isTransient(answer: HttpAnswer): boolean {
  const { status, body } = answer;
  if (isSuccess(answer)) return status !== 204 && body === undefined;
  return status < 400 || status >= 500 || [408, 409, 429].includes(status);
}

/** PayPal checks the login before the request id, so this says nothing of an earlier attempt. */
export const isAuthError = ({ status }: HttpAnswer): boolean => status === 401 || status === 403;

/** Returns the failure, if the answer proves that this attempt did nothing. */
export function refusalOf(answer: HttpAnswer): FailureCode | undefined {
  const { status } = answer;
  if (isAuthError(answer)) return status === 401 ? 'gateway_credentials' : 'gateway_refused';
  const { name, issues } = problemOf(answer);
  if (!name || isInconclusive(answer)) return undefined;
  if (status === 404) return 'expired';
  // An error with no details has its issue as its name.
  const codes = issues.length > 0 ? issues : [name];
  const known = REFUSALS.find(([pattern]) => codes.some((code) => pattern.test(code)))?.[1];
  if (MALFORMED.includes(status)) return known ?? 'gateway_refused';
  return status === 422 ? known : undefined;
}

export const isInconclusive = (answer: HttpAnswer): boolean =>
  problemOf(answer).issues.some((issue) => INCONCLUSIVE_ISSUES.has(issue));

/** Why a request that moves no money did not get what it asked for. */
export function failedReplyOf(answer: HttpAnswer): FailedReply {
  const { message } = problemOf(answer);
  const failure = refusalOf(answer) ?? (answer.status === 422 ? 'gateway_refused' : undefined);
  return failure
    ? { outcome: 'refused', failure, message }
    : {
        outcome: 'unanswered',
        failure: 'gateway_unavailable',
        message,
        isHeldBack: answer.status === 429,
      };
}
