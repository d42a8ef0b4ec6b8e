import { Router } from 'express';
import type { NotificationParts } from '../../checkouts/notifications.js';
import { readBytes } from '../body.js';
import { handleNotification } from './notification.js';

/** Where PayPal's REST webhooks arrive. */
export function webhookRoute(parts: NotificationParts): Router {
  return Router().post('/paypal-events', readBytes, async (request, response) => {
    // PayPal writes compact JSON, so writing it again usually gives back the bytes that it signed.
    await handleNotification(parts, 'rest', request, (parsed) =>
      Buffer.from(JSON.stringify(parsed)),
    );
    response.status(200).end();
  });
}
