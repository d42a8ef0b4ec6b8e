import { PayflowCheckoutError, type ErrorCode } from '../errors.js';
import type { Language } from '../languages.js';

/** Returns one sentence for the buyer, in their language. */
type Advice = (language: Language) => string;

export const advice =
  (key: string, values?: Record<string, string>): Advice =>
  ({ text }) =>
    text(key, values);

/**
 * An error that the buyer can correct. The message is for the developer, and the advice for the
 * buyer.
 */
export class FieldError extends PayflowCheckoutError {
  constructor(
    code: ErrorCode,
    message: string,
    /** The name of the form field to change. */
    readonly field: string,
    readonly advice: Advice,
  ) {
    super(code, message);
  }
}
