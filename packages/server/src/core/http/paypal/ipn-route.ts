import { Router } from 'express';
import type { NotificationParts } from '../../checkouts/notifications.js';
import { readBytes } from '../body.js';
import { handleNotification } from './notification.js';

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

function reserialize(fields: object): Buffer {
  const pairs = Object.entries(fields).map(([name, value]) => {
    const text = String(value);
    return `${encode(name)}=${wasLeftEncoded(text) ? text.replaceAll(' ', '+') : encode(text)}`;
  });
  return Buffer.from(pairs.join('&'));
}

export function ipnRoute(parts: NotificationParts): Router {
  return Router().post('/ipn', readBytes, async (request, response) => {
    await handleNotification(parts, 'payflow', request, reserialize);
    response.status(200).end();
  });
}
