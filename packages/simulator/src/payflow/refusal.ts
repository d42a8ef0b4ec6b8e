const RESULTS = {
  strayAmpersand: [-6, 'Parameter list format error'],
  lengthTag: [-7, 'Parameter list format error'],
  login: [1, 'User authentication failed'],
  tender: [2, 'Invalid tender'],
  transactionType: [3, 'Invalid transaction type'],
  amount: [4, 'Invalid amount'],
  currency: [6, 'Invalid or unsupported currency code'],
  field: [7, 'Field format error'],
  stream: [9, 'Too many parameters or invalid stream'],
  declined: [12, 'Declined'],
  origidNotFound: [19, 'Original transaction ID not found'],
  custrefNotFound: [20, 'Cannot find the customer reference number'],
  notSetUp: [25, 'Invalid host mapping'],
  profileAdd: [31, 'Error in adding the recurring profile'],
  profileModify: [32, 'Error in modifying the recurring profile'],
  profileCancel: [33, 'Error in canceling the recurring profile'],
  profileRetry: [34, 'Error in forcing the recurring profile'],
  profileReactivate: [35, 'Error in reactivating the recurring profile'],
  profileId: [37, 'Invalid recurring profile ID'],
  timeoutTooSmall: [101, 'Time-out value too small'],
  credit: [105, 'Credit error'],
  void: [108, 'Void error'],
  authorization: [110, 'Referenced auth (against order) error'],
  capture: [111, 'Capture error'],
  failedOriginal: [120, 'Attempt to reference a failed transaction'],
  reauthorization: [200, 'Reauth error'],
  processor: [1000, 'Generic processor error'],
} as const;

export type RefusalKind = keyof typeof RESULTS;

/** PayPal's own errors, which reach the merchant as five digits inside RESPMSG. */
const PAYPAL_ERRORS = {
  10201: ['declined', 'Agreement was canceled'],
  10406: ['field', 'The PayerID value is invalid.'],
  10410: ['field', 'Invalid token.'],
  10411: ['field', 'This Express Checkout session has expired.'],
  10412: ['field', 'Payment has already been made for this invoice number.'],
  10413: ['field', 'The totals of the cart item amounts do not match order amounts.'],
  10415: ['field', 'A successful transaction has already been completed for this token.'],
  10417: ['declined', 'The transaction cannot complete successfully.'],
  10419: ['field', 'Express Checkout PayerID is missing.'],
  10444: ['field', 'The currency must be the same as previously specified.'],
  10485: ['declined', 'Payment has not been authorized by the user.'],
  10486: ['processor', 'This transaction could not be completed. Redirect the buyer to PayPal.'],
  11451: ['field', 'The billing agreement id is not valid.'],
  11452: ['processor', 'Merchant not enabled for reference transactions.'],
  11455: ['declined', 'Buyer did not accept billing agreement.'],
  11456: ['field', 'A billing agreement has already been created for this token.'],
} as const;

/** Thrown by any check; the gateway answers with its RESULT and RESPMSG. */
export class Refusal extends Error {
  readonly answer: Record<string, string>;

  constructor(kind: RefusalKind, cause?: string) {
    const [result, wording] = RESULTS[kind];
    super(cause ? `${wording}: ${cause}` : wording);
    this.answer = { RESULT: String(result), RESPMSG: this.message };
  }
}

/** A refusal that came from PayPal, after the gateway had passed the call on. */
export class ProcessorRefusal extends Refusal {}

export function paypalRefusal(code: keyof typeof PAYPAL_ERRORS, cause?: string): Refusal {
  const [kind, wording] = PAYPAL_ERRORS[code];
  return new ProcessorRefusal(kind, `${code}-${wording}${cause ? ` ${cause}` : ''}`);
}

/** Returns a refusal instead of throwing it. Any other error is a bug, and is thrown on. */
export function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
