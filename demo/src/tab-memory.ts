// A redirect to PayPal unloads the shop, so what the visitor chose is kept with the tab.

export function recall(key: string): string | null {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    sessionStorage.setItem(key, value);
  } catch {
    // Where storage is blocked the shop still works, and starts afresh after a redirect.
  }
}
