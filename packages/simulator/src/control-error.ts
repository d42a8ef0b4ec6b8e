import { z } from 'zod';

const STATUSES = {
  invalid_request: 400,
  unknown_token: 404,
  unknown_ppref: 404,
  unknown_id: 404,
  token_paid: 409,
  not_allowed: 409,
  token_expired: 410,
  no_answer: 502,
};

/** A wrong use of the simulator's controls, as opposed to a refusal by its gateway. */
export class ControlError extends Error {
  override readonly name = 'ControlError';
  readonly status: number;

  constructor(
    readonly code: keyof typeof STATUSES,
    message: string,
  ) {
    super(message);
    this.status = STATUSES[code];
  }
}

export function parseControl<T>(schema: z.ZodType<T>, input: unknown): T {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw new ControlError('invalid_request', z.prettifyError(parsed.error));
  return parsed.data;
}
