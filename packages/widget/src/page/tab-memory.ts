// Keeps a checkout's id from the click to its outcome, so that a page loaded anew cannot charge again.

const PREFIX = 'payflow-checkout:';

/** Notes the place where a checkout began, or without a place, forgets the checkout. */
export function remember(id: string, place?: string): void {
  const key = PREFIX + id;
  try {
    if (place) sessionStorage.setItem(key, place);
    else sessionStorage.removeItem(key);
    if (!historyState()[key]) return;
  } catch {
    // Storage is blocked or full. The history entry also lasts through a reload and Back.
  }
  const state = historyState();
  // Any other kind of state belongs to a router, and would not survive being copied.
  if (state.constructor === Object) history.replaceState({ ...state, [key]: place }, '');
}

/**
 * The id of the checkout that began at this place and has had no outcome. Naming a place means
 * looking at every button, so it is left until there is a note to compare.
 */
export function recall(place: () => string): string | undefined {
  let notes = historyState();
  try {
    notes = Object.assign({}, notes, sessionStorage);
  } catch {
    // Storage is blocked.
  }
  return Object.keys(notes)
    .find((key) => key.startsWith(PREFIX) && notes[key] === place())
    ?.slice(PREFIX.length);
}

function historyState(): Record<string, unknown> {
  return (history.state ?? {}) as Record<string, unknown>;
}
