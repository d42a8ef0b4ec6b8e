declare const RESULTS: {
    readonly strayAmpersand: readonly [-6, "Parameter list format error"];
    readonly lengthTag: readonly [-7, "Parameter list format error"];
    readonly login: readonly [1, "User authentication failed"];
    readonly tender: readonly [2, "Invalid tender"];
    readonly transactionType: readonly [3, "Invalid transaction type"];
    readonly amount: readonly [4, "Invalid amount"];
    readonly currency: readonly [6, "Invalid or unsupported currency code"];
    readonly field: readonly [7, "Field format error"];
    readonly stream: readonly [9, "Too many parameters or invalid stream"];
    readonly declined: readonly [12, "Declined"];
    readonly origidNotFound: readonly [19, "Original transaction ID not found"];
    readonly custrefNotFound: readonly [20, "Cannot find the customer reference number"];
    readonly notSetUp: readonly [25, "Invalid host mapping"];
    readonly profileAdd: readonly [31, "Error in adding the recurring profile"];
    readonly profileCancel: readonly [33, "Error in canceling the recurring profile"];
    readonly profileRetry: readonly [34, "Error in forcing the recurring profile"];
    readonly profileReactivate: readonly [35, "Error in reactivating the recurring profile"];
    readonly profileId: readonly [37, "Invalid recurring profile ID"];
    readonly timeoutTooSmall: readonly [101, "Time-out value too small"];
    readonly credit: readonly [105, "Credit error"];
    readonly void: readonly [108, "Void error"];
    readonly authorization: readonly [110, "Referenced auth (against order) error"];
    readonly capture: readonly [111, "Capture error"];
    readonly failedOriginal: readonly [120, "Attempt to reference a failed transaction"];
    readonly reauthorization: readonly [200, "Reauth error"];
    readonly processor: readonly [1000, "Generic processor error"];
};
export type RefusalKind = keyof typeof RESULTS;
/** PayPal's own errors, which reach the merchant as five digits inside RESPMSG. */
declare const PAYPAL_ERRORS: {
    readonly 10201: readonly ["declined", "Agreement was canceled"];
    readonly 10406: readonly ["field", "The PayerID value is invalid."];
    readonly 10410: readonly ["field", "Invalid token."];
    readonly 10411: readonly ["field", "This Express Checkout session has expired."];
    readonly 10412: readonly ["field", "Payment has already been made for this invoice number."];
    readonly 10413: readonly ["field", "The totals of the cart item amounts do not match order amounts."];
    readonly 10415: readonly ["field", "A successful transaction has already been completed for this token."];
    readonly 10417: readonly ["declined", "The transaction cannot complete successfully."];
    readonly 10419: readonly ["field", "Express Checkout PayerID is missing."];
    readonly 10444: readonly ["field", "The currency must be the same as previously specified."];
    readonly 10485: readonly ["declined", "Payment has not been authorized by the user."];
    readonly 10486: readonly ["processor", "This transaction could not be completed. Redirect the buyer to PayPal."];
    readonly 11451: readonly ["field", "The billing agreement id is not valid."];
    readonly 11452: readonly ["processor", "Merchant not enabled for reference transactions."];
    readonly 11455: readonly ["declined", "Buyer did not accept billing agreement."];
    readonly 11456: readonly ["field", "A billing agreement has already been created for this token."];
};
/** Thrown by any check; the gateway answers with its RESULT and RESPMSG. */
export declare class Refusal extends Error {
    readonly answer: Record<string, string>;
    constructor(kind: RefusalKind, cause?: string);
}
/** A refusal that came from PayPal, after the gateway had passed the call on. */
export declare class ProcessorRefusal extends Refusal {
}
export declare function paypalRefusal(code: keyof typeof PAYPAL_ERRORS, cause?: string): Refusal;
/** Returns a refusal instead of throwing it. Any other error is a bug, and is thrown on. */
export declare function orRefusal<T>(work: () => T): T | Refusal;
export {};
