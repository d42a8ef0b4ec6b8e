import type { Language } from './language.js';

const WIDTH = 500;
const HEIGHT = 590;
/** No event fires when a popup closes, so it is polled this often. */
const POLL_MS = 100;
/** A close counts only if the shop got the focus within this time of the popup last being seen open. */
const FOCUS_MS = 1000;

/** Phones and in-app browsers show a popup as a tab, or lose it. A redirect would lose a frame's page. */
function prefersRedirect(): boolean {
  return top === window && /Mobi|Android|iPad|FBAN|Instagram/.test(navigator.userAgent);
}

export function wantsPopup(mode?: string): boolean {
  return mode === 'popup' || (mode !== 'redirect' && !prefersRedirect());
}

/** Sends the whole tab to PayPal, which refuses to be framed. Returns false if that is forbidden. */
export function redirect(url: string): boolean {
  try {
    (top ?? window).location.href = url;
    return true;
  } catch {
    return false;
  }
}

/** Opens a window with a holding message, or none if it is blocked. Call within the click's task. */
export function openPopup({ lang, texts }: Language): Window | undefined {
  const left = screenX + (outerWidth - WIDTH) / 2;
  const top = screenY + (outerHeight - HEIGHT) / 2;
  let popup;
  try {
    popup = open('', '_blank', `width=${WIDTH},height=${HEIGHT},left=${left},top=${top}`);
    if (!popup || popup.closed) return;
    const page = popup.document;
    page.documentElement.lang = lang;
    page.body.dir = 'auto';
    page.title = page.body.textContent = texts.opening ?? '';
    page.body.append(page.createElement('br'), page.createElement('progress'));
    // A content security policy allows styles that are set through the object model.
    page.body.style.cssText = 'margin-top:45vh;text-align:center;font:16px/2 system-ui';
  } catch {
    // Some webviews throw instead of blocking, and a sandbox may hide the new window's document.
  }
  return popup ?? undefined;
}

function isOnAnotherOrigin(popup: Window): boolean {
  try {
    return !popup.location.href;
  } catch {
    return true;
  }
}

/**
 * Calls `onClose` while the buyer is known to have closed the window, until the returned function
 * is called. Once the window has been sent to PayPal, a Cross-Origin-Opener-Policy header can make
 * it read as closed while the buyer is paying in it. From then on a close counts only if the window
 * was seen alive at PayPal and the shop got the focus as it went.
 */
export function watchPopup(popup: Window, sentToPayPal: boolean, onClose: () => void): () => void {
  let aliveAt = -Infinity;
  let focusedAt = Infinity;
  const onFocus = (event: Event): void => {
    if (event.isTrusted) focusedAt = Date.now();
  };
  const timer = setInterval(() => {
    if (!popup.closed) {
      if (isOnAnotherOrigin(popup)) aliveAt = Date.now();
    } else if (!sentToPayPal || Math.abs(focusedAt - aliveAt) < FOCUS_MS) {
      onClose();
    }
  }, POLL_MS);
  addEventListener('focus', onFocus);
  return () => {
    clearInterval(timer);
    removeEventListener('focus', onFocus);
  };
}
