// Keeps a checkout's id from the click to its outcome, so that a page loaded anew cannot charge again.

const PREFIX = 'payflow-checkout:';

/**
 * Stored instead of the place once the checkout is reported and the buyer is sent to the success
 * URL.
 */
export const REPORTED = 'reported';

/**
 * Stores the place (page and button) where a checkout began, or with no place, forgets the
 * checkout. Returns true if sessionStorage alone has the record, so that the tab's other pages see
 * it.
 */
export function remember(id: string, place?: string): boolean {
  const key = PREFIX + id;
  try {
    if (place) sessionStorage.setItem(key, place);
    else sessionStorage.removeItem(key);
    if (!historyState()[key]) return true;
  } catch {
    // Storage is blocked or full. The history entry also lasts through a reload and Back.
  }
  const state = historyState();
  // Any other kind of state belongs to a router, and would not survive being copied.
  if (state.constructor === Object) history.replaceState({ ...state, [key]: place }, '');
  return false;
}

/**
 * Returns the id of the unfinished checkout that began at this place. `place` is a function because
 * it has to look at every button, which is needless while nothing is stored.
 */
export function recall(place: () => string): string | undefined {
  const all = notes();
  return Object.keys(all)
    .find((key) => key.startsWith(PREFIX) && all[key] === place())
    ?.slice(PREFIX.length);
}

/** The place where the checkout began, or `REPORTED`, or nothing if the tab does not know it. */
export function noteOf(id: string): unknown {
  return notes()[PREFIX + id];
}

function notes(): Record<string, unknown> {
  try {
    return { ...historyState(), ...(sessionStorage as object) };
  } catch {
    // Storage is blocked.
    return historyState();
  }
}

function historyState(): Record<string, unknown> {
  return (history.state ?? {}) as Record<string, unknown>;
}
