import { randomUUID } from 'node:crypto';
import { PayflowRequestError } from './errors.js';

/** Store it before the call: the gateway answers a repeated id without running it again. */
export function newRequestId(): string {
  return randomUUID().replaceAll('-', '');
}

export function checkRequestId(requestId: string): void {
  if (!/^[!-~]{1,32}$/.test(requestId)) {
    throw new PayflowRequestError(
      'requestId',
      'must be 1 to 32 printable ASCII characters with no spaces: use newRequestId()',
    );
  }
}
