import { Router } from 'express';
import type { Context } from '../../checkouts/context.js';
import { receiveNotification } from '../../checkouts/notifications.js';
import { PayflowCheckoutError } from '../../errors.js';
import { readBytes } from '../body.js';

/** As PayPal writes a form: only letters, digits, "-", "_" and "." stand for themselves. */
function encode(text: string): string {
  return new URLSearchParams({ '': text }).toString().slice(1).replaceAll('*', '%2A');
}

/** Express's parser knows no Windows-1252, and leaves such a value encoded but for its spaces. */
function wasLeftEncoded(value: string): boolean {
  try {
    decodeURIComponent(value);
    return false;
  } catch {
    return /^([\w .-]|%[\dA-F]{2})*$/.test(value);
  }
}

/** PayPal verifies only the bytes that it sent, and the host's form parser has used those up. */
function writeAgain(fields: object): Buffer {
  const pairs = Object.entries(fields).map(([name, value]) => {
    const text = String(value);
    return `${encode(name)}=${wasLeftEncoded(text) ? text.replaceAll(' ', '+') : encode(text)}`;
  });
  return Buffer.from(pairs.join('&'));
}

export function ipnRoute(context: Context): Router {
  return Router().post('/ipn', readBytes, async (request, response) => {
    const body: unknown = request.body;
    const wasParsed = typeof body === 'object' && body !== null && !Buffer.isBuffer(body);
    const bytes = wasParsed ? writeAgain(body) : Buffer.from((body ?? '') as Buffer | string);
    if (bytes.length === 0)
      throw new PayflowCheckoutError('invalid_request', 'The notification has no body');
    if (!(await receiveNotification(context, bytes))) {
      const cure = wasParsed
        ? ". If PayPal did send it, mount this router before the application's form parser"
        : '';
      context.log.warn(`PayPal does not confirm a notification${cure}`);
      throw new PayflowCheckoutError(
        'invalid_request',
        'PayPal does not confirm that it sent this message',
      );
    }
    response.status(200).end();
  });
}
