import type { z } from 'zod';

/** Every code that an error can carry, with the HTTP status that goes with it. */
export const ERROR_STATUS = {
  invalid_request: 400,
  invalid_json: 400,
  invalid_quantity: 400,
  invalid_amount: 400,
  invalid_option: 400,
  invalid_note: 400,
  invalid_period: 400,
  invalid_order: 400,
  invalid_signature: 400,
  order_expired: 400,
  invalid_token: 400,
  invalid_address: 400,
  unknown_sku: 400,
  idempotency_key_required: 400,
  currency_mismatch: 400,
  unauthorized: 401,
  amount_not_allowed: 403,
  intent_not_allowed: 403,
  period_not_allowed: 403,
  order_not_allowed: 403,
  origin_not_allowed: 403,
  not_found: 404,
  already_paid: 409,
  sold_out: 409,
  price_changed: 409,
  duplicate_invoice: 409,
  invalid_state: 409,
  amount_too_high: 409,
  agreement_canceled: 409,
  idempotency_conflict: 409,
  review_changed: 409,
  record_changed: 409,
  refused: 409,
  too_large: 413,
  rate_limited: 429,
  internal_error: 500,
  gateway_credentials: 502,
  gateway_refused: 502,
  gateway_unavailable: 502,
  busy: 503,
  unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A refusal whose message is safe to show to whoever made the request. */
export class PayflowCheckoutError extends Error {
  override name = 'PayflowCheckoutError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** With `amount_too_high` and `invalid_state`: what can still be captured or refunded. */
    readonly remaining?: string,
  ) {
    super(message);
  }
}

/** Quotes outside text for a message, short and on one line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

function describeIssue({ path, message }: z.core.$ZodIssue): string {
  const field = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return `${field.join('').replace(/^\./, '')}: ${message}`.replace(/^: /, '').slice(0, 300);
}

/** Parses outside data, or throws an error that names the fields at fault. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  code: ErrorCode | ((issue: z.core.$ZodIssue) => ErrorCode) = 'invalid_request',
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issues = result.error.issues.slice(0, 5);
  const [first] = issues as [z.core.$ZodIssue];
  throw new PayflowCheckoutError(
    typeof code === 'string' ? code : code(first),
    issues.map(describeIssue).join('; '),
  );
}
