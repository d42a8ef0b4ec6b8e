export type RefusalReason =
  | 'declined'
  | 'funding_failed'
  | 'not_approved'
  | 'token_expired'
  | 'duplicate_invoice'
  | 'fraud'
  | 'credentials'
  | 'not_enabled'
  | 'invalid_address'
  | 'invalid_request'
  | 'agreement_canceled'
  | 'unavailable';

/** `unknown` is for every code under which money may have moved. */
export type Verdict = 'approved' | 'review' | 'unknown' | RefusalReason;

const RESULTS: [codes: number[], verdict: Verdict, meaning: string][] = [
  [[0], 'approved', 'Approved'],
  [
    [1],
    'credentials',
    'Login refused: wrong details, an address that is not allowed, or a test account',
  ],
  [[2], 'invalid_request', 'Invalid tender'],
  [[3], 'invalid_request', 'Invalid transaction type'],
  [[4], 'invalid_request', 'Invalid amount'],
  [[5], 'credentials', 'Merchant details not recognised'],
  [[6], 'invalid_request', 'Invalid or unsupported currency'],
  [[7], 'invalid_request', 'Invalid field'],
  [[8], 'invalid_request', 'Not a transaction server'],
  [[9], 'invalid_request', 'Too many parameters, or a malformed body'],
  [[10], 'invalid_request', 'Too many line items'],
  [[11], 'unknown', 'Client timed out'],
  [[12], 'declined', 'Declined'],
  [[13], 'declined', 'Referred to the issuer'],
  [[14], 'invalid_request', 'Certification id missing'],
  [[19], 'invalid_request', 'Original transaction not found'],
  [[20], 'invalid_request', 'Customer reference not found'],
  [[22], 'declined', 'Invalid bank routing number'],
  [[23], 'declined', 'Invalid account number'],
  [[24], 'declined', 'Invalid expiry date'],
  [[25], 'not_enabled', 'The account is not set up for this tender, or for Express Checkout'],
  [[26], 'credentials', 'Invalid vendor account'],
  [[27], 'credentials', 'The partner lacks permission'],
  [[28], 'credentials', 'The user lacks permission'],
  [[29], 'invalid_request', 'Invalid XML'],
  [[30], 'unknown', 'Duplicate transaction'],
  [[31], 'invalid_request', 'Profile could not be added'],
  [[32], 'invalid_request', 'Profile could not be modified'],
  [[33], 'invalid_request', 'Profile could not be canceled'],
  [[34], 'invalid_request', 'Profile could not be forced'],
  [[35], 'invalid_request', 'Profile could not be reactivated'],
  [[36], 'declined', "The profile's transaction failed"],
  [[37], 'invalid_request', 'Invalid profile id'],
  [[50], 'declined', 'Insufficient funds'],
  [[51], 'declined', 'Over the limit for one transaction'],
  [[52], 'credentials', 'No permission for this transaction'],
  [[99], 'unknown', 'General error'],
  [[100], 'not_enabled', 'The host does not support this transaction type'],
  [[101], 'invalid_request', 'Timeout too short'],
  [[102], 'unavailable', 'Processor unavailable'],
  [[103], 'unknown', "The host's reply could not be read"],
  [[104], 'unknown', 'Processor timed out'],
  [[105], 'declined', 'Credit refused'],
  [[106], 'unavailable', 'Host unavailable'],
  [[107], 'unknown', 'Duplicate check timed out'],
  [[108], 'declined', 'Void refused'],
  [[109], 'unknown', 'Host timed out'],
  [[110], 'declined', 'Authorization against an order failed'],
  [[111], 'declined', 'Capture refused'],
  [[112], 'declined', 'Address check failed; a hold may remain'],
  [[113], 'declined', 'Sales cap exceeded'],
  [[114], 'declined', 'Card code mismatch'],
  [[115], 'unavailable', 'System busy'],
  [[116], 'unavailable', 'Terminal could not be locked'],
  [[117], 'declined', 'Merchant rule failed'],
  [[118], 'invalid_request', 'Forbidden keyword in a text field'],
  [[119], 'unknown', 'Adapter failure'],
  [[120], 'invalid_request', 'Refers to a failed transaction'],
  [[121], 'not_enabled', 'Feature not enabled'],
  [[122], 'declined', 'Credit cap exceeded'],
  [[125], 'fraud', 'Rejected by a fraud filter'],
  [[126], 'review', 'Held for review by a fraud filter'],
  [[127], 'review', 'Not screened by the fraud filters'],
  [[128], 'fraud', 'Rejected by the merchant after review'],
  [[131], 'invalid_request', 'Version 1 clients are not supported'],
  [[132], 'invalid_request', 'Card not submitted for update'],
  [[133], 'unknown', 'A retry differs from the first request'],
  [[150], 'unknown', 'Issuer timed out'],
  [[151], 'unavailable', 'Issuer unavailable'],
  [[160], 'invalid_request', 'Secure token already used'],
  [[161], 'unknown', 'Secure token in use'],
  [[162], 'token_expired', 'Secure token expired'],
  [[200], 'declined', 'Reauthorization failed'],
  [[201], 'declined', 'Order failed'],
  [[402], 'unavailable', 'Adapter unavailable'],
  [[403], 'unknown', 'Adapter stream error'],
  [[404], 'unknown', 'Adapter timed out'],
  [[600, 601], 'declined', 'Cybercash error'],
  [[1000], 'declined', 'Processor error'],
  [
    [1001, 1002, 1003, 1004, 1011, 1012, 1013, 1014, 1016, 1017, 1021, 1022, 1023],
    'declined',
    '3-D Secure failed',
  ],
  [
    [1041, 1042, 1043, 1044, 1045, 1046, 1047, 1048, 1049, 1050, 1051, 1052],
    'declined',
    '3-D Secure validation failed',
  ],
  [
    [-1, -2, -5, -8, -11, -14, -15, -22, -23, -25, -26, -31, -109],
    'unavailable',
    'No connection could be made',
  ],
  [
    [-6, -7, -24, -27, -30, -40, -41, -100, -103, -105, -107, -113, -114],
    'invalid_request',
    'Malformed request',
  ],
  [[-9, -10, -12, -13, -20, -21], 'unknown', 'The connection failed after sending began'],
  [[-43, -44, -104, -106], 'unknown', 'Malformed answer'],
];

/** PayPal's own codes, each of which can arrive under several RESULTs. */
const PAYPAL_CODES: [codes: number[], verdict: Verdict][] = [
  // An internal error or a timeout; a token that has been paid already.
  [[10001, 10415], 'unknown'],
  [[10422, 10486], 'funding_failed'],
  [[10406, 10419, 10485, 11455], 'not_approved'],
  [[10410, 10411, 10416], 'token_expired'],
  [[10412], 'duplicate_invoice'],
  [[11452], 'not_enabled'],
  // A part of the shipping address is missing or wrong, or the parts do not match.
  [Array.from({ length: 18 }, (_, index) => 10719 + index), 'invalid_address'],
  // The address as a whole, or its country, is not one that PayPal takes for this buyer.
  [[10424, 10474, 10745], 'invalid_address'],
  [[10413, 10444, 10610, 11456], 'invalid_request'],
  [[10201], 'agreement_canceled'],
  // Listed because some arrive under a RESULT that blames the merchant or the request.
  [[10009, 10204, 10207, 10417, 10507, 10553, 10600, 10601, 10602, 11091, 15005], 'declined'],
];

export function lookUpResult(result: number): { verdict: Verdict; meaning: string } {
  const row = RESULTS.find(([codes]) => codes.includes(result));
  return { verdict: row?.[1] ?? 'unknown', meaning: row?.[2] ?? 'Undocumented result' };
}

export function lookUpPaypalCode(code: number): Verdict | undefined {
  return PAYPAL_CODES.find(([codes]) => codes.includes(code))?.[1];
}
