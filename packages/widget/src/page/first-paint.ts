/** A hidden tab or frame paints nothing, so the wait has an end. */
const LONGEST_WAIT_MS = 500;

let painted: Promise<unknown> | undefined;

/** Resolves once the page's first buttons have been painted. */
export function firstPaint(): Promise<unknown> {
  return (painted ??= new Promise((resolve) => {
    // A frame's callbacks run before it is painted, so this waits for those of the next.
    requestAnimationFrame(() => requestAnimationFrame(resolve));
    setTimeout(resolve, LONGEST_WAIT_MS);
  }));
}
