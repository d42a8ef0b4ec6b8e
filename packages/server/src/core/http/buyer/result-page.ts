import type { CheckoutStatus } from '../../checkouts/record/transitions.js';
import type { BuyerView } from '../../checkouts/views/buyer.js';
import type { Language } from '../../languages.js';
import type { Page } from '../page.js';

/** The look, and the keys of the title and of the text. */
const WORDING: Record<CheckoutStatus, [Page['tone'], string, string]> = {
  open: ['waiting', 'almostTitle', 'goBack'],
  review: ['waiting', 'almostTitle', 'goBack'],
  processing: ['waiting', 'confirmingTitle', 'wait'],
  paid: ['success', 'paidTitle', 'paid'],
  authorized: ['success', 'approvedTitle', 'collectedLater'],
  ordered: ['success', 'approvedTitle', 'collectedLater'],
  agreed: ['success', 'agreedTitle', 'notCharged'],
  pending: ['waiting', 'pendingTitle', 'pending'],
  canceled: ['neutral', 'canceledTitle', 'notCharged'],
  voided: ['neutral', 'canceledTitle', 'notCharged'],
  refunded: ['neutral', 'returnedTitle', 'undone'],
  reversed: ['neutral', 'returnedTitle', 'undone'],
  expired: ['failure', 'failedTitle', 'expired'],
  failed: ['failure', 'failedTitle', 'notCharged'],
};

/** Tells the buyer the result, even if the shop's page is frozen or gone. */
export function resultPage(
  { status, amount, currency, error, agreement }: BuyerView,
  { text, has, money }: Language,
): Page {
  const [tone, title, key] = WORDING[status];
  const message = text(error && has(error.code) ? error.code : key, {
    amount: money(amount, currency),
  });
  // A refusal is worded by the merchant for the buyer.
  const paragraphs = error?.code === 'refused' ? [error.message, message] : [message];
  if (agreement)
    paragraphs.push(
      text(agreement.accepted ? 'agreed' : 'notAgreed', { description: agreement.description }),
    );
  return { tone, title: text(title), paragraphs };
}

/** Says why the buyer must go to PayPal a second time. */
export function approveAgainPage(
  { amount, currency }: BuyerView,
  href: string,
  { text, money }: Language,
): Page {
  return {
    tone: 'waiting',
    title: text('almostTitle'),
    paragraphs: [text('approveAgain', { amount: money(amount, currency) })],
    link: { href, label: text('continueAction') },
  };
}
