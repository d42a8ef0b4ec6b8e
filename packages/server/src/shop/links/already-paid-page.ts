import {
  billOf,
  type CheckoutStatus,
  type Language,
  type Order,
  type Page,
} from '../../core/index.js';

type Wording = [tone: Page['tone'], title: string, text: string];

const PAID: Wording = ['success', 'paidTitle', 'already_paid'];
const UNDONE: Wording = ['neutral', 'returnedTitle', 'undone'];

const WORDING_BY_STATUS: Partial<Record<CheckoutStatus, Wording>> = {
  processing: ['waiting', 'confirmingTitle', 'wait'],
  pending: ['waiting', 'pendingTitle', 'pending'],
  authorized: ['success', 'approvedTitle', 'collectedLater'],
  ordered: ['success', 'approvedTitle', 'collectedLater'],
  agreed: ['success', 'agreedTitle', 'notCharged'],
  voided: ['neutral', 'canceledTitle', 'undone'],
  refunded: UNDONE,
  reversed: UNDONE,
};

/**
 * For a signed order that a checkout has paid, or is paying. It has no link to the receipt: a pay
 * link gets passed around, and a checkout's id opens its downloads.
 */
export function alreadyPaidPage(
  { status, order }: { status: CheckoutStatus; order: Order },
  { text, money }: Language,
): Page {
  const [tone, title, key] = WORDING_BY_STATUS[status] ?? PAID;
  return {
    tone,
    title: text(title),
    paragraphs: [text(key, { amount: money(billOf(order).total, order.currency) })],
    smallPrint: order.reference,
    refreshUrl: status === 'processing' ? '' : undefined,
  };
}
