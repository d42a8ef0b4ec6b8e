import { PayflowCheckoutError } from '../errors.js';
import { handleApproval, handleConfirmation, type FinishParts } from './finish.js';
import type { Checkout } from './record/checkout.js';

/** Repeats the last step of a buyer whom a rate limit held back, and who may have left since. */
export async function resumeIfDue(parts: FinishParts, checkout: Checkout): Promise<void> {
  const heldBack = checkout.visit?.heldBack;
  if (!heldBack || heldBack.retryAt > parts.now()) return;
  const { retryAt, confirmation } = heldBack;
  try {
    await (confirmation
      ? handleConfirmation(parts, checkout.id, confirmation)
      : handleApproval(parts, checkout));
  } catch (error) {
    if (!(error instanceof PayflowCheckoutError && error.code === 'review_changed')) throw error;
  }
  // Unless it was held back anew, the next move is the buyer's: to approve, or to review again.
  await parts.checkouts.update(checkout.id, ({ visit }) => {
    if (visit?.heldBack?.retryAt === retryAt) delete visit.heldBack;
  });
}
