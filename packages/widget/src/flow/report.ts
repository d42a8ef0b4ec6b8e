import type { Answer } from '../backend/ask.js';
import { pageUrl, withCheckoutId } from '../page/address.js';
import { noteOf, remember, REPORTED } from '../page/tab-memory.js';
import { emit } from './events.js';
import type { PurchaseSource } from './purchase-source.js';
import type { Ended, Visit } from './state.js';

/** Tells the page how a checkout ended, and moves on to the success or cancel URL. */
export function report(
  host: PurchaseSource,
  { outcome, checkout, problem }: Ended,
  visit?: Visit,
): void {
  if (problem && !checkout?.error) {
    console.error(`<payflow-checkout> ${problem.code}: ${problem.message}`);
  }
  emit(host, outcome, { ...problem, checkout });
  if (!checkout?.nextUrl || problem?.code === 'blocked') return;
  const { id, nextUrl } = checkout;
  // Adding the id would turn a move within the page into a page load.
  const staysInPage = nextUrl.startsWith(location.href.replace(/#.*|$/, '#'));
  // If storage is blocked, do not pass on an id that came in the address: the next page would
  // report it again, and could redirect for ever.
  const passesId = outcome !== 'cancel' && (remember(id, REPORTED) || visit?.via !== 'address');
  location.assign(passesId && !staysInPage ? withCheckoutId(nextUrl, id) : nextUrl);
}

/**
 * True if this is the checkout's success page, so that the id in its address is only for the shop
 * to read. False if the tab remembers the checkout: then its button has yet to report it.
 */
export function isDestination(host: PurchaseSource, answer: Answer): boolean {
  return (
    !!answer.id &&
    !noteOf(answer.id) &&
    answer.status !== 'canceled' &&
    answer.nextUrl === pageUrl() &&
    !host.successUrl
  );
}
