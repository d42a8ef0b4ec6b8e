import { PayflowCheckoutError, type ErrorCode } from '../../errors.js';

/** A link that leads to nothing. The message is for programs, and the text with this key for a buyer. */
export class DeadEndError extends PayflowCheckoutError {
  constructor(
    code: ErrorCode,
    readonly textKey: string,
    message: string,
  ) {
    super(code, message);
  }
}
