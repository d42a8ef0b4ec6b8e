import { PayflowCheckoutError, type ErrorCode } from '../../errors.js';

/**
 * The error for a link that leads nowhere. Programs get `message`, and buyers the translation of
 * `textKey`.
 */
export class DeadEndError extends PayflowCheckoutError {
  constructor(
    code: ErrorCode,
    readonly textKey: string,
    message: string,
  ) {
    super(code, message);
  }
}
