import type { Answer } from '../backend/ask.js';
import { pageUrl, withCheckoutId } from '../page/address.js';
import { focusField } from '../page/form.js';
import { noteOf, remember, REPORTED } from '../page/tab-memory.js';
import { emit } from './events.js';
import type { PurchaseSource } from './purchase.js';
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
  if (problem?.field) focusField(host, problem.field);
  emit(host, outcome, { ...problem, checkout });
  if (!checkout?.nextUrl || problem?.code === 'blocked') return;
  const { id, nextUrl } = checkout;
  // Adding the id would turn a move within the page into a page load.
  const staysInPage = nextUrl.startsWith(location.href.replace(/#.*|$/, '#'));
  // With nowhere to note the report, an id that came by one address could go round for ever.
  const passesId = outcome !== 'cancel' && (remember(id, REPORTED) || visit?.via !== 'address');
  location.assign(passesId && !staysInPage ? withCheckoutId(nextUrl, id) : nextUrl);
}

/**
 * True if this page is where the checkout led, so that its id is here for the shop to read. A
 * checkout that the tab has a note of began at a button, which has yet to report it.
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
