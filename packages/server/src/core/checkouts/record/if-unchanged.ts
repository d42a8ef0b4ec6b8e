import type { Checkout } from './checkout.js';

/** Applies `change` only if nothing has happened to the checkout since it was read as `seen`. */
export function ifUnchanged(
  seen: Checkout,
  change: (draft: Checkout) => void,
): (draft: Checkout) => void {
  return (draft) => {
    // Count operations too: a funding failure reopens the checkout, but uses up the approval that
    // we read. So does another buyer's return from PayPal.
    if (
      draft.status === seen.status &&
      draft.operations.length === seen.operations.length &&
      draft.buyer?.id === seen.buyer?.id &&
      draft.visit?.readingUntil === seen.visit?.readingUntil
    )
      change(draft);
  };
}
