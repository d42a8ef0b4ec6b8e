// A redirect to PayPal unloads the shop, so what the visitor chose is kept with the tab.
import { isRest } from './gateway.js';

/** A choice made on one gateway may not be on offer on the other. */
const prefix = isRest ? 'rest.' : '';

export function recall(key: string): string | null {
  try {
    return sessionStorage.getItem(prefix + key);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    sessionStorage.setItem(prefix + key, value);
  } catch {
    // Where storage is blocked the shop still works, and starts afresh after a redirect.
  }
}
