import { MINUTE } from '../../time.js';
import { paymentOf } from './balances.js';
import type { Checkout } from './checkout.js';

// An answer to PayPal's shipping callback changes what a capture would take, and only an `open`
// checkout gives one. So such a checkout is `processing` from before its approval is read.

/** After this long the reader is taken to have crashed. A slower one finds its result unwanted. */
const READING_TIME = MINUTE;

export function startReading(draft: Checkout, now: number): void {
  if (!draft.visit) return;
  draft.status = 'processing';
  draft.visit.readingUntil = now + READING_TIME;
}

export const readingDeadline = ({ visit }: Checkout): number => visit?.readingUntil ?? Infinity;

/** Gives the checkout back to the buyer. No payment call was stored, so no money can have moved. */
export function abandonReading(draft: Checkout): void {
  if (draft.visit?.readingUntil) draft.status = 'open';
}

/** Has the sweep start again for a reader that crashed, since the buyer may have left. */
export function takeOverReading(draft: Checkout, now: number): void {
  abandonReading(draft);
  if (draft.visit) draft.visit.heldBack = { retryAt: now };
}

/** A reading is over once it has led to a payment call or to another status. */
export function settleReading(draft: Checkout): void {
  const isPaying = (paymentOf(draft)?.status ?? 'failed') !== 'failed';
  if (isPaying || draft.status !== 'processing') delete draft.visit?.readingUntil;
}
