import type { Request } from 'express';
import { receiveNotification, type NotificationParts } from '../../checkouts/notifications.js';
import { PayflowCheckoutError } from '../../errors.js';
import type { MerchantAccount } from '../../merchant-account.js';

/**
 * Passes a notification to its gateway, and throws if PayPal's verification fails. PayPal verifies
 * only the exact bytes that it sent, so `reserialize` must rebuild them if the host's body parser
 * has consumed them.
 */
export async function handleNotification(
  parts: NotificationParts,
  gateway: MerchantAccount['gateway'],
  request: Request,
  reserialize: (parsed: object) => Buffer,
): Promise<void> {
  const given: unknown = request.body;
  const wasParsed = typeof given === 'object' && given !== null && !Buffer.isBuffer(given);
  const body = wasParsed ? reserialize(given) : Buffer.from((given ?? '') as Buffer | string);
  if (body.length === 0)
    throw new PayflowCheckoutError('invalid_request', 'The notification has no body');
  if (await receiveNotification(parts, gateway, { body, headers: request.headers })) return;
  const cure = wasParsed
    ? ". If PayPal did send it, mount this router before the application's body parsers"
    : '';
  parts.log.warn(`PayPal does not confirm a notification${cure}`);
  throw new PayflowCheckoutError(
    'invalid_request',
    'PayPal does not confirm that it sent this message',
  );
}
