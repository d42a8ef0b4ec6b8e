import type { Answer } from './backend.js';
import { outcomes } from './checkout.js';
import type { Wish } from './follow.js';

/** One attempt to pay, from the click or the return to its outcome. */
export interface Attempt {
  endpoint: string;
  id?: string;
  popup?: Window;
  /** Taken up from the page's address, after a redirect. */
  returned?: boolean;
  /** The page that recalled it. The buyer sees nothing of it unless money turns out to move. */
  dormantOn?: string;
  /** What the buyer has asked for and the backend has not yet answered. */
  wish?: Wish;
  /** The status has left `open`, so a window that closes may have done its job. */
  approved?: boolean;
  /** There was no way to show PayPal, so the cancel that follows is not the buyer's. */
  blocked?: boolean;
}

/** True if the checkout is over or gone, and the buyer has not paid for it. */
export function cameToNothing(answer: Answer): boolean {
  if (answer.id === undefined) return answer.error.code === 'not_found';
  const outcome = outcomes[answer.status];
  return outcome === 'cancel' || outcome === 'error';
}
